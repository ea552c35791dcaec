// A path shows one way to escalate. Advice that closed only that one would leave the finding standing.

import type { Grant } from "../../access/access.js";
import { type AccountPolicy, type Identity, standIn } from "../../account/account.js";
import { actionNamed } from "../../catalog/expand.js";
import { cached } from "../../collections/cached.js";
import { bitsOf, servingAllowsOf, techniquesWithin } from "../../graph/step-actions.js";
import { TECHNIQUES, type Technique } from "../../graph/techniques.js";
import { hasWildcard } from "../../policy/glob.js";
import { arnFields } from "../../policy/string-set.js";
import type { Audit } from "../audit.js";

/** Without its first action, a technique is of no use. */
const leadOf = ({ needs }: Technique): string => needs[0]?.[0] as string;

const isAimed = ({ effect, needs }: Technique): boolean => effect === "become" && needs[0]?.[1] === "target";
const AIMED = new Set(TECHNIQUES.filter(isAimed).map(leadOf));

/** Whether an action is harmless once its resources leave out those who hold more than the caller. */
export function isConfinable(action: string): boolean {
  return AIMED.has(action);
}

/** What decides which of a policy's techniques are of use to one holder. */
interface Situation {
  /** Whom the role of the step that is shown trusts. */
  trusts: Technique["trusts"];
  isUnderDenies: boolean;
  onlyUnseen: boolean;
}

/** The first action of each technique that a policy allows by itself. */
export type Ways = (policy: AccountPolicy, situation: Situation) => string[];

export function createWays({ account, permissions }: Audit): Ways {
  const known = new Map<AccountPolicy, Map<string, string[]>>();
  const usable = new Map<AccountPolicy, Technique[]>();
  let byName: Map<string, Identity> | undefined;

  /** A right that is confined to named targets is as it should be, unless one of them leads on. */
  function mayLeadOn({ clause: { resources } }: Grant): boolean {
    if (resources.negated || account.source === "files") return true;
    return resources.patterns.some((pattern) => {
      const { path = "*", account: owner = "*" } = arnFields(pattern) ?? {};
      if (hasWildcard(path) || (owner !== account.id && !hasWildcard(owner))) return true;
      byName ??= new Map(account.identities.map((identity) => [identity.name.toLowerCase(), identity]));
      const target = byName.get(path.toLowerCase());
      return target !== undefined && permissions.leadsToAdministrator(target);
    });
  }

  function techniquesOf(policy: AccountPolicy): Technique[] {
    const allows = servingAllowsOf(policy);
    const { all } = techniquesWithin(allows.reduce((bits, allow) => bits | bitsOf(allow), 0n));
    const access = permissions.own(standIn(account.id, [policy])).with({ allows });
    const grants = new Map<string, Grant[]>();
    const grantsOf = (name: string): Grant[] => cached(grants, name, () => access.grantsOf(actionNamed(name)));
    const isUsable = (technique: Technique): boolean =>
      technique.needs.every(([name]) => grantsOf(name).length > 0) &&
      (!isConfinable(leadOf(technique)) || grantsOf(leadOf(technique)).some(mayLeadOn));
    return permissions.attempt("privilege-escalation", policy.subject, () => all.filter(isUsable)) ?? [];
  }

  return (policy, { trusts, isUnderDenies, onlyUnseen }) => {
    // Running code on a service is a way only where a role worth having trusts that service.
    const applies = (technique: Technique): boolean => {
      if (technique.id === "use-running-role") return technique.trusts === trusts;
      if (onlyUnseen) return technique.effect === "unseen";
      return technique.effect !== "shed" || isUnderDenies;
    };
    const find = (): string[] => [
      ...new Set(
        cached(usable, policy, () => techniquesOf(policy))
          .filter(applies)
          .map(leadOf),
      ),
    ];
    return cached(
      cached(known, policy, () => new Map()),
      `${trusts} ${isUnderDenies} ${onlyUnseen}`,
      find,
    );
  };
}
