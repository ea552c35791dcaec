import type { Permissions } from "../access/permissions.js";
import type { Account, Bucket } from "../account/account.js";
import type { Document } from "../account/document.js";
import type { OpenGap } from "../formats/words/gaps.js";
import { clausesOf } from "../policy/clause.js";
import type { Test } from "../policy/condition.js";

/** What could give access and is not in the snapshot. */
export type NotHeld = "root" | "buckets" | "object-access" | "resource-policies" | "running-code" | "control-policies";

export function testsIn(documents: Document[]): Test[] {
  return documents.flatMap(({ parsed }) => (parsed ? clausesOf(parsed) : [])).flatMap(({ tests }) => tests);
}

export function documentsOf({ policies, trusts, buckets = [], controlPolicies = [] }: Account): Document[] {
  return [...policies, ...trusts, ...buckets, ...controlPolicies];
}

/**
 * The gaps that bear on who may do what, where `buckets` are those that a question reaches; undefined for a question
 * that is not about OSS. To a question, a bucket or control policy that was never read is a gap like any other.
 */
export function gapsAbout(permissions: Permissions, buckets: readonly Bucket[] | undefined): OpenGap[] {
  const { account } = permissions;
  const gaps = permissions.gaps.filter(({ kind, subject }) => {
    if (kind === "bucket") return buckets?.some((bucket) => bucket.subject === subject);
    return kind === "buckets" ? buckets !== undefined : kind !== "credentials" && kind !== "usage";
  });
  const named = new Set(account.snapshot?.sources?.buckets?.missing);
  const missing = (kind: OpenGap["kind"], documents: Document[]): OpenGap[] =>
    documents
      .filter(({ subject }) => !gaps.some((gap) => gap.kind === kind && (gap.subject ?? subject) === subject))
      .map(({ subject }) => ({ kind, subject, cause: "other", detail: "it is not in the snapshot" }));
  return [
    ...gaps,
    ...missing(
      "bucket",
      buckets?.filter(({ subject, text, acl }) => text === null || acl === null || named.has(subject)) ?? [],
    ),
    ...missing("control-policies", account.controlPolicies?.filter(({ text }) => text === null) ?? []),
  ];
}

export function notHeldBy(
  { snapshot }: Account,
  about: { storage: boolean; others: boolean; roles: boolean },
): NotHeld[] {
  const directory = snapshot?.directory;
  const applies: Record<NotHeld, boolean> = {
    buckets: about.storage && !snapshot?.buckets,
    "object-access": about.storage,
    "resource-policies": about.others,
    "running-code": about.roles,
    "control-policies": directory !== null && !directory?.levels,
    root: true,
  };
  return (Object.keys(applies) as NotHeld[]).filter((each) => applies[each]);
}
