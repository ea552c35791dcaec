import type { Door } from "../../access/doors.js";
import type { Identity } from "../../account/account.js";
import { withPolicy } from "../../account/holdings.js";
import { isCloudSsoRole } from "../../account/made-by.js";
import { lazily } from "../../collections/lazily.js";
import type { Step } from "../../formats/finding.js";
import { stepInWords } from "../../formats/words/steps.js";
import { leastConditional } from "../../graph/conditions.js";
import { createPathWriter } from "../../graph/evidence.js";
import type { Goal } from "../../graph/goal.js";
import { arrivalBy } from "../../graph/goal.js";
import { Graph } from "../../graph/graph.js";
import type { Path } from "../../graph/path.js";
import type { Departure, Step as GraphStep } from "../../graph/steps.js";
import { BUCKET_TECHNIQUES, REWRITE_TRUST, TECHNIQUES } from "../../graph/techniques.js";
import { mayTouch } from "../../policy/clause.js";
import { EVERYTHING } from "../../policy/everything.js";
import type { Inquiry } from "./inquiry.js";
import type { NamedPath } from "./people.js";
import { createTogether, peopleWithAPath } from "./people.js";

/** Finds those who can come to the right that a question asks about. */
export class Indirect {
  /** The steps of everyone who gets there; none for one who has the right. */
  readonly steps: Map<Identity, Step[]>;
  readonly roles: Map<Identity, Step[]>;
  readonly #graph: Graph;
  readonly #goal: Goal;
  readonly #inWords: (path: Path) => Step[];
  /** The users and roles that have no path of their own. */
  readonly #others: Identity[];

  constructor(private readonly inquiry: Inquiry) {
    const { known, byAccount, buckets, owner, holders, typed } = inquiry;
    const accounts = [...byAccount.values()].map(({ finder }) => finder.permissions);
    this.#graph = new Graph(accounts, buckets.length > 0 ? [...TECHNIQUES, ...BUCKET_TECHNIQUES] : TECHNIQUES);
    this.#goal = goalOf(inquiry, this.#graph);
    this.#inWords = createPathWriter((step) => stepInWords(step, typed.language), known.isSeveral);

    const hopeful = owner && known.links.upstreamOf(owner.id, (door) => this.#isOfUse(door));
    const callers = this.#graph.callers.filter(({ accountId }) => hopeful?.has(accountId) ?? true);
    this.steps = this.#inOrder(this.#graph.pathsTo(this.#goal, callers), (identity) => holders.has(identity));
    this.roles = new Map([...this.steps].filter(([{ kind }]) => kind === "role"));
    this.#others = callers.filter((each) => !this.steps.has(each));
  }

  people(): NamedPath[] {
    const { known, typed } = this.inquiry;
    const roles = known.cloudSso ? this.#others.filter(isCloudSsoRole) : [];
    const together = createTogether(this.#graph, this.#goal, roles, this.#inWords);
    return peopleWithAPath(known, { steps: this.steps, together }, typed.language);
  }

  /** Paths whose last step has an end that cannot be seen. An unknown account matters only if it `mayComeBack`. */
  unseen(mayComeBack: boolean): Map<Identity, Step[]> {
    const accountsOnAPath = new Set([...this.steps.keys()].map(({ accountId }) => accountId));
    const counts = ({ technique, outcome, actor }: GraphStep<Departure>): boolean => {
      if (outcome.mayReach) return true;
      if (technique.effect === "unseen" && technique.target === "role") return mayComeBack;
      // A text that cannot be seen may allow anything, except what is denied from outside.
      return (
        accountsOnAPath.has(actor.accountId) ||
        this.inquiry.in(actor).finder.has(withPolicy({ ...actor, holdings: [] }, EVERYTHING))
      );
    };
    return this.#inOrder(this.#graph.pathsToUnseen([...this.roles.keys()], counts, this.#others), () => false);
  }

  /** A role that can neither take a step nor has the right is no reason to search the accounts that it admits. */
  #isOfUse({ role, bucket }: Door): boolean {
    const { holders, assumed, buckets } = this.inquiry;
    if (!role) return buckets.includes(bucket);
    return holders.has(role) || assumed.includes(role) || this.#graph.steps.actorOf(role).techniques.size > 0;
  }

  #inOrder(paths: Map<Identity, Path>, needsNoPath: (identity: Identity) => boolean): Map<Identity, Step[]> {
    const listed = this.inquiry.known.accounts.flatMap(({ identities }) =>
      identities.filter((each) => paths.has(each) || needsNoPath(each)),
    );
    return new Map(listed.map((each) => [each, paths.has(each) ? this.#inWords(paths.get(each) as Path) : []]));
  }
}

function goalOf(inquiry: Inquiry, graph: Graph): Goal {
  const { owners, buckets } = inquiry;
  /** Whoever rewrites a role's trust can assume it, if only from an account of their own. */
  const rewriting = (actor: Identity, current: Identity): GraphStep | undefined => {
    const { roles } = inquiry.in(actor).finder;
    if (roles.length === 0 || !graph.steps.actorOf(current).mayUse(REWRITE_TRUST)) return undefined;
    const assumable = roles.filter((role) => !role.serviceLinked && role.accountId === actor.accountId);
    const moves = lazily(assumable, (identity) =>
      graph.steps.take({ technique: REWRITE_TRUST, actor, outcome: { effect: "become", identity } }, current),
    );
    return leastConditional(moves);
  };
  return {
    buckets,
    concerns: (clause) => owners.some(({ meaning }) => mayTouch(clause, meaning.requests.clause)),
    arrivalOf(identity, state) {
      const current = state.current(identity);
      return inquiry.in(identity).finder.has(current) ? { conditions: [] } : arrivalBy(rewriting(identity, current));
    },
  };
}
