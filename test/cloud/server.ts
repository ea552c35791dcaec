// A stand-in for Alibaba Cloud on loopback, which the unmodified SDKs talk to. One port serves every service.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { FakeAccount } from "./account.js";
import { routeBuckets } from "./buckets.js";
import { FakeCloudSso } from "./cloud-sso.js";
import { createFaults, type Ending, inflict, throttled } from "./faults.js";
import { type Functions, routeFc, routeGetFunction } from "./fc.js";
import { ossError, routeOss } from "./oss.js";
import { routeRpc } from "./rpc.js";
import { ApiError, type Incoming, json, type Key, type LoggedCall, REGION, type Routed } from "./wire.js";
import { FakeDirectory } from "./world.js";

export interface Behaviour {
  /** Milliseconds before each answer. */
  latency?: number;
  /** RAM and Resource Manager calls that an account may make in each second. */
  callsPerSecond?: number;
  /** RAM's decision on each call. Without it, all are allowed. */
  allows?(call: LoggedCall): boolean;
  /** Answers 403 for a missing object, as OSS may to those who cannot list the bucket. */
  hidesMissingObjects?: boolean;
  /** A bucket with versioning ignores the header that forbids overwriting. */
  versioned?: boolean;
  /** The region of the bucket that holds the reports. */
  bucketRegion?: string;
  silentWebhook?: boolean;
  /** The webhook answers 400, and takes nothing. */
  brokenWebhook?: boolean;
}

export type Cloud = Awaited<ReturnType<typeof startCloud>>;

export const CREDENTIALS = {
  accessKeyId: "STS.fake-key",
  accessKeySecret: "fake-secret-of-the-auditor",
  securityToken: "fake-token-of-the-auditor",
};

/** CREDENTIALS belong to the first account, which manages a directory of the others. */
export async function startCloud(accounts: FakeAccount[], behaviour: Behaviour = {}) {
  const keys = new Map<string, Key>([[CREDENTIALS.accessKeyId, { ...CREDENTIALS, accountId: accounts[0]?.id ?? "" }]]);
  const directory = new FakeDirectory(accounts[0]?.id ?? "");
  const world = {
    accounts: new Map(accounts.map((each) => [each.id, each])),
    keys,
    directory,
    cloudSso: new FakeCloudSso(),
  };
  const objects = new Map<string, Buffer>();
  const functions: Functions = new Map();
  const functionVariables = new Map<string, object>();
  const faults = createFaults();
  const calls: LoggedCall[] = [];
  /** The bodies that were posted to /webhook. */
  const messages: string[] = [];
  const load = { now: 0, most: 0 };
  const rates = new Map<string, { second: number; count: number }>();

  const isOss = ({ headers }: Incoming) => "x-oss-date" in headers;

  function route(request: Incoming): Routed {
    if (isOss(request) && request.url.pathname === "/") return routeBuckets(request, world);
    if (isOss(request)) return routeOss(request, keys, objects, behaviour);
    if (request.method === "GET") return routeGetFunction(request, keys, functionVariables);
    return request.url.pathname === "/" ? routeRpc(request, world) : routeFc(request, keys, functions);
  }

  function overLimit({ service, accountId }: LoggedCall) {
    if (!behaviour.callsPerSecond || (service !== "ram" && service !== "resourcemanager")) return false;
    const second = Math.floor(Date.now() / 1000);
    const last = rates.get(accountId);
    const count = last?.second === second ? last.count + 1 : 1;
    rates.set(accountId, { second, count });
    return count > behaviour.callsPerSecond;
  }

  async function decide(request: Incoming): Promise<Ending> {
    if (request.url.pathname === "/webhook") {
      if (behaviour.brokenWebhook) return json({}, 400);
      messages.push(request.body.toString());
      return behaviour.silentWebhook ? "hang" : json({ errcode: 0 });
    }
    let logged: LoggedCall | undefined;
    try {
      const { call, answer } = route(request);
      logged = call;
      calls.push(call);
      if (overLimit(call)) throw throttled(call);
      const fault = behaviour.allows?.(call) === false ? "deny" : faults.striking(call);
      if (behaviour.latency) await sleep(behaviour.latency);
      if (typeof fault === "string") call.failure = fault;
      return await (fault ? inflict(fault, call, async () => answer()) : answer());
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (logged) logged.failure ??= error.code;
      if (isOss(request)) return ossError(error);
      const { status, code, message } = error;
      const fc2 = request.url.pathname.startsWith("/2016-08-15/");
      return json(fc2 ? { ErrorCode: code, ErrorMessage: message } : { Code: code, Message: message }, status);
    }
  }

  async function serve(incoming: IncomingMessage, response: ServerResponse) {
    load.most = Math.max(load.most, ++load.now);
    response.once("close", () => void load.now--);
    const { method = "", headers } = incoming;
    const chunks: Buffer[] | undefined = await incoming.toArray().catch(() => undefined);
    if (!chunks) return;
    const url = new URL(incoming.url ?? "/", "http://127.0.0.1");
    const ending = await decide({ method, url, headers, body: Buffer.concat(chunks) });
    if (ending === "hang") return;
    if (ending === "reset") incoming.socket.resetAndDestroy();
    else if ("stall" in ending)
      response.writeHead(200, ending.stall.headers).write(String(ending.stall.body).slice(0, 9));
    else response.writeHead(ending.status, ending.headers).end(ending.body);
  }

  const server = createServer({ keepAliveTimeout: 120_000 }, serve).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const services = ["RAM", "RESOURCEMANAGER", "STS", "OSS", "FC"];

  return {
    url,
    ...world,
    objects,
    functions,
    functionVariables,
    faults,
    behaviour,
    calls,
    messages,
    load,
    endpoints: Object.fromEntries(services.map((service) => [`RAM_AUDIT_ENDPOINT_${service}`, url])),
    /** Without these, `auto` reads no buckets, credentials or CloudSSO. */
    sourceEndpoints: { RAM_AUDIT_ENDPOINT_IMS: url, RAM_AUDIT_ENDPOINT_BUCKETS: url, RAM_AUDIT_ENDPOINT_CLOUDSSO: url },
    /** What the command line's credential chain reads. */
    keyVariables: {
      ALIBABA_CLOUD_ACCESS_KEY_ID: CREDENTIALS.accessKeyId,
      ALIBABA_CLOUD_ACCESS_KEY_SECRET: CREDENTIALS.accessKeySecret,
      ALIBABA_CLOUD_SECURITY_TOKEN: CREDENTIALS.securityToken,
      ALIBABA_CLOUD_REGION_ID: REGION,
    },
    callsTo: (api: string) => calls.filter((call) => call.api === api),
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, "close");
    },
  };
}
