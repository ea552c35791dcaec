import { type AccountPolicy, type Identity, isExpected } from "../account/account.js";
import type { Document } from "../account/document.js";
import type { Fix, Location, Step } from "../formats/finding.js";
import type { Severity, Source } from "../formats/vocabulary.js";
import { compareSeverity } from "../formats/vocabulary.js";
import type { Request } from "../policy/request.js";
import type { Audit } from "./audit.js";
import type { Guide } from "./guide.js";
import { COMMON_MESSAGES } from "./messages.js";
import type { TaskFor } from "./task.js";

/** A finding as its rule sees it; the id, status and waiver come later. */
export interface Draft {
  subject: string;
  severity: Severity;
  message: string;
  holders: Identity[];
  fix: Fix;
  locations?: Location[];
  example?: Request;
  exampleHolder?: Identity;
  actions?: string[];
  path?: Step[];
  /** Default: by what the finding's actions, holders and outsiders say. */
  stake?: number;
  outsiders?: string[];
  cis?: string[];
}

/**
 * What a finding turns on besides its subject's own text: who holds the subject, the `denies` that bind those holders,
 * all the `holdings` of them and of the identities on its path, or a source. A night that could not read it carries the
 * finding and never calls it fixed.
 */
export type Dependency = "holders" | "denies" | "holdings" | Source;

/** How a rule's findings are followed from one night to the next. */
export interface Tracking {
  restsOn: Dependency[];
  /** A finding is worse when its subject allows more of the finding's `actions`, or admits more `principals`. */
  widensBy?: "actions" | "principals";
}

export interface Rule {
  guide: Guide;
  tracking: Tracking;
  /** For the worklist. Without it, the start of the fix's summary is used. */
  task?: TaskFor;
  check(audit: Audit): Draft[];
}

/** A draft before its subject is filled in. Its holders default to the subject's. */
export type PartialDraft = Omit<Draft, "subject" | "holders"> & { holders?: Identity[] };

export function advice(summary: string, where: Fix["where"] = "document"): Fix {
  return { summary, where, statements: [] };
}

/** Fills in the subject and holders of what is wrong with a policy. One that nobody holds is to be deleted, at leisure. */
export function aboutPolicy(audit: Audit, policy: AccountPolicy, draft: PartialDraft): Draft {
  const { permissions, language } = audit;
  const filled = { ...draft, subject: policy.subject, holders: draft.holders ?? permissions.holdersOf(policy) };
  if (!permissions.isUnheld(policy)) return byWhoMadeIt(filled, policy, audit);
  const severity = compareSeverity(draft.severity, "low") < 0 ? "low" : "info";
  return { ...filled, severity, fix: advice(COMMON_MESSAGES[language].unheld[policy.type]) };
}

/** Fits a finding to who made its holders, and its fix to whether the policy that causes it can be edited. */
export function byWhoMadeIt(draft: Draft, cause: AccountPolicy, { language }: Audit): Draft {
  const { holders, fix } = draft;
  const words = COMMON_MESSAGES[language];
  const ordinary = holders.filter((holder) => !isExpected(holder));
  if (holders.length > 0 && ordinary.length === 0) {
    const maker = holders.some(({ madeBy }) => madeBy === "service") ? "service" : "directory";
    return { ...draft, severity: "info", fix: advice(words.leaveAlone[maker], "attachments") };
  }
  const isSystem = cause.type === "System";
  if (isChangedInCloudSso(cause, ordinary)) {
    const configurations = ordinary.map(({ name }) => name.replace(/^role\/AliyunReservedSSO-/i, ""));
    const replaces = isSystem && fix.statements.length === 0 ? cause.name : undefined;
    return {
      ...draft,
      fix: { ...fix, where: "cloudsso", summary: words.inCloudSso(configurations, replaces, fix.summary) },
    };
  }
  if (!isSystem || (fix.where ?? "document") !== "document") return draft;
  return {
    ...draft,
    fix: { ...fix, where: "attachments", summary: words.inPlaceOfSystemPolicy(cause.name, fix.summary) },
  };
}

/** RAM shows CloudSSO's roles and their policies, but does not let anyone change them. */
export function isChangedInCloudSso(policy: AccountPolicy, holders: Identity[]): boolean {
  const isTheirs = policy.type === "System" || policy.holders.every(({ madeBy }) => madeBy === "cloudsso");
  return isTheirs && holders.length > 0 && holders.every(({ madeBy }) => madeBy === "cloudsso");
}

/** Asks the same of every policy, trust policy and bucket policy. */
export function eachDocument(audit: Audit, check: (document: Document) => PartialDraft | undefined): Draft[] {
  return [
    ...audit.judged.flatMap((policy) => {
      const draft = check(policy);
      return draft ? aboutPolicy(audit, policy, draft) : [];
    }),
    ...[...audit.account.trusts, ...(audit.account.buckets ?? [])].flatMap((document) => {
      const draft = document.parsed && check(document);
      return draft ? { ...draft, subject: document.subject, holders: draft.holders ?? [] } : [];
    }),
  ];
}
