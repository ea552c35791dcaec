import type { Bucket } from "../../account/account.js";
import { UNNAMED_NAME, wildcard } from "../../policy/glob.js";
import type { Policy, Statement } from "../../policy/policy.js";
import { arnFields, ResourceSet, StringSet } from "../../policy/string-set.js";

/** A bucket's policy with each resource cut down to that bucket, since OSS reads it for no other. */
export function confined(policy: Policy, bucket: Bucket, accountId: string): Policy {
  if (bucket.region === undefined) return policy;
  const statements = policy.statements.map((statement): Statement => {
    const { negated, patterns, at } = statement.resources;
    const cut = (negated ? [{ text: "*", at }] : patterns).flatMap((token) =>
      withinBucket(token.text, bucket, accountId).map((text) => ({ text, at: token.at })),
    );
    // NotResource is in no grammar of bucket policies that the vendor has published.
    return { ...statement, resources: { negated: false, patterns: cut, at }, doubtful: statement.doubtful || negated };
  });
  return { ...policy, statements };
}

function withinBucket(pattern: string, { name, region }: Bucket, accountId: string): string[] {
  const set = new ResourceSet([pattern]);
  const fields = arnFields(pattern);
  const regions = [region, `oss-${region}`].map((each) => `acs:oss:${each}:${accountId}:`);
  let paths: string[];
  if (fields) {
    const place = new ResourceSet([`${pattern.slice(0, pattern.length - fields.path.length)}*`]);
    paths = regions.some((start) => place.has(start)) ? pathsUnder(fields.path, name) : [];
  } else {
    const matches = (path: string): boolean => regions.some((start) => set.has(start + path));
    paths = [...(matches(name) ? [name] : []), ...(matches(`${name}/${UNNAMED_NAME}`) ? [`${name}/*`] : [])];
  }
  return paths.map((path) => `acs:oss:*:*:${path}`);
}

/** Reads the bucket's name off the front of a pattern, in each way that its wildcards allow. */
function pathsUnder(pattern: string, name: string): string[] {
  const matches = (part: string, text: string): boolean => new StringSet([wildcard(part)]).has(text);
  const paths = matches(pattern, name) ? [name] : [];
  for (let end = 1; end <= pattern.length; end++) {
    if (!matches(pattern.slice(0, end), `${name}/`)) continue;
    const rest = pattern.slice(pattern[end - 1] === "*" ? end - 1 : end);
    if (rest !== "") paths.push(`${name}/${rest}`);
  }
  return [...new Set(paths)];
}
