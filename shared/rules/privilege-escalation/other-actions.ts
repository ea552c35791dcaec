// A path shows one way to escalate. Advice that closed only that one would leave the finding standing.

import type { Grant } from "../../access/access.js";
import { type AccountPolicy, type Identity, standIn } from "../../account/account.js";
import { cached } from "../../collections/cached.js";
import { leadOf, TECHNIQUES, type Technique } from "../../graph/techniques.js";
import { hasWildcard } from "../../policy/glob.js";
import { arnFields } from "../../policy/string-set.js";
import type { Audit } from "../audit.js";

const leadActionOf = (technique: Technique): string => leadOf(technique)[0];

const isAimed = (technique: Technique): boolean =>
  (technique.effect === "become" || technique.effect === "join") && leadOf(technique)[1] === "target";
const AIMED = new Set(TECHNIQUES.filter(isAimed).map(leadActionOf));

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
export function createOtherActions({
  account,
  permissions,
  graph,
}: Audit): (policy: AccountPolicy, situation: Situation) => string[] {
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
      return target !== undefined && graph.leadsToAdministrator(target);
    });
  }

  function techniquesOf(policy: AccountPolicy): Technique[] {
    const actor = graph.steps.actorsIn(account.id).of(standIn(account.id, [policy]));
    const leadsOn = (action: string): boolean => !isConfinable(action) || actor.grants(action, {}).some(mayLeadOn);
    const isUsable = (technique: Technique): boolean => actor.mayUse(technique) && leadsOn(leadActionOf(technique));
    // What is made holds nothing until something is attached to it, so the attachment is what has to go.
    const escalatesByItself = ({ id }: Technique): boolean => !/^create-(user|role|policy)$/.test(id);
    return (
      permissions.attempt("privilege-escalation", policy.subject, () =>
        [...actor.techniques].filter(escalatesByItself).filter(isUsable),
      ) ?? []
    );
  }

  return (policy, { trusts, isUnderDenies, onlyUnseen }) => {
    // Running code on a service is a way only where a role worth having trusts that service.
    const applies = (technique: Technique): boolean => {
      if (technique.effect === "unseen" && technique.trusts) return technique.trusts === trusts;
      if (onlyUnseen) return technique.effect === "unseen";
      return (technique.effect !== "detach" && technique.effect !== "leave") || isUnderDenies;
    };
    const find = (): string[] => [
      ...new Set(
        cached(usable, policy, () => techniquesOf(policy))
          .filter(applies)
          .map(leadActionOf),
      ),
    ];
    return cached(
      cached(known, policy, () => new Map()),
      `${trusts} ${isUnderDenies} ${onlyUnseen}`,
      find,
    );
  };
}
