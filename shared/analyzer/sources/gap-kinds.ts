import type { ReadGap } from "../../formats/snapshot.js";
import type { Source } from "../../formats/vocabulary.js";

/** The kind of gap for a source that was not read at all, and for one thing in it. */
export const GAP_KINDS: Record<Source, Record<"whole" | "one", ReadGap["kind"]>> = {
  buckets: { whole: "buckets", one: "bucket" },
  controlPolicies: { whole: "control-policies", one: "control-policies" },
  credentials: { whole: "credentials", one: "credentials" },
  usage: { whole: "usage", one: "usage" },
  cloudSso: { whole: "cloud-sso", one: "cloud-sso" },
};
