import type { Access } from "../access/access.js";
import { allowsEverything, isWidest } from "../access/allows-everything.js";
import type { Permissions } from "../access/permissions.js";
import { probeOf } from "../access/probes.js";
import type { AccountPolicy, Identity } from "../account/account.js";
import { knownText } from "../account/document.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import { newBudget } from "../policy/budget.js";
import type { Clause } from "../policy/clause.js";
import { clausesWith, coversAction } from "../policy/clause.js";
import { isUnlimitedAllow } from "../policy/everything.js";
import { UNNAMED } from "../policy/glob.js";
import type { PatternList, Token } from "../policy/policy.js";
import type { StepCondition } from "./conditions.js";
import { conditionsOf, leastConditional } from "./conditions.js";
import { Search } from "./search.js";
import type { State } from "./state.js";
import { Steps } from "./steps.js";
import type { Targets } from "./targets.js";
import { TECHNIQUES } from "./techniques.js";

/** What someone whose Allows cover everything may do to itself to be rid of its Denies. */
const SELF_HELP = TECHNIQUES.filter(({ id }) =>
  ["attach-policy", "rewrite-policy", "detach-guard", "leave-group"].includes(id),
);

/** Who is an administrator. Only an identity's own policies count: a control policy can block a step, and unmakes nobody. */
export class Administrators {
  readonly #steps: Steps;
  readonly #search: Search;
  readonly #known = new Map<Identity, boolean>();
  readonly #widest = new Map<AccountPolicy, boolean>();
  readonly #unlimited = new Trie<boolean>();
  /** Tells the Allows that could complete an Allow of all but some actions or resources. */
  readonly #fillsAHole: (allow: Clause) => boolean;

  constructor(accounts: readonly Permissions[], targets: Targets) {
    this.#steps = new Steps(accounts, SELF_HELP, true);
    this.#search = new Search(this.#steps, targets, {
      arrivalOf: (identity, state) =>
        this.#isUnlimited(this.#own(state.current(identity))) ? { conditions: [] } : undefined,
      concerns: (clause) => this.concerns(clause),
    });
    this.#fillsAHole = createHoleTest(accounts, targets);
  }

  /** Allowed everything, or would be without Denies that it can itself remove. May throw `Undecided`. */
  has(identity: Identity, state: State): boolean {
    const current = state.current(identity);
    if (!this.#holdsWidest(current)) return false;
    return cached(this.#known, current, () => {
      const access = this.#own(current);
      if (!this.#isUnlimited(access.with({ denies: [] }))) return false;
      // Where no Deny can stop a step, every other Deny can be shed, and that takes no search.
      const actors = this.#steps.actorsIn(identity.accountId);
      if (this.#isUnlimited(access.with({ denies: access.denies.filter((deny) => actors.servesAStep(deny)) })))
        return true;
      const limits = { techniques: SELF_HELP, conditions: Number.POSITIVE_INFINITY, budget: newBudget() };
      return this.#search.planFrom(state.copy([identity]), limits) !== undefined;
    });
  }

  /** What an administrator's own requests have to meet, such as MFA, which whoever becomes it has to meet too. */
  conditionsOn(administrator: Identity): StepCondition[] {
    const grants = this.#own(administrator).grantsOf(probeOf(UNNAMED), { resources: "every" });
    return leastConditional(grants.map((grant) => ({ conditions: conditionsOf(grant, true) })))?.conditions ?? [];
  }

  /** Whether a statement could help to make an administrator, or keep someone from being one. */
  concerns(clause: Clause): boolean {
    return clause.effect === "Deny" || this.#fillsAHole(clause);
  }

  #own(identity: Identity): Access {
    return this.#steps.permissionsOf(identity).own(identity);
  }

  /** A cheap test that rules nearly everyone out. */
  #holdsWidest(identity: Identity): boolean {
    const { reasoner } = this.#steps.permissionsOf(identity);
    return identity.holdings.some(({ policy }) =>
      cached(this.#widest, policy, () =>
        clausesWith("Allow", knownText(policy)).some((allow) => isWidest(allow, reasoner)),
      ),
    );
  }

  #isUnlimited(access: Access): boolean {
    // Beside an Allow with no limit at all, the others add nothing.
    const unlimited = access.allows.find(isUnlimitedAllow);
    if (unlimited && access.denies.length === 0) return true;
    const allows = unlimited ? [unlimited] : access.allows;
    const statements = [...allows, ...access.denies].map(({ statement }) => statement);
    return this.#unlimited
      .at(access.reasoner)
      .along(statements)
      .remember(() => allowsEverything(access.with({ allows })));
  }
}

/** Everything is covered only by an Allow of nearly everything, and by those that cover what such an Allow leaves out. */
function createHoleTest(accounts: readonly Permissions[], targets: Targets): (allow: Clause) => boolean {
  const example = ({ text }: Token): string => text.replace(/[*?]/g, UNNAMED);
  const leftOut = (list: PatternList): string[] => (list.negated ? list.patterns.map(example) : []);
  let holes: { actions: string[]; arns: string[] } | undefined;
  const isWidestIn = (allow: Clause): boolean => accounts.some(({ reasoner }) => isWidest(allow, reasoner));
  return (allow) => {
    if (!holes) {
      const policies = accounts.flatMap(({ account }) => targets.policies(account.id));
      const statements = policies
        .flatMap(({ parsed }) => clausesWith("Allow", parsed).filter(isWidestIn))
        .map(({ statement }) => statement);
      const all = (element: "actions" | "resources"): string[] => [
        ...new Set(statements.flatMap((each) => leftOut(each[element]))),
      ];
      holes = { actions: all("actions"), arns: all("resources") };
    }
    return (
      isWidestIn(allow) ||
      holes.actions.some((action) => coversAction(allow, action)) ||
      holes.arns.some((arn) => allow.resources.has(arn))
    );
  };
}
