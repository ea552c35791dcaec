import { Access, type Grant, type Query } from "../access/access.js";
import { type Caller, callerWith } from "../access/callers.js";
import type { Reasoner } from "../access/reasoner.js";
import { type Identity, ramArn } from "../account/account.js";
import type { Action } from "../catalog/expand.js";
import { cached } from "../collections/cached.js";
import { gather } from "../collections/gather.js";
import { Trie } from "../collections/trie.js";
import type { Clause } from "../policy/clause.js";
import { UNNAMED } from "../policy/glob.js";
import { arnFields } from "../policy/string-set.js";
import { conditionsAtLeast, conditionsOf, type StepCondition } from "./conditions.js";
import type { Candidates } from "./step-actions.js";
import { bitsOf, STEP_ACTIONS, servesAStep, techniquesWithin } from "./step-actions.js";
import { type Operand, serviceTrusted, TECHNIQUES, type Technique } from "./techniques.js";

/** A grant, and what its request has to meet. */
export type Means = Grant & { conditions: StepCondition[] };
type Need = Technique["needs"][number];
export type AllMeans = [Means, ...Means[]];

/** The resources that may play each part in a technique; any one of them will do. */
export type Operands = (operand: Operand, action: string) => NonNullable<Query["resources"]>[];

const NO_TECHNIQUES: Technique[] = [];
const callers = new Map<string, Caller>();
const PLAIN_CALLERS = new Map(TECHNIQUES.map((technique) => [technique, callerFor(technique, undefined)]));

export interface Circumstances {
  /** A clause whose conditions each request must meet too. */
  alongside?: Clause;
  /** The types of principal that the role in question trusts, which a policy can test. */
  roleTrusts?: string[];
}

function callerFor(technique: Technique, roleTrusts: string[] | undefined): Caller | undefined {
  const service = technique.passedTo ?? serviceTrusted(technique);
  if (!service && !roleTrusts) return undefined;
  return cached(callers, roleTrusts ? `${service} ${roleTrusts}` : (service as string), () =>
    callerWith({
      ...(service && { "acs:Service": service }),
      ...(roleTrusts && { "ram:TrustedPrincipalTypes": roleTrusts }),
    }),
  );
}

/** The part of what someone holds that could serve a step. Identities in which that part is the same share one. */
export class Powers {
  /** The techniques whose actions its Allows cover, Denies aside. */
  readonly #candidates: Candidates;
  /** By the candidates' places. */
  readonly #usable: boolean[];
  #unhindered: Candidates | undefined;
  #floors: Map<Technique, number> | undefined;
  readonly #beatable: boolean[] = [];

  /** `scopes` has the account scope first. */
  constructor(
    private readonly scopes: Access[],
    bits: bigint,
    /** Shared by the account's powers. */
    private readonly arnsLike: Trie<{ arn: string }>,
  ) {
    this.#candidates = techniquesWithin(bits);
    this.#usable = new Array(this.candidates.length);
  }

  get candidates(): Technique[] {
    return this.#candidates.all;
  }

  /** Whether each of the technique's actions is allowed somewhere: a cheap test before any target is tried. */
  mayUse(technique: Technique): boolean {
    const place = this.#candidates.places.get(technique);
    if (place === undefined) return false;
    this.#usable[place] ??= this.#isUnhindered(technique) || this.#meetsEachNeed(technique);
    return this.#usable[place];
  }

  #meetsEachNeed(technique: Technique): boolean {
    return technique.needs.every((need) => this.#anywhere(need, technique).length > 0);
  }

  /** Whether each of its actions is allowed everywhere and without condition, and is in no Deny. It takes no search. */
  #isUnhindered(technique: Technique): boolean {
    if (!this.#unhindered) {
      const { allows, denies } = this.scopes[0] as Access;
      let bits = 0n;
      for (const allow of allows) if (allow.resources.isEverything && allow.tests.length === 0) bits |= bitsOf(allow);
      for (const deny of denies) bits &= ~bitsOf(deny);
      this.#unhindered = techniquesWithin(bits);
    }
    return this.#unhindered.places.has(technique);
  }

  /** The candidates with one effect, for a caller that stops at the first that works. */
  candidatesTo(effect: Technique["effect"]): Technique[] {
    return this.#candidates.byEffect.get(effect) ?? NO_TECHNIQUES;
  }

  usableTo(effect: Technique["effect"]): Technique[] {
    const candidates = this.candidatesTo(effect);
    return candidates.length > 0 ? candidates.filter(this.mayUse, this) : candidates;
  }

  allowsOf(name: string): Clause[] {
    const { allows, reasoner } = this.scopes[0] as Access;
    const action = STEP_ACTIONS.get(name) as Action;
    return allows.filter((allow) => reasoner.covers(action, allow));
  }

  /** An ARN of one type for each resource pattern under which the action is allowed. */
  spelledArns(action: string, type: string, accountId: string): { arn: string }[] {
    const patterns = gather(this.allowsOf(action), (allow) => allow.resources.patterns);
    return patterns.map((pattern) => {
      const node = this.arnsLike.at(type).at(pattern);
      node.value ??= { arn: arnLike(pattern, type, accountId) };
      return node.value;
    });
  }

  /** The means for each of the technique's needs, or nothing when one is not met. */
  use(technique: Technique, operands: Operands, { alongside, roleTrusts }: Circumstances = {}): AllMeans | undefined {
    const caller = roleTrusts ? callerFor(technique, roleTrusts) : PLAIN_CALLERS.get(technique);
    const all: Means[] = [];
    for (const { 0: name, 1: operand } of technique.needs) {
      const means = this.#means(name, operands(operand, name), { caller, alongside });
      if (!means) return undefined;
      all.push(means);
    }
    return all as AllMeans;
  }

  can(action: string, arn: string): boolean {
    return this.#grants(action, { resources: { arn } }).length > 0;
  }

  /** No use of the technique has fewer conditions than this. */
  fewestConditions(technique: Technique): number {
    if (this.#isUnhindered(technique)) return 0;
    this.#floors ??= new Map();
    let floor = this.#floors.get(technique);
    if (floor === undefined) {
      floor = 0;
      for (const need of technique.needs) {
        if (floor < Number.POSITIVE_INFINITY) floor = Math.max(floor, fewestAmong(this.#anywhere(need, technique)));
      }
      this.#floors.set(technique, floor);
    }
    return floor;
  }

  /** False when no use of any of its techniques, or of those `among`, has fewer conditions than that. */
  mayNeedFewerThan(conditions: number, among?: Technique[]): boolean {
    const isEnough = (technique: Technique): boolean =>
      (among?.includes(technique) ?? true) && this.fewestConditions(technique) < conditions;
    if (among) return this.#withinReach(conditions).some(isEnough);
    this.#beatable[conditions] ??= this.#withinReach(conditions).some(isEnough);
    return this.#beatable[conditions];
  }

  /** The techniques that are left without the Allows that plainly have as many conditions. It takes no search. */
  #withinReach(conditions: number): Technique[] {
    let bits = 0n;
    for (const { allows, denies } of this.scopes) {
      for (const allow of allows) if (conditionsAtLeast(allow, denies) < conditions) bits |= bitsOf(allow);
    }
    return techniquesWithin(bits).all;
  }

  /** The grants that meet a need, whatever the target. */
  #anywhere({ 0: name, 1: operand }: Need, technique: Technique): Grant[] {
    const { accountId } = (this.scopes[0] as Access).reasoner;
    const caller = PLAIN_CALLERS.get(technique);
    return this.#grants(name, { resources: operand === "account" ? { arn: ramArn(accountId, "*") } : "any", caller });
  }

  #means(name: string, choices: NonNullable<Query["resources"]>[], { caller, alongside }: Query): Means | undefined {
    let best: Means | undefined;
    for (const resources of choices) {
      for (const grant of this.#grants(name, { resources, caller, alongside })) {
        const conditions = conditionsOf(grant);
        if (best && best.conditions.length <= conditions.length) continue;
        const { request, tagged, access, clause, action } = grant;
        best = { request, tagged, access, clause, action, conditions };
      }
      if (best && (choices.length === 1 || best.conditions.length <= fewestAmong(this.#grants(name, { caller }))))
        break;
    }
    return best;
  }

  #grants(name: string, query: Query): Grant[] {
    const action = STEP_ACTIONS.get(name) as Action;
    const { scopes } = this;
    // Users, roles and policies belong to no resource group, so only the account scope reaches them.
    if (scopes.length === 1 || action.form.service === "ram") return (scopes[0] as Access).grantsOf(action, query);
    return gather(scopes, (access) => access.grantsOf(action, query));
  }
}

function arnLike(pattern: string, type: string, accountId: string): string {
  const { account = "*", path = "*" } = arnFields(pattern) ?? {};
  const name = path.slice(path.indexOf("/") + 1).replace(/[*?]/g, UNNAMED);
  return ramArn(/^\*+$/.test(account) ? accountId : account.replace(/[*?]/g, "0"), `${type}/${name}`);
}

function fewestAmong(grants: Grant[]): number {
  return grants.reduce((fewest, grant) => Math.min(fewest, conditionsOf(grant, true).length), Number.POSITIVE_INFINITY);
}

/** What someone is allowed and denied in one scope. */
export type Scoped = Pick<Access, "allows" | "denies" | "resourceGroup">;

/** Makes the powers of whoever has some rights, the account scope first. */
export function createPowers(reasoner: Reasoner): (scopes: Scoped[]) => Powers {
  const known = new Trie<Powers>();
  const arnsLike = new Trie<{ arn: string }>();
  return (scopes) => {
    let node = known;
    let allBits = 0n;
    const relevant: Scoped[] = [];
    for (const { allows: allAllows, denies: allDenies, resourceGroup } of scopes) {
      const allows = allAllows.filter(servesAStep);
      if (resourceGroup !== null && allows.length === 0) continue;
      let bits = 0n;
      for (const allow of allows) bits |= bitsOf(allow);
      const denies = allDenies.length > 0 ? allDenies.filter((deny) => (bitsOf(deny) & bits) !== 0n) : allDenies;
      node = node.at(resourceGroup);
      for (const clause of allows) node = node.at(clause);
      for (const clause of denies) node = node.at(clause);
      relevant.push({ allows, denies, resourceGroup });
      allBits |= bits;
    }
    node.value ??= new Powers(
      relevant.map((each) => new Access(reasoner, each.allows, each.denies, each.resourceGroup)),
      allBits,
      arnsLike,
    );
    return node.value;
  };
}

/** An identity that takes a step, with its powers. */
export interface Actor {
  identity: Identity;
  powers: Powers;
}
