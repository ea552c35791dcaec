import { actionNamed } from "../../catalog/expand.js";
import { type Clause, clausesOf } from "../../policy/clause.js";
import { UNNAMED } from "../../policy/glob.js";
import { isAdministrator } from "../access/administrator.js";
import { UNNAMED_NAME } from "../access/arns.js";
import { deniesOf, type Holding, type Identity } from "../account.js";
import type { Audit } from "../audit.js";
import { EVERYTHING } from "../comparison.js";
import { accessOf } from "../standings.js";
import { ramArn } from "../trust.js";
import { createAdminPolicies, policyArn } from "./admin-policies.js";
import { Entrances } from "./entrances.js";
import type { Cast, Powers } from "./powers.js";
import { ADMINISTRATOR, type Move, UNSEEN } from "./route.js";
import { type Operand, serviceTrusted, TECHNIQUES, type Technique, techniquesTo } from "./techniques.js";

/** A step that costs the caller some Denies, and the caller as they are after it. */
export interface Shedding {
  move: Move;
  freed: Identity;
}

/** The actions by which someone who is allowed everything could get out from under their Denies. */
const WAYS_OUT = TECHNIQUES.filter(
  ({ id, effect }) => effect !== "gamble" && id !== "attach-policy" && id !== "join-group",
).map(({ needs }) => needs.map(([name]) => actionNamed(name)));

/** Tries single steps between the identities of one account. */
export class Moves {
  readonly entrances: Entrances;
  readonly #adminPolicies: (powers: Powers) => string[];

  constructor(private readonly audit: Audit) {
    this.entrances = new Entrances(audit.reasoner);
    this.#adminPolicies = createAdminPolicies(audit);
  }

  arnOf(path: string): string {
    return ramArn(this.audit.account.id, path);
  }

  /** The caller gets the target's rights. */
  become(powers: Powers, technique: Technique, target: Identity): Move | undefined {
    const { identity } = powers;
    if (target === identity) return undefined;
    if (technique.needs.some(([, operand]) => operand === "self") && this.#isPinnedDown(identity)) return undefined;
    for (const { admission, provider } of this.entrances.of(target, technique, this.#selfArn(identity))) {
      // One request must meet the conditions of both the caller's policy and the trust policy.
      const alongside = technique.trusts === "caller" && admission?.clause.tests.length ? admission.clause : undefined;
      const move = this.#try(powers, technique, target.name, target.name, { provider }, alongside);
      if (move) return { ...move, admission };
    }
    return undefined;
  }

  /** The caller makes `beneficiary` an administrator: by attaching to it or its group, or rewriting what it holds. */
  empower(powers: Powers, beneficiary: Identity): Move | undefined {
    const usable = techniquesTo("empower").filter(
      (technique) => powers.mayUse(technique) && (technique.id !== "attach-policy" || !this.#isPinnedDown(beneficiary)),
    );
    return this.#first(powers, usable, ADMINISTRATOR, (kind) => this.levers(beneficiary, kind));
  }

  /** Whether all but the target is in place: an attach also needs a policy worth attaching. */
  mayEmpower(powers: Powers, technique: Technique): boolean {
    const cast: Cast = (operand) =>
      operand === "admin-policy" ? this.#adminPolicies(powers).map((arn) => ({ arn })) : ["any"];
    return powers.mayUse(technique) && powers.use(technique, cast) !== undefined;
  }

  /** A step after which the caller is, or owns, an administrator. */
  direct(powers: Powers): Move | undefined {
    return (
      this.empower(powers, powers.identity) ??
      this.#first(powers, techniquesTo("create"), ADMINISTRATOR, () => [undefined]) ??
      this.sheddings(powers).find(({ freed }) => isAdministrator(accessOf(freed, this.audit.reasoner)))?.move
    );
  }

  /** Each guard that the caller can get rid of, and last all of them, under the first step. */
  sheddings(powers: Powers): Shedding[] {
    const { identity } = powers;
    const usable = techniquesTo("shed").filter((technique) => powers.mayUse(technique));
    if (usable.length === 0) return [];
    const guards = identity.holdings.filter((each) => !each.resourceGroup && deniesOf(each.policy).length > 0);
    const ways = guards.flatMap((guard) => {
      const owner = guard.through ?? identity;
      return usable.flatMap((technique) => {
        const leaves = technique.id === "leave-group";
        if (technique.target !== owner.kind || (leaves && !guard.through)) return [];
        const move = this.#try(powers, technique, owner.name, ADMINISTRATOR, {
          guard: policyArn(guard.policy, this.audit.account.id),
        });
        return move
          ? [{ move, lost: leaves ? identity.holdings.filter((each) => each.through === owner) : [guard] }]
          : [];
      });
    });
    const without = (lost: Holding[]): Identity => ({
      ...identity,
      holdings: identity.holdings.filter((each) => !lost.includes(each)),
    });
    const together =
      ways.length > 1 ? ways.slice(0, 1).map(({ move }) => ({ move, lost: ways.flatMap(({ lost }) => lost) })) : [];
    return [...ways, ...together].map(({ move, lost }) => ({ move, freed: without(lost) }));
  }

  /** Steps whose end cannot be seen. `hasPrize` says whether a role that leads to an administrator trusts a service. */
  gamble(powers: Powers, hasPrize: (service: string) => boolean): { move: Move; onEvery: boolean } | undefined {
    for (const technique of techniquesTo("gamble").filter((each) => powers.mayUse(each))) {
      if (technique.target === "policy") {
        const move = this.#first(powers, [technique], UNSEEN, (kind) => this.levers(powers.identity, kind));
        if (move) return { move, onEvery: powers.use(technique, () => ["every"]) !== undefined };
        continue;
      }
      const service = serviceTrusted(technique);
      const hits = service
        ? hasPrize(service) && powers.use(technique, () => ["any"])
        : powers.use(technique, () => ["foreign"]);
      if (hits) return { move: { technique, from: powers.identity.name, to: UNSEEN, hits }, onEvery: false };
    }
    return undefined;
  }

  /** The things of one kind through which an identity gets its rights. */
  levers(identity: Identity, kind: Technique["target"]): string[] {
    if (kind === "policy") {
      const own = identity.holdings.filter(({ policy, resourceGroup }) => policy.type === "Custom" && !resourceGroup);
      return own.map(({ policy }) => `policy/${policy.name}`);
    }
    // Whoever gets a group's rights is some user.
    if (identity.kind === "group" && kind === "user") return [`user/${UNNAMED_NAME}`];
    return [identity, ...identity.groups].filter((each) => each.kind === kind).map((each) => each.name);
  }

  /** Whether an identity's Denies would hold it back for good, even if it were allowed everything. */
  #isPinnedDown(identity: Identity): boolean {
    const access = accessOf(identity, this.audit.reasoner).with({ allows: clausesOf(EVERYTHING) });
    if (access.denies.length === 0 || isAdministrator(access)) return false;
    return !WAYS_OUT.some((actions) => actions.every((action) => access.hitsFor(action).length > 0));
  }

  #first(
    powers: Powers,
    techniques: Technique[],
    to: string,
    targets: (kind: Technique["target"]) => (string | undefined)[],
  ): Move | undefined {
    for (const technique of techniques.filter((each) => powers.mayUse(each))) {
      for (const target of targets(technique.target)) {
        const move = this.#try(powers, technique, target, to, {});
        if (move) return move;
      }
    }
    return undefined;
  }

  #try(
    powers: Powers,
    technique: Technique,
    target: string | undefined,
    to: string,
    given: Partial<Record<Operand, string>>,
    alongside?: Clause,
  ): Move | undefined {
    const { identity } = powers;
    for (const created of this.#newNames(powers, technique)) {
      const cast: Cast = (operand) => {
        if (operand === "any") return ["any"];
        if (operand === "admin-policy") return this.#adminPolicies(powers).map((arn) => ({ arn }));
        if (operand === "self") return identity.kind === "role" ? [] : [{ arn: this.#selfArn(identity) }];
        return [{ arn: operand === "target" ? this.arnOf(target as string) : (given[operand] ?? created) }];
      };
      const hits = powers.use(technique, cast, alongside);
      if (hits)
        return { technique, from: identity.name, to, target: target?.includes(UNNAMED) ? undefined : target, hits };
    }
    return undefined;
  }

  /** Every need must agree on the name of what is created, so each of their patterns is tried for all. */
  #newNames(powers: Powers, { needs }: Technique): string[] {
    const creating = needs.filter(([, operand]) => operand.startsWith("new-"));
    if (creating.length === 0) return [""];
    const spelled = creating.flatMap(([action, operand]) =>
      powers.spelledArns(action, operand.slice("new-".length), this.audit.account.id),
    );
    return [...new Set(spelled.map(({ arn }) => arn))].filter((arn) => arn.includes(UNNAMED));
  }

  #selfArn(identity: Identity): string {
    return this.arnOf(identity.kind === "group" ? `user/${UNNAMED_NAME}` : identity.name);
  }
}
