import { type Connection, connect, type Environment, impatient } from "../pipeline/cloud/connection.js";
import type { Credentials } from "../pipeline/cloud/credentials.js";
import { callerAccountId } from "../pipeline/cloud/sts.js";
import type { Timing } from "../pipeline/cloud/timing.js";
import type { Setup } from "../pipeline/doctor/doctor.js";
import { InputError } from "../pipeline/input/input-error.js";
import { loadConfig } from "../pipeline/input/load-config.js";
import type { Job } from "../pipeline/job/job.js";
import type { Run } from "../pipeline/job/run.js";
import { type Messenger, messengerFor } from "../pipeline/notify/notify.js";
import { readObject } from "../pipeline/store/bucket.js";
import { openStore } from "../pipeline/store/open-store.js";
import type { Store } from "../pipeline/store/store.js";

/** What is used of Function Compute's context. It holds keys, so it is never logged. */
export interface FunctionContext {
  requestId?: string;
  credentials?: Partial<Credentials> | null;
  /** `timeout` is in seconds. */
  function?: { name?: string; timeout?: number };
  region?: string;
  accountId?: string;
}

/** What lies around the handlers. */
export interface Surroundings {
  env: Environment;
  timing?: Timing;
  log(line: string): void;
  warn(line: string): void;
}

export interface Invocation {
  job: Job & { deadline: number };
  connection: Connection;
  accountId: string;
}

const ASSUMED_TIMEOUT_SECONDS = 3600;
/** Kept back from the time limit to analyse, store and notify. */
const RESERVE = { share: 0.4, most: 60_000 };
/** The shares of the reserve that are left when storing, notifying, and keeping what no robot took must have ended. */
const LEFT_AFTER = { storing: 1 / 5, notifying: 1 / 12, keeping: 1 / 30 };
/** s.yaml gives this to a variable that is not set, as Function Compute may refuse an empty one. */
const UNSET = "none";
const DEFAULT_NAME = "ram-audit";

/** What an invocation has to work with. Making one cannot fail, so that a run that is set up wrongly can still say so. */
export interface Site extends Pick<Setup, "env" | "connect" | "readConfig" | "configLocation" | "out"> {
  host: NonNullable<Setup["host"]>;
  messenger: Messenger;
  /** When reading must stop. */
  deadline: number;
}

export function siteOf(
  context: FunctionContext,
  surroundings: Surroundings,
  answerBy = Number.POSITIVE_INFINITY,
): Site {
  const { timing, warn } = surroundings;
  const now = Date.now();
  const available = Math.min((Number(context.function?.timeout) || ASSUMED_TIMEOUT_SECONDS) * 1000, answerBy - now);
  const reserve = Math.min(available * RESERVE.share, RESERVE.most);
  const leaving = (share: number): number => Math.round(now + available - reserve * share);
  const env = Object.fromEntries(Object.entries(surroundings.env).filter(([, value]) => value !== UNSET));

  let connection: Connection | undefined;
  function connectOnce(): Connection {
    const credentials = credentialsOf(context);
    const functionRegion = context.region || env.FC_REGION;
    const endsAt = leaving(LEFT_AFTER.storing);
    connection ??= connect(env, { credentials: async () => credentials, functionRegion, timing, endsAt });
    return connection;
  }

  function out(): string {
    if (!env.RAM_AUDIT_OUT) throw new InputError("RAM_AUDIT_OUT is not set: expected oss://BUCKET/PREFIX");
    return env.RAM_AUDIT_OUT;
  }

  const outbox = (): Store => openStore(out(), impatient(connectOnce(), leaving(LEFT_AFTER.keeping)));
  return {
    env,
    connect: connectOnce,
    out,
    configLocation: env.RAM_AUDIT_CONFIG,
    readConfig: () => loadConfig(env.RAM_AUDIT_CONFIG, (ossUrl) => readObject(ossUrl, connectOnce())),
    host: {
      accountId: context.accountId ? String(context.accountId) : undefined,
      workerName: `${context.function?.name || env.FC_FUNCTION_NAME || DEFAULT_NAME}-account`,
    },
    messenger: messengerFor({ env, warn, deadline: leaving(LEFT_AFTER.notifying) }, outbox),
    deadline: leaving(1),
  };
}

export async function prepare(site: Site, { run, full }: { run: Run; full: boolean }): Promise<Invocation> {
  const { deadline, messenger, host } = site;
  const connection = site.connect();
  const store = openStore(site.out(), connection);
  const config = await site.readConfig();
  const accountId = host.accountId ?? (await callerAccountId(connection));
  return { job: { run, config, store, full, deadline, messenger }, connection, accountId };
}

function credentialsOf({ credentials }: FunctionContext): Credentials {
  const { accessKeyId, accessKeySecret, securityToken } = credentials ?? {};
  if (accessKeyId && accessKeySecret) return { accessKeyId, accessKeySecret, securityToken };
  throw new InputError("the function has no credentials: give it a role, such as the one in deploy/");
}
