import OpenApiModule, { Config, OpenApiRequest, Params } from "@alicloud/openapi-client";
import type * as z from "zod";
import { defaultExport } from "./commonjs.js";
import type { Connection } from "./connection.js";
import { BadReply, type Call } from "./failure.js";

type Client = InstanceType<typeof OpenApiModule.default>;

/** The SDKs only read fields of their runtime options, whose class lives in a package that we do not depend on. */
const NO_RUNTIME_OPTIONS = {} as Parameters<Client["callApi"]>[2];

/** Both timeouts are set: the one for connecting also cuts an idle wait for the reply, after 3 s by default. */
export async function clientConfig(connection: Connection, endpoint: URL, timeout: number): Promise<Config> {
  const { accessKeyId, accessKeySecret, securityToken } = await connection.credentials();
  return new Config({
    accessKeyId,
    accessKeySecret,
    securityToken,
    endpoint: endpoint.host,
    protocol: endpoint.protocol.replace(":", ""),
    connectTimeout: timeout,
    readTimeout: timeout,
  });
}

/** Sends one ACS3-signed request to a service whose own SDK would add megabytes for a call or two. */
export function send(
  config: Config,
  params: { action: string; version: string; style: "RPC" | "ROA"; pathname: string; bodyType: "json" | "string" },
  request: { query?: Record<string, string>; headers?: Record<string, string>; body?: object },
): Promise<{ statusCode?: number; body?: unknown }> {
  const client = new (defaultExport(OpenApiModule))(config);
  const all = new Params({ ...params, protocol: "HTTPS", method: "POST", authType: "AK", reqBodyType: "json" });
  return client.callApi(all, new OpenApiRequest(request), NO_RUNTIME_OPTIONS);
}

/** Makes an RPC-style call, and checks its reply. */
export function callRpc<T>(
  connection: Connection,
  { endpoint, version }: { endpoint: URL; version: string },
  call: Call,
  query: Record<string, string>,
  shape: z.ZodType<T>,
): Promise<T> {
  return connection.call(call, async ({ timeout }) => {
    const config = await clientConfig(connection, endpoint, timeout);
    const params = { action: call.api, version, style: "RPC", pathname: "/", bodyType: "json" } as const;
    return bodyOf(await send(config, params, { query }), shape);
  });
}

/** The SDKs resolve an empty 200 and a redirect alike, and either would read as an account with nothing in it. */
export function bodyOf<T>(reply: { statusCode?: number; body?: unknown }, shape: z.ZodType<T>): T {
  if (reply.statusCode !== 200) throw new BadReply(`HTTP ${reply.statusCode}`);
  const { data, error } = shape.safeParse(reply.body);
  if (error) throw new BadReply(`the reply has no valid ${error.issues[0]?.path.join(".") || "body"}`);
  return data;
}
