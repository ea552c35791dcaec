import { bucketSubject, byName } from "../../../shared/analyzer/sources/remembered.js";
import type { SnapshotBucket } from "../../../shared/formats/sources.js";
import { compareText } from "../../../shared/formats/text-order.js";
import {
  type BucketAddress,
  getAccountBlock,
  getBucketInfo,
  getBucketPolicy,
  isAddressable,
  isOssDisabled,
  listBuckets,
} from "../../cloud/buckets.js";
import { CloudError, failureOf, hasCode, settled } from "../../cloud/failure.js";
import { isUnknownValue } from "../../cloud/values.js";
import type { Collector } from "./night.js";

const ACCOUNT_BLOCK = "account/block-public-access";
const UNNAMED = "bucket/(unnamed)";
const UNREAD = { acl: null, blockPublicAccess: null, policy: null };

export const collectBuckets: Collector = async ({ connection, known }, log) => {
  const [{ items, failure }, block] = await Promise.all([
    listBuckets(connection, log.effort()),
    settled(getAccountBlock(connection, log.effort())),
  ]);
  // Where buckets were seen before, OSS was activated, and they are only out of sight.
  if (isOssDisabled(failure) && !known.buckets?.length) return { buckets: [] };
  // Of a list that broke off, the rest would look deleted.
  if (failure && !isUnknownValue(failure)) {
    log.unavailable(failureOf(failure));
    return {};
  }
  if (failure) log.failed([UNNAMED], failureOf(failure), false);
  if (block instanceof CloudError) log.failed([ACCOUNT_BLOCK], failureOf(block), known.blockPublicAccess !== undefined);

  const knownBuckets = byName(known.buckets);

  /** Undefined for a bucket that has been deleted meanwhile. */
  async function read(address: BucketAddress): Promise<SnapshotBucket | undefined> {
    const subject = bucketSubject(address.name);
    const before = knownBuckets.get(address.name) ?? UNREAD;
    const [hadAcl, hadPolicy] = [before.acl !== null, before.policy !== null];
    if (!isAddressable(address)) {
      const detail = "ListBuckets: a bucket's name or region is not one that a host can have";
      log.failed([subject], { cause: "bad-reply", detail }, hadAcl || hadPolicy);
      return { ...address, ...UNREAD };
    }

    const [info, policy] = await Promise.all([
      settled(getBucketInfo(connection, address, log.effort(hadAcl))),
      settled(getBucketPolicy(connection, address, log.effort(hadPolicy))),
    ]);
    if ([info, policy].some((answer) => hasCode(answer, /^NoSuchBucket$/))) return undefined;

    if (policy instanceof CloudError) log.failed([subject], failureOf(policy), hadPolicy);
    const withPolicy = { ...address, ...UNREAD, policy: policy instanceof CloudError ? null : policy };
    if (info instanceof CloudError) {
      log.failed([subject], failureOf(info), hadAcl);
      return withPolicy;
    }
    const settings = { acl: info.AccessControlList?.Grant ?? null, blockPublicAccess: info.BlockPublicAccess };
    for (const part of ["acl", "blockPublicAccess"] as const) {
      const detail = `GetBucketInfo ${address.name}: its ${part} has an unknown value`;
      if (settings[part] === null) log.failed([subject], { cause: "bad-reply", detail }, before[part] !== null);
    }
    return { ...withPolicy, ...settings };
  }

  // An entry without a name may be any of the buckets that were there before.
  const earlier = failure ? [...knownBuckets.values()].map(({ name, region }) => ({ name, region })) : [];
  const addresses = [...byName([...earlier, ...items]).values()];
  const buckets = (await Promise.all(addresses.map(read))).filter((bucket) => bucket !== undefined);
  return {
    blockPublicAccess: block instanceof CloudError ? undefined : block,
    buckets: buckets.sort((a, b) => compareText(a.name, b.name)),
  };
};
