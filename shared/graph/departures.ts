// The last steps that lead out of what a snapshot shows: into another account, or to a target that RAM does not list.

import { ASSUME_ROLE } from "../access/trust/trust.js";
import type { AccountPolicy, Identity } from "../account/account.js";
import { arnOf, isManagementAccount, policyArn, ramArn } from "../account/account.js";
import { DIRECTORY_ROLE } from "../account/made-by.js";
import { Trie } from "../collections/trie.js";
import { UNNAMED } from "../policy/glob.js";
import { arnFields } from "../policy/string-set.js";
import { leastConditional } from "./conditions.js";
import type { Departure, Step, Steps } from "./steps.js";
import type { Targets } from "./targets.js";
import type { Technique } from "./techniques.js";
import { leadOf, serviceTrusted } from "./techniques.js";

/** Stands for a member account, whose id the management account's snapshot does not hold. */
const SOME_MEMBERS = ["1000000000000002", "1000000000000003"];

export class Departures {
  readonly #unseen = new Trie<Step<Departure>[]>();
  readonly #mayReach = new Trie<Identity[]>();

  constructor(
    private readonly steps: Steps,
    private readonly targets: Targets,
  ) {}

  /** In a management account, the step to the role that administers a member. */
  intoMember(identity: Identity, current: Identity): Step<Departure> | undefined {
    if (!isManagementAccount(this.steps.permissionsOf(identity).account)) return undefined;
    const technique = [...this.steps.actorOf(current).techniques].find(({ effect }) => effect === "directory");
    if (!technique) return undefined;
    const spelled = this.steps
      .actorOf(current)
      .patternsOf(ASSUME_ROLE.name)
      .map((pattern) => arnFields(pattern)?.account ?? "*");
    const ids = spelled.filter((id) => !/^\*+$/.test(id)).map((id) => id.replace(/[*?]/g, "0"));
    const arns = [...ids, ...SOME_MEMBERS]
      .filter((id) => id !== identity.accountId)
      .map((id) => ramArn(id, `role/${DIRECTORY_ROLE}`));
    return leastConditional(
      arns.map((arn) => this.steps.take({ technique, actor: identity, outcome: { effect: "depart", arn } }, current)),
    );
  }

  /** The steps whose end cannot be seen. One that could only reach roles counts if any is among those `ofNote`. */
  unseen(identity: Identity, current: Identity, ofNote: readonly Identity[]): Step<Departure>[] {
    return this.#unseen
      .along([ofNote, current])
      .remember(() =>
        [...this.steps.actorOf(current).techniques].flatMap((technique) =>
          this.#outcomes(technique, current, ofNote).flatMap(
            (outcome) => this.steps.take({ technique, actor: identity, outcome }, current) ?? [],
          ),
        ),
      );
  }

  #outcomes(technique: Technique, current: Identity, ofNote: readonly Identity[]): Departure[] {
    const effect = "depart";
    const { accountId, holdings } = current;
    if (technique.effect === "attach") return this.#unknownAttachments(technique, current);
    if (technique.effect !== "unseen") return [];
    if (technique.target === "policy") {
      const own = holdings.filter(({ policy, resourceGroup }) => policy.type === "Custom" && !resourceGroup);
      return own.map(({ policy }) => ({ effect, arn: policyArn(policy, accountId) }));
    }
    if (!technique.trusts) {
      const { resources } = this.steps.permissionsOf(current).guards;
      const isElsewhere = (pattern: string): boolean => {
        const id = arnFields(pattern)?.account ?? "*";
        return id !== "*" && !resources.knows(id);
      };
      return this.steps.actorOf(current).patternsOf(ASSUME_ROLE.name).some(isElsewhere) ? [{ effect }] : [];
    }
    const mayReach = this.#trusting(technique, accountId, ofNote);
    if (!serviceTrusted(technique)) return mayReach.map((identity) => ({ effect, identity, mayReach: [identity] }));
    if (mayReach.length > 0) return [{ effect, mayReach }];
    // A stack group leads into other accounts, whatever its role holds in this one.
    const hasRole = (): boolean =>
      this.#trusting(technique, accountId, this.targets.identities(accountId, "role")).length > 0;
    const leaves =
      technique.id === "run-stack-group" &&
      (isManagementAccount(this.steps.permissionsOf(current).account) || hasRole());
    return leaves ? [{ effect }] : [];
  }

  /** An attachment, to oneself, of a system policy whose text is in neither the snapshot nor the catalog. */
  #unknownAttachments(technique: Technique, current: Identity): Departure[] {
    const names = this.steps
      .actorOf(current)
      .patternsOf(leadOf(technique)[0])
      .flatMap((pattern) => {
        const name = /^acs:ram:[^:]*:system:policy\/(.+)/.exec(pattern)?.[1];
        const isKnown = (policy: AccountPolicy): boolean =>
          policy.type === "System" && policy.name.toLowerCase() === name?.toLowerCase();
        return name && !this.targets.policies(current.accountId).some(isKnown) ? name.replace(/[*?]/g, UNNAMED) : [];
      });
    const holders = [current, ...current.groups].filter(
      ({ kind }) => (kind === "stand-in" ? "user" : kind) === technique.target,
    );
    return holders.flatMap((holder) =>
      names.map(
        (name): Departure => ({ effect: "depart", arn: arnOf(holder), policyArn: ramArn("system", `policy/${name}`) }),
      ),
    );
  }

  #trusting(technique: Technique, accountId: string, roles: readonly Identity[]): Identity[] {
    const letsIn = (role: Identity): boolean =>
      role.accountId === accountId && !role.serviceLinked && this.steps.entrancesOf(role, technique).length > 0;
    return this.#mayReach.along([roles, accountId, technique.trusts]).remember(() => roles.filter(letsIn));
  }
}
