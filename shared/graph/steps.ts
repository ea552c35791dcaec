import type { DirectPermissions } from "../access/permissions.js";
import type { Holding } from "../account/account.js";
import { callerArn, type Identity, ramArn } from "../account/account.js";
import { DIRECTORY_ROLE } from "../account/made-by.js";
import { cached } from "../collections/cached.js";
import { foundFor } from "../collections/gather.js";
import { lazily } from "../collections/lazily.js";
import type { Clause } from "../policy/clause.js";
import { arnFields } from "../policy/string-set.js";
import { Administrators } from "./administrators.js";
import { type Admission, Admissions } from "./admissions.js";
import { conditionsOf, distinctConditions, leastConditional } from "./conditions.js";
import { ADMINISTRATOR, type PathStep, UNSEEN } from "./path.js";
import type { Actor } from "./powers.js";
import { sheddingsOf } from "./sheddings.js";
import { servingAllowsOf } from "./step-actions.js";
import { leversOf, StepFinder, stepBy } from "./step-finder.js";
import { ADD_ACCOMPLICE, REWRITE_POLICY, serviceTrusted, type Technique } from "./techniques.js";

/** What gives the caller a target's rights: one step, or two with an accomplice. */
export type Becoming = [PathStep, ...PathStep[]];

/** Stands for a member account, whose id the management account's snapshot does not hold. */
const SOME_MEMBERS = ["1000000000000002", "1000000000000003"];

const isServing = ({ policy }: Holding): boolean => servingAllowsOf(policy).length > 0;

/** The steps that the identities of one account can take. */
export class Steps {
  readonly finder: StepFinder;
  readonly administrators: Administrators;
  readonly trust: Admissions;
  readonly #inReach = new Map<Technique, Map<Clause | undefined, Set<Identity>>>();
  readonly #accomplices = new Map<Actor, { user: Identity; step: PathStep } | null>();
  #actors: Actor[] | undefined;

  constructor(readonly permissions: DirectPermissions) {
    this.finder = new StepFinder(permissions);
    this.administrators = new Administrators(this.finder);
    this.trust = new Admissions(permissions.reasoner);
  }

  attempt<Found>({ name }: Identity, find: () => Found): Found | undefined {
    return this.permissions.attempt("privilege-escalation", name, find);
  }

  /** Every identity that can use some technique. */
  actors(): Actor[] {
    this.#actors ??= foundFor(this.permissions.account.identities, (identity) => {
      const mayAct = !identity.serviceLinked && identity.holdings.some(isServing);
      const actor = mayAct && this.attempt(identity, () => this.finder.actor(identity));
      return actor && actor.powers.candidates.length > 0 ? actor : undefined;
    });
    return this.#actors;
  }

  become(actor: Actor, technique: Technique, target: Identity): Becoming | undefined {
    if (target === actor.identity) return undefined;
    if (technique === ADD_ACCOMPLICE) return this.#withAccomplice(actor, target);
    const self = callerArn(actor.identity);
    const through = ({ admission, provider }: Admission): PathStep | undefined => {
      // One request must meet the conditions of both the caller's policy and the trust policy.
      const alongside = technique.trusts === "caller" && admission?.clause.tests.length ? admission.clause : undefined;
      const step = this.finder.try(actor, technique, {
        target: target.name,
        to: target.name,
        given: { provider },
        alongside,
      });
      if (!step || !admission) return step;
      step.admission = admission;
      step.conditions = distinctConditions([...step.conditions, ...conditionsOf(admission)]);
      return step;
    };
    const step = leastConditional(lazily(this.trust.of(target, technique, self), through));
    return step && [step];
  }

  /** The caller makes `beneficiary` an administrator: by attaching to it or its group, or rewriting what it holds. */
  empower(actor: Actor, beneficiary: Identity): PathStep | undefined {
    const usable = actor.powers
      .candidatesTo("empower")
      .filter((technique) => technique === REWRITE_POLICY || !this.administrators.isPinnedDown(beneficiary));
    return leastConditional(this.finder.onLevers(actor, usable, beneficiary, ADMINISTRATOR), (conditions) =>
      actor.powers.mayNeedFewerThan(conditions, usable),
    );
  }

  /** A step after which the caller is, or owns, an administrator. */
  direct(actor: Actor): PathStep | undefined {
    return leastConditional(this.#directSteps(actor), (conditions) => actor.powers.mayNeedFewerThan(conditions));
  }

  *#directSteps(actor: Actor): Generator<PathStep | undefined> {
    const { identity, powers } = actor;
    const { administrators, finder } = this;
    // One who is allowed everything already is held back by Denies alone, and gains nothing by another Allow.
    if (powers.candidatesTo("empower").length > 0 && !administrators.isAllowedEverything(identity))
      yield this.empower(actor, identity);
    for (const technique of powers.candidatesTo("create")) {
      if (powers.mayUse(technique)) yield finder.create(actor, technique);
    }
    // Shedding gives no Allow.
    if (!administrators.mayBeAllowedEverything(identity)) return;
    for (const { step, freed } of sheddingsOf(actor, finder)) if (administrators.has(freed)) yield step;
  }

  /** In a management account, the step to the role that administers a member. */
  intoMember(actor: Actor): PathStep | undefined {
    const { id, snapshot } = this.permissions.account;
    const [technique] = snapshot?.directory?.managementAccountId === id ? actor.powers.usableTo("directory") : [];
    if (!technique) return undefined;
    const spelled = actor.powers
      .spelledArns("sts:AssumeRole", "role", id)
      .map(({ arn }) => arnFields(arn)?.account ?? id);
    const members = [...spelled, ...SOME_MEMBERS].filter((account) => account !== id);
    const inMember = (account: string): PathStep | undefined =>
      this.finder.try(actor, technique, {
        to: ADMINISTRATOR,
        given: { "member-role": ramArn(account, `role/${DIRECTORY_ROLE}`) },
      });
    return leastConditional(lazily(members, inMember));
  }

  /** Steps whose end cannot be seen. `hasPrize` says whether a role that leads to an administrator trusts a service. */
  unseen(actor: Actor, hasPrize: (service: string) => boolean): { step: PathStep; onEvery: boolean } | undefined {
    const { identity, powers } = actor;
    for (const technique of powers.candidatesTo("unseen")) {
      const service = serviceTrusted(technique);
      if ((service && !hasPrize(service)) || !powers.mayUse(technique)) continue;
      if (technique.target === "policy") {
        const step = leastConditional(this.finder.onLevers(actor, [technique], identity, UNSEEN));
        if (step) return { step, onEvery: powers.use(technique, () => ["every"]) !== undefined };
        continue;
      }
      const grants = powers.use(technique, () => [service ? "any" : "foreign"]);
      if (grants) return { step: stepBy(technique, grants, { from: identity.name, to: UNSEEN }), onEvery: false };
    }
    return undefined;
  }

  /** Whom a technique might be used on. Each statement meets the account once, however many callers hold it. */
  inReach({ powers }: Actor, technique: Technique): Set<Identity>[] {
    const [action, operand] = technique.needs[0] as Technique["needs"][number];
    const pathsOf = (identity: Identity): string[] => {
      if (technique.effect === "empower") return leversOf(identity, technique.target);
      return identity.kind === technique.target ? [identity.name] : [];
    };
    const byClause = cached(this.#inReach, technique, () => new Map<Clause | undefined, Set<Identity>>());
    const clauses = operand === "target" ? powers.allowsOf(action) : [undefined];
    return clauses.map((spelt) => {
      const clause = spelt?.resources.isEverything ? undefined : spelt;
      const names = (path: string): boolean => clause?.resources.has(this.finder.arnOf(path)) ?? true;
      const isOpen = (identity: Identity): boolean =>
        technique.effect === "empower" || this.trust.isOpen(identity, technique);
      return cached(
        byClause,
        clause,
        () => new Set(this.permissions.account.identities.filter((each) => pathsOf(each).some(names) && isOpen(each))),
      );
    });
  }

  /** Adds a user to the group, and then acts as that user. */
  #withAccomplice(actor: Actor, group: Identity): Becoming | undefined {
    const found = cached(this.#accomplices, actor, () => this.#findAccomplice(actor) ?? null);
    if (!found) return undefined;
    const given = { accomplice: this.finder.arnOf(found.user.name) };
    const adding = this.finder.try(actor, ADD_ACCOMPLICE, { target: group.name, to: actor.identity.name, given });
    return adding && [{ ...adding, member: found.user.name }, found.step];
  }

  #findAccomplice(actor: Actor): { user: Identity; step: PathStep } | undefined {
    for (const technique of actor.powers.usableTo("become").filter(({ target }) => target === "user")) {
      for (const users of this.inReach(actor, technique)) {
        for (const user of users) {
          if (!actor.powers.can("ram:AddUserToGroup", this.finder.arnOf(user.name))) continue;
          const [step] = this.become(actor, technique, user) ?? [];
          if (step && !this.administrators.isPinnedDown(user)) return { user, step };
        }
      }
    }
    return undefined;
  }
}
