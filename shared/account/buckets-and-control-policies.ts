import type { Snapshot } from "../formats/snapshot.js";
import { compareText } from "../formats/text-order.js";
import type { OpenGap } from "../formats/words/gaps.js";
import type { Account, Bucket, ControlPolicy } from "./account.js";
import { parseInto } from "./parse.js";

export function readBuckets({ buckets = [], blockPublicAccess: everywhere }: Snapshot, gaps: OpenGap[]): Bucket[] {
  return buckets
    .toSorted((a, b) => compareText(a.name, b.name))
    .map(({ name, region, acl, policy: text = "", blockPublicAccess }) => {
      const bucket: Bucket = {
        name,
        subject: `bucket/${name}`,
        text,
        region,
        acl,
        blockPublicAccess: Boolean(blockPublicAccess || everywhere),
      };
      if (text) parseInto(bucket, "bucket", gaps);
      return bucket;
    });
}

/** A policy that is attached at several levels is one document. */
export function readControlPolicies(
  { directory }: Snapshot,
  gaps: OpenGap[],
): Pick<Account, "controlPolicies" | "levels"> {
  const controlPolicies: ControlPolicy[] = [];
  const documentFor = (name: string, text: string | null): ControlPolicy => {
    const known = controlPolicies.find((each) => each.name === name && each.text === text);
    if (known) return known;
    const policy: ControlPolicy = { name, subject: `control-policy/${name}`, text, targets: [] };
    if (text !== null) parseInto(policy, "control-policies", gaps);
    controlPolicies.push(policy);
    return policy;
  };
  const levels = (directory?.levels ?? []).map(({ target, policies }) =>
    policies.map(({ name, document }) => {
      const policy = documentFor(name, document);
      policy.targets.push(target);
      return policy;
    }),
  );
  return { controlPolicies, levels };
}
