import { NO_POLICY } from "../../../access/buckets/bucket-policy.js";
import { parsedOrUndefined } from "../../../account/document-reader.js";
import type { SnapshotBucket } from "../../../formats/sources.js";
import { bucketSubject, byName, ROOT, type Surroundings } from "../../sources/remembered.js";
import { addedAndRemoved, comparePolicyAlone } from "../changes.js";
import { isWeakened } from "../guards.js";
import { type Difference, switched, type Words } from "./difference.js";

type Part = Omit<Difference, "kind" | "subject">;

const ACLS_BY_WIDTH = ["private", "public-read", "public-read-write"];

export function isWiderAcl(acl: string, than: string): boolean {
  return ACLS_BY_WIDTH.indexOf(acl) > ACLS_BY_WIDTH.indexOf(than);
}

export function bucketDifferences(
  before: Surroundings,
  after: Surroundings,
  accountId: string,
  words: Words,
): Difference[] {
  if (!before.buckets || !after.buckets) return [];
  const earlier = byName(before.buckets);
  const about =
    (subject: string) =>
    (part: Part): Difference => ({ kind: "bucket", subject, ...part });
  const entryOf = ({ name }: SnapshotBucket): Pick<Difference, "kind" | "subject"> => ({
    kind: "bucket",
    subject: bucketSubject(name),
  });

  const altered = after.buckets.flatMap((is) => {
    const was = earlier.get(is.name);
    if (!was) return [];
    return [
      ...ofPolicy(was, is, accountId, words),
      ...ofAcl(was, is, words),
      ...switched(was.blockPublicAccess, is.blockPublicAccess, words.blockPublicAccess),
    ].map(about(bucketSubject(is.name)));
  });
  return [
    ...switched(before.blockPublicAccess, after.blockPublicAccess, words.blockPublicAccess).map(about(ROOT)),
    ...altered,
    ...addedAndRemoved(before.buckets.map(entryOf), after.buckets.map(entryOf)),
  ];
}

function ofPolicy(before: SnapshotBucket, after: SnapshotBucket, accountId: string, words: Words): Part[] {
  if (before.policy === after.policy) return [];
  const [was, is] = [before, after].map(({ policy }) =>
    policy === undefined ? NO_POLICY : parsedOrUndefined(policy, "bucket"),
  );
  if (!was || !is) return [];
  const { verdict, ...requests } = comparePolicyAlone(was, is, accountId);
  if (verdict === "same") return [];
  return [
    {
      verdict,
      ...requests,
      summary: words.policyChanged,
      ...(isWeakened([was], [is]) && { weakened: words.denyWeakened }),
    },
  ];
}

function ofAcl({ acl: was }: SnapshotBucket, { acl: is }: SnapshotBucket, words: Words): Part[] {
  if (!was || !is || was === is) return [];
  const verdict = isWiderAcl(is, was) ? "wider" : "narrower";
  return [{ verdict, summary: words.acl(was, is) }];
}
