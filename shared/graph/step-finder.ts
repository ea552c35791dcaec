import type { DirectPermissions } from "../access/permissions.js";
import { callerArn, type Identity, ramArn } from "../account/account.js";
import { allowsAmong, scopesHeld } from "../account/holdings.js";
import { trustedPrincipals } from "../account/principals.js";
import { cached } from "../collections/cached.js";
import { gather } from "../collections/gather.js";
import { Trie } from "../collections/trie.js";
import { distinctSorted } from "../formats/text-order.js";
import type { Clause } from "../policy/clause.js";
import { UNNAMED, UNNAMED_NAME } from "../policy/glob.js";
import type { Policy } from "../policy/policy.js";
import { createAdminPolicies } from "./admin-policies.js";
import { distinctConditions } from "./conditions.js";
import { ADMINISTRATOR, type PathStep } from "./path.js";
import { type Actor, type AllMeans, createPowers, type Operands, type Powers, type Scoped } from "./powers.js";
import { servingAllowsOf } from "./step-actions.js";
import type { Operand, Technique } from "./techniques.js";
import { TECHNIQUES } from "./techniques.js";

/** The parts of a step that the technique's row leaves open. */
export interface Attempt {
  /** What the technique is used on, as `user/NAME`. */
  target?: string;
  /** Where the step leads. */
  to: string;
  given?: Partial<Record<Operand, string>>;
  /** A clause whose conditions each request must meet too. */
  alongside?: Clause;
}

const NO_NEW_NAME = [""];
const CREATING = new Map(
  TECHNIQUES.map((technique) => [technique, technique.needs.filter(([, operand]) => operand.startsWith("new-"))]),
);

/** Tries one technique of one identity on one target. */
export class StepFinder {
  readonly #powers: (scopes: Scoped[]) => Powers;
  /** A string that is put together anew has to be copied anew before each match. */
  readonly #arns = new Map<string, string>();
  readonly #trusts: Map<string, Policy | undefined>;
  /** By powers and technique, for what does not turn on who the caller is. No technique both creates and empowers. */
  readonly #meansOfAnyCaller = new Trie<AllMeans | null>();
  readonly #adminPolicies: (powers: Powers) => { arn: string }[];

  constructor(readonly permissions: DirectPermissions) {
    this.#powers = createPowers(permissions.reasoner);
    this.#trusts = new Map(permissions.account.trusts.map(({ subject, parsed }) => [subject, parsed]));
    this.#adminPolicies = createAdminPolicies(permissions, this.#powers);
  }

  actor(identity: Identity, scopes = this.#rightsOf(identity)): Actor {
    return { identity, powers: this.#powers(scopes) };
  }

  #rightsOf(identity: Identity): Scoped[] {
    return scopesHeld(identity).map((resourceGroup) => {
      const allows = allowsAmong(identity.holdings, resourceGroup, servingAllowsOf);
      return {
        allows,
        denies: allows.length > 0 ? this.permissions.guards.on(identity, resourceGroup) : [],
        resourceGroup,
      };
    });
  }

  arnOf(path: string): string {
    return this.#arns.get(path) ?? cached(this.#arns, path, () => ramArn(this.permissions.account.id, path));
  }

  try(
    { identity, powers }: Actor,
    technique: Technique,
    { target, to, given, alongside }: Attempt,
  ): PathStep | undefined {
    for (const created of this.#newNames(powers, technique)) {
      const operands: Operands = (operand) => {
        if (operand === "any") return ["any"];
        if (operand === "account") return [{ arn: this.arnOf("*") }];
        if (operand === "admin-policy") return this.#adminPolicies(powers);
        if (operand === "self") return identity.kind === "role" ? [] : [{ arn: callerArn(identity) }];
        return [{ arn: operand === "target" ? this.arnOf(target as string) : (given?.[operand] ?? created) }];
      };
      const grants = powers.use(technique, operands, { alongside, roleTrusts: this.#roleTrusts(technique, target) });
      if (grants)
        return stepBy(technique, grants, {
          from: identity.name,
          to,
          target: target?.includes(UNNAMED) ? undefined : target,
        });
    }
    return undefined;
  }

  /** The step that makes a new administrator. */
  create(actor: Actor, technique: Technique): PathStep | undefined {
    const to = ADMINISTRATOR;
    const grants = this.#once(actor.powers, technique, () => this.try(actor, technique, { to })?.grants);
    return grants && stepBy(technique, grants, { from: actor.identity.name, to });
  }

  /** Whether all but the target is in place: an attach also needs a policy worth attaching. */
  mayEmpower({ powers }: Actor, technique: Technique): boolean {
    const operands: Operands = (operand) => (operand === "admin-policy" ? this.#adminPolicies(powers) : ["any"]);
    return this.#once(powers, technique, () => powers.use(technique, operands)) !== undefined;
  }

  #once(powers: Powers, technique: Technique, find: () => AllMeans | undefined): AllMeans | undefined {
    const node = this.#meansOfAnyCaller.at(powers).at(technique);
    if (node.value === undefined) node.value = find() ?? null;
    return node.value ?? undefined;
  }

  /** Each step of some techniques on the things through which `holder` gets its rights, found as it is asked for. */
  *onLevers(actor: Actor, techniques: Technique[], holder: Identity, to: string): Generator<PathStep> {
    for (const technique of techniques) {
      if (!actor.powers.mayUse(technique)) continue;
      for (const target of leversOf(holder, technique.target)) {
        const step = this.try(actor, technique, { target, to });
        if (step) yield step;
      }
    }
  }

  /** For a step that makes or changes a role: whom that role trusts. The vendor's PowerUserAccess turns on it. */
  #roleTrusts({ id, effect, target: kind, trusts }: Technique, target = ""): string[] | undefined {
    if (id === "create-role") return [trusts ? "Service" : "RAM"];
    const changesRole = kind === "role" && (effect === "empower" || effect === "shed" || id === "rewrite-trust");
    const trust = changesRole ? this.#trusts.get(target) : undefined;
    if (!trust) return undefined;
    return distinctSorted([
      ...trustedPrincipals(trust).map(({ type }) => type),
      ...(id === "rewrite-trust" ? ["RAM"] : []),
    ]);
  }

  /** Every need must agree on the name of what is created, so each of their patterns is tried for all. */
  #newNames(powers: Powers, technique: Technique): string[] {
    const creating = CREATING.get(technique);
    if (!creating?.length) return NO_NEW_NAME;
    const spelled = gather(creating, ([action, operand]) =>
      powers.spelledArns(action, operand.slice("new-".length), this.permissions.account.id),
    );
    return [...new Set(spelled.map(({ arn }) => arn))].filter((arn) => arn.includes(UNNAMED));
  }
}

export function stepBy(
  technique: Technique,
  grants: AllMeans,
  { from, to, target }: Pick<PathStep, "from" | "to" | "target">,
): PathStep {
  return {
    technique,
    from,
    to,
    target,
    member: undefined,
    admission: undefined,
    grants,
    conditions: distinctConditions(gather(grants, (each) => each.conditions)),
  };
}

/** The things of one kind through which an identity gets its rights. */
export function leversOf(identity: Identity, kind: Technique["target"]): string[] {
  if (kind === "policy") {
    const own = identity.holdings.filter(({ policy, resourceGroup }) => policy.type === "Custom" && !resourceGroup);
    return own.map(({ policy }) => `policy/${policy.name}`);
  }
  // Whoever gets a group's rights is some user.
  if ((identity.kind === "group" || identity.kind === "stand-in") && kind === "user") return [`user/${UNNAMED_NAME}`];
  return [identity, ...identity.groups].filter((each) => each.kind === kind).map((each) => each.name);
}
