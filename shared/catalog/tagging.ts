import { cached } from "../collections/cached.js";
import { actionsOf, isListed } from "./names.js";

const SETS_TAGS =
  /:((Un)?tagResources?|(Add|Insert|Remove|Delete|ModifyCluster)Tags(\w+Resource)?|(Put|Delete)\w+Tagging)$/i;
const byService = new Map<string, string[]>();

/**
 * The actions that set or remove the tags of a service's resources. Given a condition key, only those that change what
 * the key reads: OSS tags buckets and objects apart.
 */
export function taggingActions(service: string, key?: string): string[] {
  // Nearly every service uses these two names.
  if (!isListed(service)) return [`${service}:TagResources`, `${service}:UntagResources`];
  const all = cached(byService, service, () => [...actionsOf(service).values()].filter((name) => SETS_TAGS.test(name)));
  if (key === undefined) return all;
  const ofObjects = /ObjectTag\//i.test(key);
  return all.filter((name) => name.includes("Object") === ofObjects);
}
