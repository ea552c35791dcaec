import { cached } from "../collections/cached.js";
import type { Snapshot } from "../formats/snapshot.js";
import { compareText } from "../formats/text-order.js";
import type { Account, Bucket, ControlPolicy, Unlinked } from "./account.js";
import type { DocumentReader } from "./document-reader.js";

export function readBuckets(
  { buckets = [], blockPublicAccess: everywhere }: Snapshot,
  reader: DocumentReader,
): Bucket[] {
  return buckets
    .toSorted((a, b) => compareText(a.name, b.name))
    .map(({ name, region, acl, policy: text = "", blockPublicAccess: own }) => {
      const blockPublicAccess = Boolean(own || everywhere);
      return reader.read({ name, subject: `bucket/${name}`, text, region, acl, blockPublicAccess }, "bucket");
    });
}

/** A policy that is attached at several levels is one document. */
export function readControlPolicies(
  { directory }: Snapshot,
  reader: DocumentReader,
): Pick<Account, "controlPolicies" | "levels"> {
  const documents = new Map<string, Unlinked<ControlPolicy>>();
  const levels = (directory?.levels ?? []).map(({ target, policies }) =>
    policies.map(({ name, document: text }) => {
      const policy = cached(documents, JSON.stringify([name, text]), () =>
        reader.read({ name, subject: `control-policy/${name}`, text, targets: [] }, "control-policies"),
      );
      policy.targets.push(target);
      return policy;
    }),
  );
  return { controlPolicies: [...documents.values()], levels };
}
