import { readFile } from "node:fs/promises";
import { isIP } from "node:net";
import OSS from "ali-oss";
import { bytesOf } from "../../reports/pieces.js";
import type { Content, LocalFile } from "../store/store.js";
import { isInPieces } from "../store/store.js";
import { callFor } from "./actions.js";
import type { Connection } from "./connection.js";
import { BadReply, hasCode } from "./failure.js";

export interface Bucket {
  /** Undefined when there is no such object. */
  get(key: string): Promise<Buffer | undefined>;
  /** False when `keepExisting` was asked for and the object was there. A versioned bucket ignores the request. */
  put(key: string, content: Content, keepExisting: boolean): Promise<boolean>;
}

/** An upload is given time for a line as slow as this. */
const SLOWEST_BYTES_PER_MILLISECOND = 200;
/** What a broken gateway sends with a 200 in place of an object. */
const EMPTY_REPLY = /^\s*(\{\s*("RequestId"\s*:\s*"[^"]*"\s*)?\}\s*)?$/;
const LONGEST_EMPTY_REPLY = 200;
const READS_BEFORE_BELIEVING_EMPTY = 3;

/** A read that hangs must leave time for the audit and the writes that follow it. */
const SHARE_OF_TIME_FOR_A_READ = 1 / 3;

const CONTENT_TYPES: Record<string, string> = { json: "application/json", html: "text/html", csv: "text/csv" };

export async function ossClient(connection: Connection, options: Partial<OSS.Options>): Promise<OSS> {
  const { accessKeyId, accessKeySecret, securityToken } = await connection.credentials();
  const client = new OSS({
    ...options,
    accessKeyId,
    accessKeySecret,
    stsToken: securityToken,
    // Each attempt has its own client, so there is nothing to refresh; without an interval the SDK prints a warning.
    refreshSTSTokenInterval: Number.MAX_SAFE_INTEGER,
    authorizationV4: true,
    secure: true,
  });
  keepEndpointInErrors(client);
  return client;
}

/** Only the `Endpoint` element tells a bucket of another region from a refusal, and the SDK drops it from its errors. */
function keepEndpointInErrors(client: OSS): void {
  const internals = client as unknown as { requestError(reply: { data?: unknown }): Promise<Error> };
  const toError = internals.requestError.bind(client);
  internals.requestError = async (reply) => {
    const endpoint = /<Endpoint>\s*([\w.-]+)\s*<\/Endpoint>/.exec(String(reply.data))?.[1];
    return Object.assign(await toError(reply), { endpoint });
  };
}

export function openBucket(connection: Connection, bucket: string): Bucket {
  const client = (timeout: number): Promise<OSS> =>
    ossClient(connection, { ...addressing(connection), bucket, timeout });

  return {
    async get(key) {
      const deadline = Math.round(Date.now() + (connection.endsAt - Date.now()) * SHARE_OF_TIME_FOR_A_READ);
      const call = { ...callFor("oss:GetObject"), target: `oss://${bucket}/${key}`, deadline };
      try {
        return await connection.call(call, async ({ number, timeout, timeLeft }) => {
          // The timeout covers the whole download, of unknown size, so each attempt gets longer.
          const oss = await client(Math.min(timeout * number, timeLeft));
          const { content = Buffer.alloc(0) }: { content?: Buffer } = await oss.get(key);
          const empty = content.length <= LONGEST_EMPTY_REPLY && EMPTY_REPLY.test(String(content));
          if (empty && number < READS_BEFORE_BELIEVING_EMPTY) throw new BadReply("the reply is empty");
          return content;
        });
      } catch (error) {
        if (hasCode(error, /^NoSuchKey$/)) return undefined;
        throw error;
      }
    },
    async put(key, given, keepExisting) {
      const content = typeof given === "string" ? Buffer.from(given) : isInPieces(given) ? bytesOf(given) : given;
      const file = Buffer.isBuffer(content) ? undefined : content;
      const call = { ...callFor("oss:PutObject"), target: `oss://${bucket}/${key}` };
      const headers = {
        "Content-Type": `${CONTENT_TYPES[key.slice(key.lastIndexOf(".") + 1)] ?? "text/plain"}; charset=utf-8`,
        ...(file && { "Content-MD5": file.md5 }),
        ...(keepExisting && { "x-oss-forbid-overwrite": "true" }),
      };
      let attempts = 0;
      try {
        await connection.call(call, async ({ number, timeout, timeLeft }) => {
          attempts = number;
          const uploadTime = Math.round(content.length / SLOWEST_BYTES_PER_MILLISECOND);
          const oss = await client(Math.min(timeout + uploadTime, timeLeft));
          const { res } = await oss.put(key, file?.path ?? content, { headers });
          // A stored object is answered with an empty 200 too; its ETag is what tells OSS from a broken gateway.
          if (!("etag" in res.headers) && (await isLost(oss, key, content))) throw new BadReply("nothing was stored");
        });
        return true;
      } catch (error) {
        // After a lost reply, the object in the way is the one that the earlier attempt wrote.
        if (hasCode(error, /^FileAlreadyExists$/)) return attempts > 1;
        throw error;
      }
    },
  };
}

async function isLost(oss: OSS, key: string, content: Buffer | LocalFile): Promise<boolean> {
  try {
    const written = Buffer.isBuffer(content) ? content : await readFile(content.path);
    return !written.equals((await oss.get(key)).content);
  } catch (error) {
    // Who may write but not read has only the reply to go by.
    return (error as { status?: number }).status !== 403;
  }
}

/** The region is part of a V4 signature whatever the endpoint, so an endpoint that names one is believed. */
function addressing({ endpoints, region, internal }: Connection): Partial<OSS.Options> & { cloudBoxId?: string } {
  const url = endpoints.OSS;
  if (!url) return { region: `oss-${region}`, internal };
  const { hostname, origin } = url;
  const named = /^oss-(?!accelerate)([a-z0-9-]+?)(?:-internal)?\.aliyuncs\.com$/.exec(hostname)?.[1];
  return {
    region: `oss-${named ?? region}`,
    endpoint: origin,
    cname: !hostname.endsWith(".aliyuncs.com") && !isIP(hostname),
    cloudBoxId: /^([^.]+)\.[^.]+\.oss-cloudbox\.aliyuncs\.com$/.exec(hostname)?.[1],
  };
}
