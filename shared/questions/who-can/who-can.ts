import { Permissions } from "../../access/permissions.js";
import { ASSUME_ROLE } from "../../access/trust/trust.js";
import { type Bucket, type Identity, standIn } from "../../account/account.js";
import { readAccount } from "../../account/from-snapshot.js";
import { withPolicy } from "../../account/holdings.js";
import { trustedPrincipals } from "../../account/principals.js";
import { type Action, servicesOf } from "../../catalog/expand.js";
import { lazily } from "../../collections/lazily.js";
import type { Step } from "../../formats/finding.js";
import type { Gap } from "../../formats/report.js";
import { withDefaults } from "../../formats/settings.js";
import type { Snapshot } from "../../formats/snapshot.js";
import { gapsInWords } from "../../formats/words/gaps.js";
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
import { AllowFinder } from "../allow-finder.js";
import { documentsOf, gapsAbout, type NotHeld, notHeldBy, testsIn } from "../blind-spots.js";
import { type Question, QuestionError, readContext } from "../question.js";
import type { RequestPatterns } from "../requests.js";
import { clauseFor, Requests } from "../requests.js";
import { Describer, type Via, withoutRepeats } from "../via.js";
import { unseenResourceWarnings, WARNINGS } from "../warnings.js";
import { readAsked } from "./asked.js";
import { findOutsiders, type OutsiderAccess } from "./outsiders.js";

export interface WhoCan {
  /** Those who have the right themselves. */
  principals: { name: string; via: Via[] }[];
  /** Those who can become one of them, or give themselves the right. */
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
export function whoCan(snapshot: Snapshot, question: WhoCanQuestion): WhoCan {
  const settings = withDefaults(question.settings);
  const { language } = settings;
  const account = readAccount(snapshot);
  const { action } = question;
  const resource = question.resource || "*";
  const { warnings, cannotExist, ...patterns } = readAsked(action, resource, account, language);
  const context = readContext(question.context, testsIn(documentsOf(account)));
  const permissions = new Permissions(account, settings, timeOf(context) ?? question.time ?? snapshot.collectedAt);
  const requests = new Requests({ ...patterns, context });
  if (!cannotExist && !matchesAnything(requests, permissions)) {
    throw new QuestionError(`no request can be ${action} on ${resource}: the action does not go with such a resource`);
  }

  const finder = new AllowFinder(permissions, requests);
  const describer = new Describer(finder, context);
  const holders = new Map<Identity, Via[]>();
  for (const identity of account.identities) {
    const via = permissions.attempt(undefined, identity.name, () =>
      [...finder.of(identity)].flatMap((matched) => describer.viaFor(identity, matched)),
    );
    if (via?.length) holders.set(identity, withoutRepeats(via));
  }

  const buckets = bucketsAmong(requests, permissions);
  const graph = new Graph([permissions], buckets?.length ? [...TECHNIQUES, ...BUCKET_TECHNIQUES] : TECHNIQUES);
  const inWords = createPathWriter((step) => stepInWords(step, language));
  const paths = graph.pathsTo(goalOf(finder, graph, buckets));
  const steps = new Map<Identity, Step[]>();
  for (const identity of account.identities) {
    const path = paths.get(identity);
    if (path || holders.has(identity)) steps.set(identity, path ? inWords(path) : []);
  }

  const roles = new Map([...steps].filter(([{ kind }]) => kind === "role"));
  const assumed = finder.roles;
  const outsiders = findOutsiders({ buckets: buckets ?? [], roles, assumed, context }, finder, describer);
  if (action.toLowerCase() === ASSUME_ROLE.key && assumed.length === 0 && resource.includes(`:${account.id}:role/`)) {
    warnings.push(WARNINGS[language].noSuchRole(resource));
  }

  warnings.push(...unseenResourceWarnings({ action, resource: firstArn(patterns) }, permissions, language));
  // A role of another account matters here only if that account can get back in.
  const mayComeBack = outsiders.some(({ name }) => !name.includes("-provider/"));
  const counts = ({ technique, outcome, actor }: GraphStep<Departure>): boolean => {
    if (outcome.mayReach) return true;
    if (technique.effect === "unseen" && technique.target === "role") return mayComeBack;
    // A text that cannot be seen may allow anything, except what is denied from outside.
    return steps.size > 0 || finder.has(withPolicy({ ...actor, holdings: [] }, EVERYTHING));
  };
  const unseen = graph.pathsToUnseen(
    [...roles.keys()],
    counts,
    graph.callers.filter((each) => !steps.has(each)),
  );
  const gaps = gapsInWords(gapsAbout(permissions, buckets), language);
  const services = servicesOf(action);
  const runsCode = ({ trust, serviceLinked }: Identity): boolean =>
    !serviceLinked && trustedPrincipals(trust?.parsed).some(({ type }) => type === "Service");
  return {
    principals: [...holders].map(([{ name }, via]) => ({ name, via })),
    indirect: [...steps].filter(([identity]) => !holders.has(identity)).map(([{ name }, path]) => ({ name, path })),
    unseen: graph.callers.flatMap((each) =>
      unseen.has(each) ? { name: each.name, path: inWords(unseen.get(each) as Path) } : [],
    ),
    outsiders,
    nobody: steps.size + unseen.size + outsiders.length + gaps.length === 0 && !cannotExist,
    notHeld: notHeldBy(account, {
      storage: buckets !== undefined,
      others: services.some((service) => !["oss", "ram", "sts"].includes(service)) && !resource.startsWith("oss://"),
      roles: [...roles.keys()].some(runsCode),
    }),
    warnings,
    gaps,
  };
}

function goalOf(finder: AllowFinder, graph: Graph, buckets: Bucket[] | undefined): Goal {
  const assumable = finder.roles.filter(({ serviceLinked }) => !serviceLinked);
  /** Whoever rewrites a role's trust can assume it, if only from an account of their own. */
  const rewriting = (actor: Identity, current: Identity): GraphStep | undefined => {
    if (!graph.steps.actorOf(current).mayUse(REWRITE_TRUST)) return undefined;
    const moves = lazily(assumable, (identity) =>
      graph.steps.take({ technique: REWRITE_TRUST, actor, outcome: { effect: "become", identity } }, current),
    );
    return leastConditional(moves);
  };
  return {
    buckets,
    concerns: (clause) => mayTouch(clause, finder.requests.clause),
    arrivalOf(identity, state) {
      const current = state.current(identity);
      return finder.has(current) ? { conditions: [] } : arrivalBy(rewriting(identity, current));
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

function matchesAnything(requests: Requests, permissions: Permissions): boolean {
  const access = permissions
    .of(standIn(permissions.account.id, []))
    .with({ allows: [clauseFor("Allow", ["*"], ["*"])], denies: [] });
  return !requests.grants(access, (action) => requests.includes(action)).next().done;
}

/** The buckets on which some of the requests are made; undefined when none is a request to OSS. */
function bucketsAmong(requests: Requests, permissions: Permissions): Bucket[] | undefined {
  const wanted = (action: Action): boolean => action.service === "oss" && requests.includes(action);
  const reaches = (...paths: string[]): boolean => {
    const allow = clauseFor(
      "Allow",
      ["oss:*"],
      paths.map((path) => `acs:oss:*:*:${path}`),
    );
    return !requests
      .grants(permissions.of(standIn(permissions.account.id, [])).with({ allows: [allow], denies: [] }), wanted)
      .next().done;
  };
  return reaches("*")
    ? (permissions.account.buckets ?? []).filter(({ name }) => reaches(name, `${name}/*`))
    : undefined;
}

function firstArn({ resources }: Pick<RequestPatterns, "resources">): string {
  return (Array.isArray(resources) ? resources[0] : resources?.arn) ?? "*";
}
