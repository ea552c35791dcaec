import { InputError } from "../input/input-error.js";
import { PURPOSES, type Service } from "./actions.js";
import { type Caller, createCaller } from "./caller.js";
import type { CredentialSource, Session } from "./credentials.js";
import { DEFAULT_TIMING, type Timing } from "./timing.js";

export type Environment = Record<string, string | undefined>;

/** One identity's way to the cloud. Holding one loads no SDK. */
export interface Connection {
  credentials: CredentialSource;
  region: string;
  /** Running in Function Compute, from where the region's internal OSS endpoint can be reached. */
  internal: boolean;
  /** Only those that the environment overrides. The hosts of BUCKETS and CLOUDSSO may hold `{region}`. */
  endpoints: Partial<Record<Service, URL>>;
  timing: Timing;
  /** No call outlasts this time. */
  endsAt: number;
  call: Caller;
}

const DEFAULT_REGION = "cn-hangzhou";

export interface ConnectionOptions {
  credentials: CredentialSource;
  /** The region of the function that this runs in. */
  functionRegion?: string;
  timing?: Timing;
  endsAt?: number;
}

export function connect(env: Environment, options: ConnectionOptions): Connection {
  const { credentials, functionRegion, timing = DEFAULT_TIMING, endsAt = Number.POSITIVE_INFINITY } = options;
  const region = functionRegion || env.ALIBABA_CLOUD_REGION_ID || DEFAULT_REGION;
  if (!/^[a-z0-9-]+$/.test(region)) {
    throw new InputError(`ALIBABA_CLOUD_REGION_ID: expected a region such as ${DEFAULT_REGION}, found ${region}`);
  }
  const internal = Boolean(functionRegion);
  const call = createCaller({ timing, endsAt });
  return { credentials, region, internal, endpoints: endpointsOf(env), timing, endsAt, call };
}

/** Connects with the standard credential chain, which is not loaded before the first call. */
export function connectLocally(env: Environment): Connection {
  let chain: Promise<CredentialSource> | undefined;
  const credentials: CredentialSource = async () => {
    chain ??= import("./credential-chain.js").then(({ credentialChain }) => credentialChain());
    return (await chain)();
  };
  return connect(env, { credentials });
}

/** Rate limits are an account's own, so another identity gets a caller of its own. */
export function connectAs(connection: Connection, { credentials, expired }: Session): Connection {
  const { timing, endsAt } = connection;
  return { ...connection, credentials, call: createCaller({ timing, endsAt, expired }) };
}

/** The same identity, which waits for a failing call only as long as one attempt may take. */
export function impatient(connection: Connection, endsAt = connection.endsAt): Connection {
  const { timeout, patience } = connection.timing;
  const timing = { ...connection.timing, patience: Math.min(patience, timeout) };
  return { ...connection, timing, endsAt, call: createCaller({ timing, endsAt }) };
}

function endpointsOf(env: Environment): Connection["endpoints"] {
  const endpoints: Connection["endpoints"] = {};
  for (const { endpoint: service } of Object.values(PURPOSES)) {
    const variable = `RAM_AUDIT_ENDPOINT_${service}`;
    const text = env[variable]?.trim();
    if (!text) continue;
    const address = text.includes("://") ? text : `https://${text}`;
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.href !== `${url.origin}/`) {
      throw new InputError(`${variable}: expected https://HOST or http://HOST:PORT, with nothing else`);
    }
    endpoints[service] = url;
  }
  return endpoints;
}
