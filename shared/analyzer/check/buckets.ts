import type { Bucket } from "../../account/account.js";
import { cached } from "../../collections/cached.js";
import { textsOf } from "../../policy/clause.js";
import type { Declaration, Template } from "./template.js";

// Terraform sets a bucket's policy, ACL and block by separate resources.

/** Whether it is a bucket, or a setting that reaches one. Unlike a policy, these are absent where they are turned off. */
export function concernsBuckets({ kind, blockPublicAccess }: Pick<Declaration, "kind" | "blockPublicAccess">): boolean {
  return kind === "bucket" || blockPublicAccess !== undefined;
}

/** Finds the bucket that a declaration configures, by reference and then by name. Else the declaration itself. */
export function homesIn({ declarations }: Template): (declaration: Declaration) => Declaration {
  const buckets = declarations.filter(({ kind, partOf }) => kind === "bucket" && !partOf).reverse();
  const byAddress = new Map<string | undefined, Declaration>(buckets.map((each) => [each.address, each]));
  const byName = new Map(buckets.map((each) => [each.name, each]));
  return (part) => (part.partOf && (byAddress.get(part.partOf.address) ?? byName.get(part.name))) ?? part;
}

/** Each bucket with its parts put together, at its own declaration. One with several policies is there once for each. */
export function wholeBuckets(declarations: Declaration[], template: Template): Declaration[] {
  const buckets = declarations.filter(({ kind }) => kind === "bucket");
  const homeOf = homesIn(template);
  const names = new Map(buckets.map(({ address, name }) => [address, name]));
  const byName = new Map<string, Declaration[]>();
  for (const each of buckets) cached(byName, names.get(homeOf(each).address) ?? each.name, () => []).push(each);

  return [...byName].flatMap(([name, parts]) => {
    const open = parts.filter(({ acl }) => acl?.value.startsWith("public"));
    const widest = open.find(({ acl }) => acl?.value === "public-read-write") ?? open[0];
    const blockPublicAccess = parts.some((part) => part.blockPublicAccess);
    const [first = widest ?? (parts[0] as Declaration), ...rest] = parts.filter(({ document }) => document?.json);
    return [{ ...first, acl: widest?.acl }, ...rest].map((part) => {
      const { address, at } = homeOf(part);
      return { ...part, name, address, at, blockPublicAccess };
    });
  });
}

/** Unless a bucket's policy plainly names that bucket, its statements alone say what it opens, as in a policy file. */
export function namesOnlyItself({ name, written }: Bucket, accountId: string): boolean {
  const own = ["*", accountId].flatMap((account) => [`acs:oss:*:${account}:${name}`, `acs:oss:*:${account}:*`]);
  return (written?.statements ?? [])
    .flatMap(({ resources }) => textsOf(resources))
    .every((arn) => !arn.startsWith("acs:") || own.includes(arn.split("/")[0] as string));
}
