import type { Door } from "../../access/doors.js";
import { ASSUME_ROLE } from "../../access/trust/trust.js";
import type { Identity } from "../../account/account.js";
import { withPolicy } from "../../account/holdings.js";
import { isCloudSsoRole } from "../../account/made-by.js";
import { trustedPrincipals } from "../../account/principals.js";
import { servicesOf } from "../../catalog/expand.js";
import { lazily } from "../../collections/lazily.js";
import type { Step } from "../../formats/finding.js";
import type { Gap } from "../../formats/report.js";
import { withDefaults } from "../../formats/settings.js";
import type { Snapshot } from "../../formats/snapshot.js";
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
import { CURRENT_TIME, contextValue, type RequestInput } from "../../policy/request.js";
import type { AllowFinder } from "../allow-finder.js";
import { documentsOf, gapsAbout, type NotHeld, notHeldBy, testsIn } from "../blind-spots.js";
import type { SnapshotAge } from "../known-accounts.js";
import { KnownAccounts } from "../known-accounts.js";
import { type Question, readContext } from "../question.js";
import type { Via } from "../via.js";
import { WARNINGS } from "../warnings.js";
import type { Holders } from "./holders.js";
import { holdersIn, meaningIn } from "./holders.js";
import { findOutsiders, type OutsiderAccess } from "./outsiders.js";
import { createTogether, peopleWithAPath } from "./people.js";

export interface WhoCan {
  /** Those who have the right themselves. */
  principals: { name: string; via: Via[] }[];
  /** Those who can become one of them, CloudSSO's people included, or give themselves the right. */
  indirect: { name: string; path: Step[] }[];
  /** Those who may be able to, by a last step whose end the snapshot does not show. */
  unseen: { name: string; path: Step[] }[];
  outsiders: OutsiderAccess[];
  /** Whether it is certain that the snapshot shows nobody: nothing was unread or undecided, and the request can exist. */
  nobody: boolean;
  notHeld: NotHeld[];
  warnings: string[];
  /** With gaps, the lists may be short of someone. */
  gaps: Gap[];
  snapshots: SnapshotAge[];
}

export interface WhoCanQuestion extends Question {
  /** An action, or a pattern that means any of those it matches. */
  action: string;
  /** An ARN, a pattern of ARNs, `oss://BUCKET` or `oss://BUCKET/KEY`. Default: any resource. */
  resource?: string;
  /** Keys that are left out take whichever value lets a request through. */
  context?: RequestInput["context"];
}

/** Everyone who can make some request of a kind, directly or not. */
export function whoCan(snapshots: Snapshot | Snapshot[], question: WhoCanQuestion): WhoCan {
  const settings = withDefaults(question.settings);
  const { language } = settings;
  const known = new KnownAccounts(snapshots);
  const { action } = question;
  const resource = question.resource || "*";
  const context = readContext(question.context, testsIn(known.accounts.flatMap(documentsOf)));
  const owner = known.ownerOf(resource);
  const time = timeOf(context) ?? question.time ?? known.collectedAt;
  const permissions = known.permissions(settings, time, owner && known.links.upstreamOf(owner.id));

  // A resource that is one account's means the same to all. Any other question is put to each account about its own.
  const typed = { action, resource, context, language };
  const ownersPermissions = permissions.get(owner?.id ?? "");
  const common = ownersPermissions && meaningIn(ownersPermissions, typed);
  const byAccount = new Map(
    [...permissions].map(([id, each]) => [id, holdersIn(each, common ?? meaningIn(each, typed), context)]),
  );
  const everywhere = [...byAccount.values()];
  const owners = everywhere.filter(({ meaning, finder }) => meaning.owner === finder.permissions.account);
  const finderOf = ({ accountId }: Identity): AllowFinder => (byAccount.get(accountId) as Holders).finder;
  const holders = new Map(everywhere.flatMap(({ via }) => [...via]));
  const buckets = owners.flatMap(({ meaning }) => meaning.buckets ?? []);
  const assumed = owners.flatMap(({ finder }) => finder.roles);

  const graph = new Graph(
    [...permissions.values()],
    buckets.length > 0 ? [...TECHNIQUES, ...BUCKET_TECHNIQUES] : TECHNIQUES,
  );
  const inWords = createPathWriter((step) => stepInWords(step, language), known.isSeveral);
  const goal = goalOf(finderOf, graph, owners);
  const inOrder = (paths: Map<Identity, Path>, also = new Map<Identity, unknown>()): Map<Identity, Step[]> =>
    new Map(
      known.accounts
        .flatMap(({ identities }) => identities.filter((each) => paths.has(each) || also.has(each)))
        .map((each) => [each, paths.has(each) ? inWords(paths.get(each) as Path) : []]),
    );
  // A role that can neither take a step nor has the right is no reason to search the accounts that it admits.
  const isOfUse = ({ role, bucket }: Door): boolean =>
    role
      ? holders.has(role) || assumed.includes(role) || graph.steps.actorOf(role).techniques.size > 0
      : buckets.includes(bucket);
  const hopeful = owner && known.links.upstreamOf(owner.id, isOfUse);
  const callers = graph.callers.filter(({ accountId }) => hopeful?.has(accountId) ?? true);
  const steps = inOrder(graph.pathsTo(goal, callers), holders);
  const roles = new Map([...steps].filter(([{ kind }]) => kind === "role"));
  const outsiders = findOutsiders({ known, byAccount, roles, assumed, context });

  // A role of another account matters here only if that account can get back in.
  const mayComeBack = outsiders.some(({ name }) => !name.includes("-provider/"));
  const accountsOnAPath = new Set([...steps.keys()].map(({ accountId }) => accountId));
  const counts = ({ technique, outcome, actor }: GraphStep<Departure>): boolean => {
    if (outcome.mayReach) return true;
    if (technique.effect === "unseen" && technique.target === "role") return mayComeBack;
    // A text that cannot be seen may allow anything, except what is denied from outside.
    return (
      accountsOnAPath.has(actor.accountId) || finderOf(actor).has(withPolicy({ ...actor, holdings: [] }, EVERYTHING))
    );
  };
  const others = callers.filter((each) => !steps.has(each));
  const unseen = inOrder(graph.pathsToUnseen([...roles.keys()], counts, others));

  const together = createTogether(graph, goal, known.cloudSso ? others.filter(isCloudSsoRole) : [], inWords);
  const people = peopleWithAPath(known, { steps, together }, language);
  const certain = new Set(people.map(({ name }) => name));
  const named = (paths: [Identity, Step[]][]): WhoCan["indirect"] =>
    paths.map(([identity, path]) => ({ name: known.nameOf(identity), path }));

  const gaps = [
    ...everywhere.flatMap(({ finder: { permissions: each }, meaning }) =>
      known.gapsInWords(
        each.account.id,
        gapsAbout(each, meaning.owner === each.account ? meaning.buckets : undefined),
        language,
      ),
    ),
    ...known.gapsAboutPeople(language),
  ];
  const asksForOwnRole = action.toLowerCase() === ASSUME_ROLE.key && resource.includes(`:${owner?.id}:role/`);
  const hidesPeople = known.isSeveral && !known.cloudSso && [...roles.keys()].some(isCloudSsoRole);
  const storage = owners.some(({ meaning }) => meaning.buckets);
  const about = {
    storage,
    others:
      servicesOf(action).some((service) => !["oss", "ram", "sts"].includes(service)) && !resource.startsWith("oss://"),
    roles: [...roles.keys()].some(runsCode),
  };
  return {
    principals: [...holders].map(([identity, via]) => ({ name: known.nameOf(identity), via })),
    indirect: [...people, ...named([...steps].filter(([identity]) => !holders.has(identity)))],
    unseen: [
      ...peopleWithAPath(known, { steps: unseen }, language).filter(({ name }) => !certain.has(name)),
      ...named([...unseen]),
    ],
    outsiders,
    nobody:
      steps.size + people.length + unseen.size + outsiders.length + gaps.length === 0 &&
      !owners.some(({ meaning }) => meaning.cannotExist),
    notHeld: [...new Set(owners.flatMap(({ meaning }) => notHeldBy(meaning.owner, about)))],
    warnings: [
      ...new Set(owners.flatMap(({ meaning }) => meaning.warnings)),
      ...(asksForOwnRole && assumed.length === 0 ? [WARNINGS[language].noSuchRole(resource)] : []),
      ...(hidesPeople ? [WARNINGS[language].peopleUnknown] : []),
    ],
    gaps,
    snapshots: known.ages,
  };
}

function runsCode({ trust, serviceLinked }: Identity): boolean {
  return !serviceLinked && trustedPrincipals(trust?.parsed).some(({ type }) => type === "Service");
}

function goalOf(finderOf: (identity: Identity) => AllowFinder, graph: Graph, owners: Holders[]): Goal {
  /** Whoever rewrites a role's trust can assume it, if only from an account of their own. */
  const rewriting = (actor: Identity, current: Identity): GraphStep | undefined => {
    const assumable = finderOf(actor).roles.filter((role) => !role.serviceLinked && role.accountId === actor.accountId);
    if (assumable.length === 0 || !graph.steps.actorOf(current).mayUse(REWRITE_TRUST)) return undefined;
    const moves = lazily(assumable, (identity) =>
      graph.steps.take({ technique: REWRITE_TRUST, actor, outcome: { effect: "become", identity } }, current),
    );
    return leastConditional(moves);
  };
  return {
    buckets: owners.flatMap(({ meaning }) => meaning.buckets ?? []),
    concerns: (clause) => owners.some(({ meaning }) => mayTouch(clause, meaning.requests.clause)),
    arrivalOf(identity, state) {
      const current = state.current(identity);
      return finderOf(identity).has(current) ? { conditions: [] } : arrivalBy(rewriting(identity, current));
    },
  };
}

/** A question about a time that is past is asked as of then. */
function timeOf(context: RequestInput["context"]): string | undefined {
  const times = [contextValue(context, CURRENT_TIME, CURRENT_TIME) ?? []].flat().map(Date.parse);
  const day = 86_400_000;
  // A day earlier, since a time without a zone is UTC to a policy and local to Date.
  return times.length > 0 && !times.some(Number.isNaN) ? new Date(Math.min(...times) - day).toISOString() : undefined;
}
