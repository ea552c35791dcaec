import * as z from "zod";
import { callFor } from "./actions.js";
import type { Connection } from "./connection.js";
import type { Credentials, Session } from "./credentials.js";
import { type Call, hasCode, isRefusal } from "./failure.js";
import { callRpc } from "./openapi.js";
import { optionalText, text } from "./values.js";

const PUBLIC_ENDPOINT = new URL("https://sts.aliyuncs.com");
const VERSION = "2015-04-01";
const SESSION_NAME = "ram-audit";
const RENEW_BEFORE_EXPIRY = 5 * 60_000;
const SHORTEST_SESSION = 15 * 60_000;

const identityReply = z.object({ AccountId: z.string().regex(/^\d+$/), Arn: optionalText });
const assumedReply = z.object({
  Credentials: z.object({
    AccessKeyId: text,
    AccessKeySecret: text,
    SecurityToken: text,
    Expiration: optionalText,
  }),
});

/** Anyone may ask this. */
export async function callerIdentity(connection: Connection): Promise<{ accountId: string; arn?: string }> {
  const { AccountId, Arn } = await ask(connection, { api: "GetCallerIdentity" }, {}, identityReply);
  return { accountId: AccountId, arn: Arn };
}

export async function callerAccountId(connection: Connection): Promise<string> {
  return (await callerIdentity(connection)).accountId;
}

/** Role names are lower case inside an ARN. */
export function roleArn({ accountId, name }: { accountId: string; name: string }): string {
  return `acs:ram::${accountId}:role/${name.toLowerCase()}`;
}

/** The credentials of a role, renewed before they expire. A failure to get them is final. */
export function roleSession(
  connection: Connection,
  role: { accountId: string; name: string },
  deadline?: number,
): Session {
  const arn = roleArn(role);
  let current: Promise<Credentials> | undefined;
  let obtainedAt = 0;
  let renewAt = 0;

  async function assume(): Promise<Credentials> {
    const call = { ...callFor("sts:AssumeRole"), target: arn, deadline };
    const reply = await ask(connection, call, { RoleArn: arn, RoleSessionName: SESSION_NAME }, assumedReply);
    const { AccessKeyId, AccessKeySecret, SecurityToken, Expiration } = reply.Credentials;
    obtainedAt = Date.now();
    const life = Date.parse(Expiration ?? "") - obtainedAt || SHORTEST_SESSION;
    renewAt = obtainedAt + Math.max(life / 2, life - RENEW_BEFORE_EXPIRY);
    return { accessKeyId: AccessKeyId, accessKeySecret: AccessKeySecret, securityToken: SecurityToken };
  }

  return {
    credentials() {
      if (!current || Date.now() >= renewAt) {
        renewAt = Number.POSITIVE_INFINITY;
        obtainedAt = Number.POSITIVE_INFINITY;
        current = assume();
      }
      return current;
    },
    expired(sentAt) {
      if (sentAt >= obtainedAt) renewAt = 0;
    },
  };
}

/** The role is not there, or may not be assumed by this caller. */
export function lacksRole(error: unknown): boolean {
  return isRefusal(error) || hasCode(error, /^EntityNotExists?\.Role$/);
}

function ask<T>(connection: Connection, call: Call, query: Record<string, string>, shape: z.ZodType<T>): Promise<T> {
  const endpoint = connection.endpoints.STS ?? PUBLIC_ENDPOINT;
  return callRpc(connection, { endpoint, version: VERSION }, call, query, shape);
}
