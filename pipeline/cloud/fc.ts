import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { InputError } from "../input/input-error.js";
import { callFor } from "./actions.js";
import type { Connection } from "./connection.js";
import { type Exchange, watchExchange } from "./exchange.js";
import { BadReply, type Call, CloudError, classify, NoAnswer } from "./failure.js";
import { bodyOf, clientConfig, send } from "./openapi.js";

/** A function in Function Compute 3.0, or in 2.0 when it has a service. */
export type FunctionAddress = { endpoint: URL; name: string } & (
  | { service?: undefined }
  | { service: string; accountId: string }
);

export interface Waiting<T> {
  result: z.ZodType<T>;
  deadline: number;
  /** Asked once, when the answer is slow: false means that the request was lost, and it is sent again. */
  isRunning?: () => Promise<boolean>;
}

interface Request {
  connection: Connection;
  address: FunctionAddress;
  event: object;
  type: "Sync" | "Async";
  timeout: number;
}

const MAX_ERROR_LENGTH = 2000;
const HEARTBEATS_BEFORE_INQUIRING = 4;
/** Enough for an hour behind a gateway that cuts a line after four idle minutes. */
const MAX_CUT_LINES = 15;
const functionError = z.object({ errorMessage: z.string() });

/** `ownAccountId` is asked only where the address needs it. */
export async function locateFunction(
  connection: Connection,
  text: string,
  ownAccountId: () => Promise<string>,
): Promise<FunctionAddress> {
  const { service, name } = /^(?:(?<service>[\w.-]+)[/$])?(?<name>[\w-]+)$/.exec(text)?.groups ?? {};
  if (!name) throw new InputError(`${text}: expected a function's name, or SERVICE/FUNCTION for Function Compute 2.0`);
  const override = connection.endpoints.FC;
  if (override && !service) return { endpoint: override, name };
  const accountId = await ownAccountId();
  const endpoint = override ?? new URL(`https://${accountId}.${connection.region}.fc.aliyuncs.com`);
  return service ? { endpoint, name, service, accountId } : { endpoint, name };
}

/**
 * Runs a function and returns its result. When the function fails, so does this, with the function's own error. The event
 * may arrive more than once, so it should name its run.
 */
export function invoke<T>(
  connection: Connection,
  address: FunctionAddress,
  event: object,
  waiting: Waiting<T>,
): Promise<T> {
  const call = { ...callTo(address), deadline: waiting.deadline };
  return connection.call(call, async () => {
    for (let cuts = 0; ; cuts += 1) {
      const sentAt = Date.now();
      try {
        return await watchExchange((exchange) => awaitResult({ connection, address, event }, waiting, exchange));
      } catch (error) {
        // A line that held for long and was then cut is no outage, and the function may still be at work.
        const heldLong = Date.now() - sentAt >= connection.timing.patience && Date.now() < waiting.deadline;
        const wasCut = !(error instanceof NoAnswer) && classify(error, call).kind === "unavailable";
        if (!heldLong || !wasCut || cuts >= MAX_CUT_LINES) throw error;
      }
    }
  });
}

async function awaitResult<T>(
  request: Pick<Request, "connection" | "address" | "event">,
  { result, deadline, isRunning }: Waiting<T>,
  exchange: Exchange,
): Promise<T> {
  const { connection, address } = request;
  const answer = post({ ...request, type: "Sync", timeout: Math.max(1, deadline - Date.now()) }, exchange);
  const wait = connection.timing.heartbeat * HEARTBEATS_BEFORE_INQUIRING;
  const body = await (isRunning ? unlessLost(answer, wait, isRunning) : answer);

  // A function's failure comes as a 200 with this header.
  if (exchange.response()?.headers["x-fc-error-type"]) {
    const message = functionError.safeParse(body).data?.errorMessage ?? JSON.stringify(body ?? "no message");
    throw verdictOn(address, `failed: ${message.slice(0, MAX_ERROR_LENGTH)}`);
  }
  const statusCode = exchange.response()?.statusCode;
  // An empty reply may be a gateway's. One with content is the function's, which must not be run again for it.
  if (statusCode === 200 && hasContent(body) && !result.safeParse(body).success) {
    throw verdictOn(address, "ran, but its result is not an audit's: check the function's name and handler");
  }
  return bodyOf({ statusCode, body }, result);
}

/** Queues a run of a function, and returns the id of the request. */
export function start(connection: Connection, address: FunctionAddress, event: object): Promise<string | undefined> {
  return connection.call(callTo(address), ({ timeout }) =>
    watchExchange(async (exchange) => {
      await post({ connection, address, event, type: "Async", timeout }, exchange);
      const response = exchange.response();
      if (response?.statusCode !== 202) throw new BadReply(`HTTP ${response?.statusCode} in place of 202`);
      return response.headers["x-fc-request-id"]?.toString();
    }),
  );
}

function callTo({ service, name }: FunctionAddress): Call {
  return { ...callFor("fc:InvokeFunction"), target: service ? `${service}/${name}` : name };
}

function verdictOn(address: FunctionAddress, what: string): CloudError {
  return new CloudError({ kind: "other", detail: `${callTo(address).target} ${what}` });
}

function hasContent(body: unknown): boolean {
  return Object.keys(body ?? {}).some((key) => key !== "RequestId");
}

async function unlessLost<T>(answer: Promise<T>, wait: number, isRunning: () => Promise<boolean>): Promise<T> {
  const answered = new AbortController();
  async function inquire(): Promise<T> {
    await sleep(wait, undefined, { signal: answered.signal });
    if (await isRunning()) return answer;
    throw new NoAnswer();
  }
  try {
    return await Promise.race([answer, inquire()]);
  } finally {
    answered.abort();
  }
}

/** Resolves to the body of any reply below 400, parsed where it is JSON. */
async function post(request: Request, exchange: Exchange): Promise<unknown> {
  const { address, type } = request;
  const headers = { ...exchange.headers, "x-fc-invocation-type": type };
  try {
    const body = await (address.service !== undefined
      ? postToFc2(request, address, headers)
      : postToFc3(request, headers));
    return typeof body === "string" ? jsonOrText(body) : body;
  } catch (error) {
    const statusCode = exchange.response()?.statusCode;
    if (statusCode && statusCode >= 300) throw Object.assign(error as Error, { statusCode });
    // The 2.0 client throws on any body that is labelled JSON and is none, such as the empty one of a 202.
    if (statusCode && error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Without a qualifier the call runs LATEST, and is authorized on the function alone, which every released role allows. */
async function postToFc3(request: Request, headers: Record<string, string>): Promise<unknown> {
  const pathname = `/2023-03-30/functions/${request.address.name}/invocations`;
  const { body } = await send(
    await clientConfig(request.connection, request.address.endpoint, request.timeout),
    { action: "InvokeFunction", version: "2023-03-30", style: "ROA", pathname, bodyType: "string" },
    { headers, body: request.event },
  );
  return body;
}

async function postToFc2(
  { connection, event, timeout }: Request,
  { endpoint, accountId, service, name }: Extract<FunctionAddress, { service: string }>,
  headers: Record<string, string>,
): Promise<unknown> {
  const { default: Fc2 } = await import("@alicloud/fc2");
  const { accessKeyId, accessKeySecret, securityToken } = await connection.credentials();
  const client = new Fc2(accountId, {
    accessKeyID: accessKeyId,
    accessKeySecret,
    securityToken,
    region: connection.region,
    secure: true,
    endpoint: endpoint.origin,
    timeout,
  });
  // The client drops the token unless the key's id starts with STS.
  const all = securityToken ? { ...headers, "x-fc-security-token": securityToken } : headers;
  return (await client.invokeFunction(service, name, JSON.stringify(event), all)).data;
}

function jsonOrText(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return body;
  }
}
