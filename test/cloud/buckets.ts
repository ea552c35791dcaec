// What OSS tells of an account's buckets.
import type { FakeAccount, FakeBucket } from "./account.js";
import { verifyOssV4 } from "./signatures.js";
import { ApiError, type Incoming, inRegion, type Reply, type Routed } from "./wire.js";
import type { World } from "./world.js";

const tag = (name: string, ...content: unknown[]) => `<${name}>${content.join("\n")}</${name}>`;
const xml = (root: string, ...content: string[]): Reply => ({
  status: 200,
  headers: { "content-type": "application/xml" },
  body: `<?xml version="1.0" encoding="UTF-8"?>\n${tag(root, ...content)}`,
});

// The last page leaves IsTruncated out, and an empty list is white space.
function listBuckets({ id, buckets }: FakeAccount, { marker = "", "max-keys": most = "100" }: Record<string, string>) {
  if (!(Number(most) >= 1 && Number(most) <= 1000)) throw new ApiError(400, "InvalidArgument");
  const rest = [...buckets.keys()].sort().filter((name) => name > marker);
  const page = rest.slice(0, Number(most));
  const entries = page.map((name) => {
    const region = buckets.get(name)?.region;
    const endpoint = tag("ExtranetEndpoint", "never-to-be-called.invalid");
    return tag("Bucket", tag("Name", name), tag("Region", region), tag("Location", `oss-${region}`), endpoint);
  });
  const more = page.length < rest.length ? [tag("IsTruncated", true), tag("NextMarker", page.at(-1))] : [];
  return xml("ListAllMyBucketsResult", tag("Owner", tag("ID", id)), ...more, tag("Buckets", " ", ...entries));
}

const bucketInfo = ({ acl, blockPublicAccess }: FakeBucket) =>
  xml(
    "BucketInfo",
    tag(
      "Bucket",
      tag("AccessControlList", tag("Grant", acl)),
      tag("BlockPublicAccess", blockPublicAccess),
      tag("BucketPolicy", tag("LogBucket", "logs")),
    ),
  );

function bucketPolicy({ policy }: FakeBucket): Reply {
  if (!policy) throw new ApiError(404, "NoSuchBucketPolicy");
  return { status: 200, headers: { "content-type": "application/json" }, body: policy };
}

/** A request with no object's key. */
export function routeBuckets(request: Incoming, { keys, accounts }: World): Routed {
  const [name = "", host = ""] = request.headers.host?.split(".") ?? [];
  const region = host.replace(/^oss-/, "");
  const { accountId, role } = verifyOssV4(request, keys, name ? `/${name}/` : "/", region);
  const account = accounts.get(accountId) as FakeAccount;
  const query = Object.fromEntries(request.url.searchParams);

  function bucket() {
    const found = account.buckets.get(name);
    if (!found) throw new ApiError(404, "NoSuchBucket");
    if (found.region !== region) throw inRegion(found.region);
    return found;
  }

  function operation(): [api: string, answer: () => Reply] {
    if (name && "policy" in query) return ["GetBucketPolicy", () => bucketPolicy(bucket())];
    if (name && "bucketInfo" in query) return ["GetBucketInfo", () => bucketInfo(bucket())];
    if (name) throw new ApiError(405, "MethodNotAllowed");
    if (!("publicAccessBlock" in query)) return ["ListBuckets", () => listBuckets(account, query)];
    const block = tag("BlockPublicAccess", account.blockPublicAccess);
    return ["GetPublicAccessBlock", () => xml("PublicAccessBlockConfiguration", block)];
  }

  const [api, ifActivated] = operation();
  function answer() {
    if (account.ossDisabled) throw new ApiError(403, "UserDisable");
    return ifActivated();
  }
  const needs = { action: `oss:${api}`, resource: `acs:oss:${region}:${accountId}:${name || "*"}` };
  return { call: { service: "oss", api, params: { ...query, bucket: name, region }, accountId, role, needs }, answer };
}
