import { cached } from "../../policy/cached.js";
import { hasWildcard, UNNAMED } from "../../policy/glob.js";
import { arnFields } from "../../policy/string-set.js";
import type { Hit } from "../access/access.js";
import { isAdministrator } from "../access/administrator.js";
import { UNNAMED_NAME } from "../access/arns.js";
import { callerWith } from "../access/callers.js";
import { type AccountPolicy, deniesOf, type Holding, type Identity, standIn } from "../account.js";
import type { Audit } from "../audit.js";
import { accessOf } from "../standings.js";
import { admissions, ramArn, trustedPrincipals } from "../trust.js";
import { ADMINISTRATOR_ACCESS } from "./blind.js";
import type { Cast, Powers } from "./powers.js";
import { ADMINISTRATOR, type Move, UNSEEN } from "./route.js";
import { type Operand, serviceTrusted, type Technique, techniquesTo } from "./techniques.js";

/** Its holder can attach AdministratorAccess next. */
const RAM_FULL_ACCESS = ramArn("system", "policy/AliyunRAMFullAccess");

/** Tries single steps between the identities of one account. */
export class Moves {
  #adminPolicies: string[] | undefined;
  readonly #named = new Map<Identity, string[] | null>();

  constructor(private readonly audit: Audit) {}

  arnOf(path: string): string {
    return ramArn(this.audit.account.id, path);
  }

  /** The caller gets the target's rights. */
  become(powers: Powers, technique: Technique, target: Identity): Move | undefined {
    if (target.kind !== technique.target || target.serviceLinked || target === powers.identity) return undefined;
    if (
      technique.trusts === "caller" &&
      this.namedCallers(target)?.includes(powers.identity.name.toLowerCase()) === false
    )
      return undefined;
    for (const { admission, provider } of this.#waysIn(technique, powers.identity, target)) {
      const move = this.#try(powers, technique, target.name, target.name, { provider });
      if (move) return { ...move, admission };
    }
    return undefined;
  }

  /** The caller makes `beneficiary` an administrator: by attaching to it or its group, or rewriting what it holds. */
  empower(powers: Powers, beneficiary: Identity): Move | undefined {
    return this.#first(powers, techniquesTo("empower"), ADMINISTRATOR, (kind) => this.levers(beneficiary, kind));
  }

  /** Whether all but the target is in place: an attach also needs a policy worth attaching. */
  mayEmpower(powers: Powers, technique: Technique): boolean {
    const cast: Cast = (operand) => (operand === "admin-policy" ? this.#attachable().map((arn) => ({ arn })) : ["any"]);
    return powers.mayUse(technique) && powers.use(technique, cast) !== undefined;
  }

  create(powers: Powers): Move | undefined {
    return this.#first(powers, techniquesTo("create"), ADMINISTRATOR, () => [undefined]);
  }

  /** The caller would be an administrator but for Denies, and can get rid of them. */
  shed(powers: Powers): Move | undefined {
    const { identity } = powers;
    const usable = techniquesTo("shed").filter((technique) => powers.mayUse(technique));
    const guards =
      usable.length > 0
        ? identity.holdings.filter((each) => !each.resourceGroup && deniesOf(each.policy).length > 0)
        : [];
    const shedding = guards.flatMap((guard) => {
      const owner = guard.through ?? identity;
      return usable.flatMap((technique) => {
        const leaves = technique.id === "leave-group";
        if (technique.target !== owner.kind || (leaves && !guard.through)) return [];
        const move = this.#try(powers, technique, owner.name, ADMINISTRATOR, { guard: this.#policyArn(guard.policy) });
        const lost = leaves ? identity.holdings.filter((each) => each.through === owner) : [guard];
        return move ? [{ move, lost }] : [];
      });
    });
    const frees = (lost: Holding[]): boolean =>
      isAdministrator(
        accessOf({ holdings: identity.holdings.filter((each) => !lost.includes(each)) }, this.audit.reasoner),
      );
    const single = shedding.find(({ lost }) => frees(lost));
    return (single ?? (shedding.length > 1 && frees(shedding.flatMap(({ lost }) => lost)) ? shedding[0] : undefined))
      ?.move;
  }

  /** Steps whose end cannot be seen. `prizes` are the roles known to be, or to lead to, an administrator. */
  gamble(powers: Powers, prizes: (service: string) => boolean): { move: Move; onEvery: boolean } | undefined {
    for (const technique of techniquesTo("gamble").filter((each) => powers.mayUse(each))) {
      const from = powers.identity.name;
      if (technique.target === "policy") {
        const move = this.#first(powers, [technique], UNSEEN, (kind) => this.levers(powers.identity, kind));
        if (move) return { move, onEvery: powers.use(technique, () => ["every"]) !== undefined };
        continue;
      }
      const service = serviceTrusted(technique);
      const hits = service
        ? prizes(service) && powers.use(technique, () => ["any"])
        : powers.use(technique, () => ["foreign"]);
      if (hits) return { move: { technique, from, to: UNSEEN, hits }, onEvery: false };
    }
    return undefined;
  }

  trustsService(role: Identity, service: string): Hit | undefined {
    return admissions(role.trust?.parsed, { type: "Service", names: [service] }, this.audit.reasoner)[0];
  }

  /** The users and roles that a role's trust policy names one by one, or undefined if it may trust any here. */
  namedCallers(role: Identity): string[] | undefined {
    const find = (): string[] | null => {
      const names = trustedPrincipals(role.trust?.parsed).flatMap(({ type, name }) =>
        type === "RAM" ? [name.text] : [],
      );
      const own = this.arnOf("");
      if (names.some((name) => hasWildcard(name) || name.toLowerCase() === `${own}root`)) return null;
      return names.filter((name) => name.startsWith(own)).map((name) => name.slice(own.length).toLowerCase());
    };
    return cached(this.#named, role, find) ?? undefined;
  }

  /** Whether the technique could reach the role at all, whoever the caller is. */
  isOpenTo(technique: Technique, role: Identity): boolean {
    if (technique.trusts === "caller") return this.namedCallers(role)?.length !== 0;
    return this.#waysIn(technique, role, role).length > 0;
  }

  #waysIn(technique: Technique, caller: Identity, role: Identity): { admission?: Hit; provider?: string }[] {
    const { reasoner } = this.audit;
    const trust = role.trust?.parsed;
    const service = serviceTrusted(technique);
    if (!technique.trusts) return [{}];
    if (service) return [this.trustsService(role, service) ?? []].flat().map((admission) => ({ admission }));
    if (technique.trusts === "caller") {
      const arn = this.#selfArn(caller);
      const applicant = { type: "RAM" as const, names: [arn, this.arnOf("root")] };
      const spellings = [...new Set([arn, arn.toLowerCase()])].map((each) => callerWith({ "acs:PrincipalARN": each }));
      return spellings
        .flatMap((each) => admissions(trust, applicant, reasoner, each))
        .map((admission) => ({ admission }));
    }
    return trustedPrincipals(trust)
      .filter(({ type, name }) => type === "Federated" && arnFields(name.text)?.path.startsWith(`${technique.trusts}/`))
      .flatMap(({ type, name }) =>
        admissions(trust, { type, names: [name.text] }, reasoner).map((admission) => ({
          admission,
          provider: name.text,
        })),
      );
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

  #first(
    powers: Powers,
    techniques: Technique[],
    to: string,
    targets: (kind: Technique["target"]) => (string | undefined)[],
  ): Move | undefined {
    for (const technique of techniques) {
      if (!powers.mayUse(technique)) continue;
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
    arns: Partial<Record<Operand, string>>,
  ): Move | undefined {
    const { identity } = powers;
    const cast: Cast = (operand) => {
      if (operand === "any") return ["any"];
      if (operand === "target") return [{ arn: this.arnOf(target as string) }];
      if (operand === "self") return identity.kind === "role" ? [] : [{ arn: this.#selfArn(identity) }];
      if (operand === "admin-policy") return this.#attachable().map((arn) => ({ arn }));
      if (operand === "provider" || operand === "guard") return [{ arn: arns[operand] as string }];
      // Every need must agree on the new name, so the first pattern that the creating action has decides it.
      const [type, creates] = operand === "new-user" ? ["user", "ram:CreateUser"] : ["role", "ram:CreateRole"];
      const fresh = powers.spelledArns(creates, type, this.audit.account.id).find(({ arn }) => arn.includes(UNNAMED));
      return fresh ? [fresh] : [];
    };
    const hits = powers.use(technique, cast);
    return (
      hits && { technique, from: identity.name, to, target: target?.includes(UNNAMED_NAME) ? undefined : target, hits }
    );
  }

  #selfArn(identity: Identity): string {
    return this.arnOf(identity.kind === "group" ? `user/${UNNAMED_NAME}` : identity.name);
  }

  #policyArn({ type, name }: AccountPolicy): string {
    return ramArn(type === "System" ? "system" : this.audit.account.id, `policy/${name}`);
  }

  #attachable(): string[] {
    this.#adminPolicies ??= [
      ADMINISTRATOR_ACCESS,
      RAM_FULL_ACCESS,
      // Any of the account's own policies, present or future, is taken to include one that grants everything.
      this.arnOf(`policy/${UNNAMED_NAME}`),
      ...this.audit.account.policies
        .filter((policy) => this.audit.isAdministrator(standIn([policy])))
        .map((policy) => this.#policyArn(policy)),
    ];
    return this.#adminPolicies;
  }
}
