import { Access } from "../access/access.js";
import { allowsEverything, isWidest } from "../access/allows-everything.js";
import { probeOf } from "../access/probes.js";
import type { AccountPolicy, Identity } from "../account/account.js";
import { knownText } from "../account/document.js";
import { asMemberOf, withEverything } from "../account/holdings.js";
import { actionNamed } from "../catalog/expand.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import { type Clause, clausesOf, clausesWith } from "../policy/clause.js";
import { EVERYTHING, isUnlimitedAllow } from "../policy/everything.js";
import { UNNAMED } from "../policy/glob.js";
import { conditionsOf, leastConditional, type StepCondition } from "./conditions.js";
import { ADMINISTRATOR } from "./path.js";
import { sheddingsOf } from "./sheddings.js";
import type { StepFinder } from "./step-finder.js";
import { TECHNIQUES } from "./techniques.js";

/** The actions by which someone who is allowed everything could get out from under their Denies. */
const WAYS_OUT = TECHNIQUES.filter(
  ({ id, effect }) =>
    !["unseen", "directory"].includes(effect) && !["attach-policy", "join-group", "add-to-group"].includes(id),
).map(({ needs }) => needs.map(([name]) => actionNamed(name)));

/** Who is an administrator. Only an identity's own policies count: guards from outside block steps, and unmake nobody. */
export class Administrators {
  readonly #known = new Map<Identity, boolean>();
  readonly #widest = new Map<AccountPolicy, boolean>();
  readonly #byClauses = new Trie<boolean>();
  readonly #pinned = new Map<Clause[], boolean>();

  constructor(private readonly finder: StepFinder) {}

  /** Allowed everything, or would be without Denies that it can itself remove. */
  has(identity: Identity): boolean {
    return this.#known.get(identity) ?? cached(this.#known, identity, () => this.#is(identity));
  }

  /** False when it would be no administrator even without its Denies. */
  mayBeAllowedEverything(identity: Identity): boolean {
    return Boolean(identity.lastKnownGroups?.length) || this.#holdsWidest(identity);
  }

  #is(identity: Identity): boolean {
    if (!this.mayBeAllowedEverything(identity)) return false;
    // An administrator whose group was not read tonight has not begun to escalate.
    const ask = (): boolean =>
      this.#canShedAll((identity.lastKnownGroups ?? []).reduce((user, group) => asMemberOf(group, user), identity));
    return this.finder.permissions.attempt("privilege-escalation", identity.name, ask) ?? false;
  }

  /** What an administrator's own requests have to meet, such as MFA, which whoever becomes it has to meet too. */
  conditionsOn(administrator: Identity): StepCondition[] {
    const grants = this.finder.permissions.own(administrator).grantsOf(probeOf(UNNAMED), { resources: "every" });
    return leastConditional(grants.map((grant) => ({ conditions: conditionsOf(grant, true) })))?.conditions ?? [];
  }

  /** Whether its Allows leave nothing out, whatever its Denies. */
  isAllowedEverything(identity: Identity): boolean {
    return this.#holdsWidest(identity) && this.#isUnlimited(this.finder.permissions.own(identity).with({ denies: [] }));
  }

  /** A cheap test that rules nearly everyone out. */
  #holdsWidest({ holdings }: Identity): boolean {
    const { reasoner } = this.finder.permissions;
    const find = (policy: AccountPolicy): boolean =>
      cached(this.#widest, policy, () =>
        clausesWith("Allow", knownText(policy)).some((allow) => isWidest(allow, reasoner)),
      );
    return holdings.some(({ policy }) => this.#widest.get(policy) ?? find(policy));
  }

  /** Whether an identity's Denies would hold it back for good, even if it were allowed everything. */
  isPinnedDown(identity: Identity): boolean {
    const { permissions } = this.finder;
    // It turns on the guards alone, and identities under the same guards share one list of them.
    const denies = permissions.guards.on(identity, null);
    return cached(this.#pinned, denies, () => {
      const own = denies.filter((deny) => !permissions.guards.of(identity).control.includes(deny));
      const access = new Access(permissions.reasoner, clausesOf(EVERYTHING), denies);
      if (own.length === 0 || this.#isUnlimited(access.with({ denies: own }))) return false;
      return !WAYS_OUT.some((actions) => actions.every((action) => access.grantsOf(action).length > 0));
    });
  }

  #canShedAll(identity: Identity): boolean {
    const { finder } = this;
    const access = finder.permissions.own(identity);
    if (!this.#isUnlimited(access.with({ denies: [] }))) return false;
    if (this.#isUnlimited(access)) return true;
    const actor = finder.actor(identity, [access]);
    // Detaching a guard may take Allows with it, which is no loss to one who can attach others first.
    const attaching = actor.powers.candidatesTo("empower").filter(({ id }) => id === "attach-policy");
    const refills = (): boolean =>
      !finder.onLevers(actor, attaching, { ...identity, groups: [] }, ADMINISTRATOR).next().done;
    const freed = sheddingsOf(actor, finder).map((shedding) => shedding.freed);
    const next =
      freed.findLast((each) => this.isAllowedEverything(each)) ?? (freed[0] && refills() && withEverything(freed[0]));
    return next ? this.#canShedAll(next) : false;
  }

  #isUnlimited(access: Access): boolean {
    // Beside an Allow with no limit at all, the others add nothing.
    const unlimited = access.allows.find(isUnlimitedAllow);
    if (unlimited && access.denies.length === 0) return true;
    const allows = unlimited ? [unlimited] : access.allows;
    // Copies of a statement share their list of actions, and no other clause has it.
    const node = [...allows, ...access.denies].reduce((at, clause) => at.at(clause.statement), this.#byClauses);
    node.value ??= allowsEverything(access.with({ allows }));
    return node.value;
  }
}
