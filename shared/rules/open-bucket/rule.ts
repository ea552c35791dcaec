import type { Access, Grant } from "../../access/access.js";
import { ANY_PRINCIPAL, hasFixedCallers, isFromAcl } from "../../access/buckets/bucket-policy.js";
import { principalsIn } from "../../access/buckets/buckets.js";
import { actionSpan, byDanger, exampleOf } from "../../access/example.js";
import type { ActionFilter } from "../../access/reasoner.js";
import { type Bucket, wasUnread } from "../../account/account.js";
import { locate } from "../../account/document.js";
import type { Action } from "../../catalog/expand.js";
import { isStorage } from "../../catalog/forms.js";
import type { Location } from "../../formats/finding.js";
import { distinctSorted } from "../../formats/text-order.js";
import { compareSeverity, type Severity } from "../../formats/vocabulary.js";
import { PHRASES } from "../../formats/words/phrases.js";
import type { Clause } from "../../policy/clause.js";
import { UNNAMED_NAME } from "../../policy/glob.js";
import type { Audit } from "../audit.js";
import type { Draft, Rule } from "../rule.js";
import { grantsToAnyone, isFromVpc } from "./anyone.js";
import { GUIDE } from "./guide.js";
import { MESSAGES, type Reach } from "./messages.js";

/** Somebody outside the account whom a bucket admits. */
interface Opening {
  /** `*`, or the id that the policy names. */
  outsider: string;
  severity: Severity;
  /** The gravest first. */
  grants: Grant[];
  message: string;
  advice: string;
}

const SEVERITY_TO_ANYONE: Record<Reach, Severity> = { write: "critical", read: "high", list: "medium", look: "low" };

function reachOf({ name, class: kind }: Action): Reach {
  if (kind === "metadata") return /:(ListObject|DoMetaQuery)/.test(name) ? "list" : "look";
  return kind === "data" ? "read" : "write";
}

const ON_STORAGE: ActionFilter = ({ service }) => isStorage(service);
const BY_REACH = (Object.keys(SEVERITY_TO_ANYONE) as Reach[]).map((reach) => ({
  reach,
  wanted: (action: Action): boolean => ON_STORAGE(action) && reachOf(action) === reach,
}));

export const openBucket: Rule = {
  guide: GUIDE,
  tracking: { restsOn: ["buckets"], widensBy: "principals" },
  check(audit) {
    const { account, permissions, scanAccounts, settings } = audit;
    const userIds = account.identities.flatMap(({ id }) => id ?? []);
    const knownIds = new Set([account.id, ...scanAccounts, ...settings.trustedAccounts, ...userIds]);
    return (account.buckets ?? []).flatMap(
      (bucket) => permissions.attempt("open-bucket", bucket.subject, () => judge(bucket, knownIds, audit)) ?? [],
    );
  },
};

function judge(bucket: Bucket, knownIds: Set<string>, audit: Audit): Draft | undefined {
  const principals = bucket.parsed ? principalsIn(bucket) : [];
  const openings = [
    ...[ANY_PRINCIPAL, ...principals.filter(isAnyAccountsRole)].flatMap((each) => toAnyone(each, bucket, audit)),
    ...principals.flatMap((principal) => toStranger(principal, bucket, knownIds, audit) ?? []),
  ].sort((a, b) => compareSeverity(a.severity, b.severity));
  const [gravest] = openings;
  if (!gravest) return undefined;

  const { sentences } = PHRASES[audit.language];
  const grants = openings.flatMap((opening) => opening.grants);
  const isPublic = openings.some(({ outsider, severity }) => outsider === ANY_PRINCIPAL && severity !== "low");
  return {
    subject: bucket.subject,
    severity: gravest.severity,
    message: sentences(openings.map(({ message }) => message)),
    holders: [],
    locations: locationsOf(grants),
    example: exampleOf(gravest.grants[0] as Grant),
    actions: distinctSorted(labelsOf(grants)),
    outsiders: distinctSorted(openings.map(({ outsider }) => outsider)),
    cis: isPublic ? ["5.1"] : undefined,
    fix: { summary: sentences(openings.map(({ advice }) => advice)), where: "bucket", statements: [] },
  };
}

function labelsOf(grants: Grant[]): string[] {
  return grants.map(({ action }) => action.label);
}

function gravestFirst(grants: Grant[], { permissions }: Audit): Grant[] {
  const order = byDanger(permissions.isProtected);
  // A file that allows `*` on `*` is more likely OSS's than a CloudBox's.
  const isBox = ({ action }: Grant): number => Number(action.service !== "oss");
  return grants.sort((a, b) => isBox(a) - isBox(b) || order(a.action, b.action));
}

function isAnyAccountsRole(principal: string): boolean {
  return /^arn:sts:(:\*+:|:?\*)/.test(principal);
}

/** One opening each for the policy, for what Block Public Access holds back of it, and for the ACL. */
function toAnyone(principal: string, bucket: Bucket, audit: Audit): Opening[] {
  const words = MESSAGES[audit.language];
  const isEveryone = principal === ANY_PRINCIPAL;
  const access = audit.permissions.ofOutsider(bucket, isEveryone ? principal : principal.replaceAll("*", UNNAMED_NAME));
  const inPolicy = bucket.parsed ? allowsNaming(principal, access) : [];
  const isHeldBack = (allow: Clause): boolean => bucket.blockPublicAccess && !hasFixedCallers(allow);
  const ways = [
    { allows: inPolicy.filter((allow) => !isHeldBack(allow)), acl: undefined },
    { allows: inPolicy.filter(isHeldBack), acl: undefined },
    { allows: isEveryone ? access.allows.filter(isFromAcl) : [], acl: bucket.acl ?? undefined },
  ];
  return ways.flatMap(({ allows, acl }): Opening[] => {
    if (allows.length === 0) return [];
    const reached = BY_REACH.map(({ reach, wanted }) => ({
      reach,
      grants: gravestFirst(grantsToAnyone(access.with({ allows }), wanted, audit), audit),
    })).filter(({ grants }) => grants.length > 0);
    const [furthest] = reached;
    if (!furthest) return [];

    const heldBack = allows.every(isHeldBack);
    const { reach, grants } = furthest;
    const actions = labelsOf(grants);
    const who = !isEveryone ? "anyRole" : grants.every(({ request }) => isFromVpc(request)) ? "anyVpc" : "anyone";
    return [
      {
        outsider: ANY_PRINCIPAL,
        severity: heldBack ? "low" : SEVERITY_TO_ANYONE[reach],
        grants: reached.flatMap((each) => each.grants),
        message: words.toAnyone({ who: words.who[who], can: words.can[reach], acl, heldBack, actions }),
        advice: acl ? words.makePrivate : who === "anyVpc" ? words.nameVpc : words.nameCallers,
      },
    ];
  });
}

function toStranger(principal: string, bucket: Bucket, knownIds: Set<string>, audit: Audit): Opening | undefined {
  const id = /^(?:arn:sts::)?(\d[\d*xX]*)(?::|$)/.exec(principal)?.[1];
  if (!id || knownIds.has(id)) return undefined;
  const access = audit.permissions.ofOutsider(bucket, principal.replaceAll("*", UNNAMED_NAME));
  const own = access.with({ allows: allowsNaming(principal, access) });
  const grants = gravestFirst([...own.grants(ON_STORAGE)], audit);
  if (grants.length === 0) return undefined;

  const words = MESSAGES[audit.language];
  const unsure = mayBeOurs(id, audit);
  const changesPermissions = grants.some(({ action }) => action.class === "permissions");
  return {
    outsider: id,
    severity: unsure ? "low" : changesPermissions ? "high" : "medium",
    grants,
    message: (unsure ? words.toUnknownId : words.toStranger)(principal, labelsOf(grants)),
    advice: words.confirmStranger,
  };
}

/** Files and templates name no ids, and neither does a snapshot whose users were not read with theirs. A user's id starts with 2. */
function mayBeOurs(id: string, { account }: Audit): boolean {
  if (account.source !== "account") return true;
  const users = account.identities.filter(({ kind }) => kind === "user");
  return id.startsWith("2") && (wasUnread(account, "users") || (users.length > 0 && users.every((user) => !user.id)));
}

function allowsNaming(principal: string, { allows }: Access): Clause[] {
  return allows.filter(
    (allow) => !isFromAcl(allow) && allow.statement.principals.some(({ name }) => name.text === principal),
  );
}

/** The gravest action of each statement. */
function locationsOf(grants: Grant[]): Location[] {
  const byStatement = new Map<number, Grant>();
  for (const grant of grants) {
    const { index } = grant.clause.statement;
    if (!isFromAcl(grant.clause) && !byStatement.has(index)) byStatement.set(index, grant);
  }
  return [...byStatement.values()].map((grant) => locate(grant.clause, actionSpan(grant)));
}
