// What OSS says of an account's buckets. ali-oss's own methods report a refused policy as no policy and lack the rest, so
// these go through its `request`.
import * as z from "zod";
import { callFor } from "./actions.js";
import type { Connection } from "./connection.js";
import { BadReply, type Call, type Effort, hasCode } from "./failure.js";
import { bodyOf } from "./openapi.js";
import { ossClient } from "./oss.js";
import { type Listing, listByMarker } from "./paging.js";
import { entriesOf, optionalText, text } from "./values.js";

const PAGE_SIZE = 1000;

// The XML gives every value as text, an empty element as white space, and a list of one as that one.
const flag = z.stringbool();
const empty = z.string().regex(/^\s*$/);
const listed = z.object({ Name: text, Region: optionalText, Location: optionalText });
const oneOrMore = z.preprocess((entries) => [entries].flat(), entriesOf(listed));
const bucketPage = z
  .object({
    Owner: z.unknown().optional(),
    Buckets: z.union([empty, z.object({ Bucket: oneOrMore })]).optional(),
    IsTruncated: flag.optional(),
    NextMarker: z.string().optional(),
  })
  .refine(({ Owner, Buckets }) => Owner !== undefined || Buckets !== undefined, { path: ["Buckets"] })
  .refine(({ IsTruncated, NextMarker }) => !IsTruncated || NextMarker, { path: ["NextMarker"] });
/** A value that is not known is null, as one that was not read. */
const infoReply = z.object({
  Bucket: z.object({
    AccessControlList: z
      .object({ Grant: z.enum(["private", "public-read", "public-read-write"]) })
      .nullable()
      .catch(null),
    BlockPublicAccess: flag.nullish().catch(null),
  }),
});
const blockReply = z.object({ BlockPublicAccess: flag });

export interface BucketAddress {
  name: string;
  region: string;
}

interface Request {
  bucket?: BucketAddress;
  subres?: string;
  query?: Record<string, string>;
  xmlResponse: boolean;
}

/** Both become part of a host's name, to which signed requests go. */
export function isAddressable({ name, region }: BucketAddress): boolean {
  return /^[a-z0-9][a-z0-9-]{1,61}[a-z0-9]$/.test(name) && /^[a-z]+(-[a-z0-9]+){1,4}$/.test(region);
}

/** The buckets of every region. The endpoints in the reply are not used. */
export function listBuckets(connection: Connection, effort: Effort): Promise<Listing<BucketAddress>> {
  const call = { ...callFor("oss:ListBuckets"), ...effort };
  return listByMarker<BucketAddress>(
    call,
    ({ name }) => name,
    (marker) => {
      const query = { "max-keys": String(PAGE_SIZE), ...(marker && { marker }) };
      return ask(connection, call, { query, xmlResponse: true }, (body) => {
        const { Buckets, IsTruncated, NextMarker } = checked(body, bucketPage);
        const items = (typeof Buckets === "object" ? Buckets.Bucket : []).map((entry) => entry && addressOf(entry));
        return { items, marker: IsTruncated === false ? undefined : NextMarker || undefined };
      });
    },
  );
}

function addressOf({ Name, Region, Location = "" }: z.infer<typeof listed>): BucketAddress {
  return { name: Name, region: Region?.trim() || Location.replace(/^oss-/, "") };
}

/** OSS was never activated in the account, or it is suspended there. The reply does not say which. */
export function isOssDisabled(error: unknown): boolean {
  return hasCode(error, /^UserDisable$/);
}

/** Block Public Access for the whole account. */
export async function getAccountBlock(connection: Connection, effort: Effort): Promise<boolean> {
  const call = { ...callFor("oss:GetPublicAccessBlock"), ...effort };
  try {
    const request = { subres: "publicAccessBlock", xmlResponse: true };
    return await ask(connection, call, request, (body) => checked(body, blockReply).BlockPublicAccess);
  } catch (error) {
    if (hasCode(error, /^NoSuchPublicAccessBlock/)) return false;
    throw error;
  }
}

export function getBucketInfo(
  connection: Connection,
  bucket: BucketAddress,
  effort: Effort,
): Promise<z.infer<typeof infoReply>["Bucket"]> {
  const request = { bucket, subres: "bucketInfo", xmlResponse: true };
  const call = { ...callFor("oss:GetBucketInfo"), ...effort };
  return ask(connection, call, request, (body) => checked(body, infoReply).Bucket);
}

/** The text as it is, since parsing would cost a long id its last digits. Undefined when the bucket has no policy. */
export async function getBucketPolicy(
  connection: Connection,
  bucket: BucketAddress,
  effort: Effort,
): Promise<string | undefined> {
  const request = { bucket, subres: "policy", xmlResponse: false };
  try {
    return await ask(connection, { ...callFor("oss:GetBucketPolicy"), ...effort }, request, (body) => {
      const policy = String(body);
      if (!/^\s*\{.*"Statement".*\}\s*$/is.test(policy)) throw new BadReply("the reply is no policy");
      return policy;
    });
  } catch (error) {
    if (hasCode(error, /^NoSuchBucketPolicy$/)) return undefined;
    throw error;
  }
}

function checked<T>(body: unknown, shape: z.ZodType<T>): T {
  return bodyOf({ statusCode: 200, body }, shape);
}

function ask<T>(connection: Connection, call: Call, request: Request, read: (body: unknown) => T): Promise<T> {
  const { bucket: { name = "", region = connection.region } = {}, ...params } = request;
  const endpoint = connection.endpoints.BUCKETS?.origin.replaceAll("{region}", region);
  // An internal endpoint serves its own region only.
  const internal = connection.internal && region === connection.region;
  const addressing = { region: `oss-${region}`, ...(endpoint ? { endpoint } : { internal }) };

  return connection.call({ ...call, target: name, region }, async ({ timeout }) => {
    const client = (await ossClient(connection, { ...addressing, timeout })) as unknown as {
      request(params: object): Promise<{ data: unknown }>;
    };
    return read((await client.request({ method: "GET", bucket: name, successStatuses: [200], ...params })).data);
  });
}
