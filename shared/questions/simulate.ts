import { accountIdOfFiles } from "../access/arns.js";
import { decide, type Ruling, roleAssumed } from "../access/decide.js";
import { Permissions } from "../access/permissions.js";
import type { Account, Bucket, Identity } from "../account/account.js";
import { findDocumentOf } from "../account/document.js";
import type { NamedPolicy } from "../account/from-files.js";
import { accountOfFiles } from "../account/from-files.js";
import type { Gap } from "../formats/report.js";
import { withDefaults } from "../formats/settings.js";
import type { Snapshot } from "../formats/snapshot.js";
import { gapsInWords, type OpenGap } from "../formats/words/gaps.js";
import { clausesOf } from "../policy/clause.js";
import type { CitedStatement, NearMiss } from "../policy/explain.js";
import type { Effect, Policy } from "../policy/policy.js";
import type { Decision, RequestInput } from "../policy/request.js";
import { arnFields } from "../policy/string-set.js";
import { gapsAbout, testsIn } from "./blind-spots.js";
import type { SnapshotAge } from "./known-accounts.js";
import { KnownAccounts } from "./known-accounts.js";
import { type Question, QuestionError, readContext } from "./question.js";
import { inAccount, withOtherRegionSpelling } from "./spellings.js";
import { requestWarnings, unseenResourceWarnings, WARNINGS } from "./warnings.js";

export interface SimulateQuestion extends RequestInput, Pick<Question, "settings"> {
  /** With a snapshot, the caller: `user/NAME`, `group/NAME` or `role/NAME`, after `ID:` where several accounts have one. */
  principal?: string;
  /** The policy given when the role was assumed. It must allow the request too. */
  sessionPolicy?: Policy | NamedPolicy;
}

interface Citation {
  /** A policy's name, or `bucket/NAME`, `control-policy/NAME`, or for a trust policy `role/NAME`. */
  policy: string;
  statement: number;
  effect: Effect;
  /** Both are 0 for a bucket's ACL. */
  line: number;
  column: number;
  resourceGroup?: string;
}

export interface Simulation {
  decision: Decision;
  statements: Citation[];
  nearMisses: (Citation & Pick<NearMiss, "element" | "condition">)[];
  missingKeys: string[];
  notUnderstood: string[];
  /** For `implicit-deny`: what did not allow the request, though the caller's own policies or a bucket's did. */
  refusedBy?: Ruling["refusedBy"];
  /** Why the request cannot exist, and the one to ask. */
  warnings: string[];
  /** What bears on the request and was not read; the decision is that of the rest. */
  gaps: Gap[];
  /** Absent for policy files. */
  snapshots?: SnapshotAge[];
}

/** One decision and its reasons, for an identity of a snapshot or for the holder of some policies. */
export function simulate(
  source: Snapshot | Snapshot[] | (Policy | NamedPolicy)[],
  question: SimulateQuestion,
): Simulation {
  const { action } = question;
  if (!/^[^:*?]+:[^*?]+$/.test(action)) {
    throw new QuestionError(`a request has one action without wildcards, such as oss:GetObject, not "${action}"`);
  }
  const settings = withDefaults(question.settings);
  const session = question.sessionPolicy && identityPolicy(question.sessionPolicy, "session policy");
  const known = arePolicies(source) ? undefined : new KnownAccounts(source);
  const [account, caller] = known ? callerIn(known, question.principal) : holderOf(source as (Policy | NamedPolicy)[]);
  const permissions = new Permissions(account, settings, known?.collectedAt ?? new Date(0).toISOString(), {
    resources: known?.resources,
  });
  const owner = known?.ownerOf(question.resource) ?? account;

  const resource = account.snapshot ? inAccount(question.resource, owner.id) : question.resource;
  const role = roleAssumed(permissions, { action, resource });
  const buckets = bucketsAsked(owner, resource);
  const documents = [
    ...caller.holdings.map(({ policy }) => policy),
    ...(buckets ?? []),
    ...(account.controlPolicies ?? []),
  ];
  const tests = [
    ...testsIn(role?.trust ? [...documents, role.trust] : documents),
    ...(session ? clausesOf(session.policy).flatMap((clause) => clause.tests) : []),
  ];
  const request = { action, resource, context: readContext(question.context, tests) };
  const decideOn = (arn: string): Ruling =>
    decide(permissions, caller, { ...request, resource: arn }, { sessionPolicy: session?.policy });
  const { statements, nearMisses, ...rest } = decideOn(resource);
  const respelt = withOtherRegionSpelling(resource) ?? resource;
  const otherwise = respelt === resource ? rest.decision : decideOn(respelt).decision;

  const cite = (cited: CitedStatement): Citation => {
    const { statement, effect, at, resourceGroup } = cited;
    const document = findDocumentOf(cited.policy);
    const policy =
      document && !/^(system-)?policy\//.test(document.subject) ? document.subject : (document ?? session)?.name;
    const { line, column } = at;
    return { policy: policy as string, statement, effect, line, column, resourceGroup };
  };
  const namesOwnRole = /^sts:AssumeRole$/i.test(action) && resource.startsWith(`acs:ram::${owner.id}:role/`);
  const inWords = (id: string, open: OpenGap[]): Gap[] =>
    known?.gapsInWords(id, open, settings.language) ?? gapsInWords(open, settings.language);
  const gapsIn = (each: Permissions): OpenGap[] =>
    gapsAbout(each, each.account === owner ? buckets : undefined).filter(bearsOn(caller, namesOwnRole, role));
  const ownersGaps =
    owner === account
      ? []
      : gapsIn(new Permissions(owner, settings, known?.collectedAt ?? "")).filter(({ kind }) =>
          ["roles", "trust", "buckets", "bucket"].includes(kind),
        );
  return {
    ...rest,
    statements: statements.map(cite),
    nearMisses: nearMisses.map((miss) => ({ ...cite(miss), element: miss.element, condition: miss.condition })),
    warnings: [
      ...requestWarnings(action, question.resource, owner.id, settings.language),
      ...(otherwise === rest.decision ? [] : [WARNINGS[settings.language].otherSpelling(respelt, otherwise)]),
      ...(account.snapshot && namesOwnRole && !role ? [WARNINGS[settings.language].noSuchRole(resource)] : []),
      ...unseenResourceWarnings(request, permissions, settings.language),
    ],
    gaps: [...inWords(account.id, gapsIn(permissions)), ...inWords(owner.id, ownersGaps)],
    ...(known && { snapshots: known.ages }),
  };
}

function arePolicies(source: Snapshot | Snapshot[] | (Policy | NamedPolicy)[]): source is (Policy | NamedPolicy)[] {
  return Array.isArray(source) && !source.some((each) => "schemaVersion" in each);
}

function identityPolicy(given: Policy | NamedPolicy, fallbackName: string): NamedPolicy {
  const named = "policy" in given ? given : { name: fallbackName, policy: given };
  const { kind } = named.policy;
  if (kind === "identity") return named;
  throw new QuestionError(`${named.name} is a ${kind} policy; simulate decides what a caller's own policies allow`);
}

function holderOf(given: (Policy | NamedPolicy)[]): [Account, Identity] {
  const files = given.map((each, index) => identityPolicy(each, `policy ${index + 1}`));
  const { account, holder } = accountOfFiles(accountIdOfFiles(files), files);
  return [account, holder];
}

function callerIn(known: KnownAccounts, principal: string | undefined): [Account, Identity] {
  if (!principal) throw new QuestionError("with a snapshot, name the caller as the principal, such as user/NAME");
  const person = known.ssoPrincipalNamed(principal);
  if (person) {
    const roles = person.assignments.map(({ accountId, role }) => known.nameOf({ accountId, name: role }));
    throw new QuestionError(
      `${person.name} makes requests only as a role; name one of: ${[...new Set(roles)].join(", ") || "(it has none)"}`,
    );
  }
  const caller = known.identityNamed(principal);
  return [known.account(caller.accountId) as Account, caller];
}

function bucketsAsked({ buckets = [] }: Account, resource: string): Bucket[] | undefined {
  const fields = arnFields(resource);
  return fields?.service === "oss" ? buckets.filter(({ name }) => name === fields.path.split("/")[0]) : undefined;
}

function bearsOn(caller: Identity, namesOwnRole: boolean, role: Identity | undefined): (gap: OpenGap) => boolean {
  const held = new Set<string | undefined>(caller.holdings.map(({ policy }) => policy.subject));
  return ({ kind, subject }) => {
    if (kind === "groups" || kind === "members") return caller.kind === "user";
    if (kind === "policies") return Boolean(caller.unsure);
    if (kind === "policy") return held.has(subject);
    if (kind === "trust") return subject === role?.name;
    return kind === "roles" ? namesOwnRole && !role?.trust?.parsed : kind !== "users";
  };
}
