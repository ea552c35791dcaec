// InvokeFunction of Function Compute 3.0 and 2.0, and GetFunction of 3.0.
import { type Keys, verifyAcs3, verifyFc2 } from "./signatures.js";
import { ApiError, type Incoming, json, REGION, type Reply, type Routed } from "./wire.js";

/** By name, or by SERVICE/NAME in 2.0. */
export type Functions = Map<string, (event: Buffer) => Promise<unknown>>;

const INVOCATION = /^\/(?:2023-03-30|2016-08-15\/services\/([^/]+))\/functions\/([^/]+)\/invocations$/;

/** `variables` are the environment variables of each function that is deployed. */
export function routeGetFunction(request: Incoming, keys: Keys, variables: Map<string, object>): Routed {
  const { accountId } = verifyAcs3(request, keys);
  const functionName = request.url.pathname.replace("/2023-03-30/functions/", "");
  const needs = { action: "fc:GetFunction", resource: `acs:fc:${REGION}:${accountId}:functions/${functionName}` };
  return {
    call: { service: "fc", api: "GetFunction", params: { function: functionName }, accountId, needs },
    answer() {
      if (!variables.has(functionName)) throw new ApiError(404, "FunctionNotFound");
      return json({ functionName, environmentVariables: variables.get(functionName) });
    },
  };
}

export function routeFc(request: Incoming, keys: Keys, functions: Functions): Routed {
  const [, service, bareName] = INVOCATION.exec(request.url.pathname) ?? [];
  const { accountId, role } = service ? verifyFc2(request, keys) : verifyAcs3(request, keys);
  const name = service ? `${service}/${bareName}` : String(bareName);
  const type = String(request.headers["x-fc-invocation-type"] ?? "Sync");

  async function answer(): Promise<Reply> {
    const handler = functions.get(name);
    if (!handler) throw new ApiError(404, "FunctionNotFound");
    const headers = { "content-type": "application/json", "x-fc-request-id": "1-fc-request" };
    const result = handler(request.body).then(
      (value): Reply => ({ status: 200, headers, body: JSON.stringify(value) }),
      (error: Error): Reply => ({
        status: 200,
        headers: { ...headers, "x-fc-error-type": "UnhandledInvocationError" },
        body: JSON.stringify({
          errorType: error.name,
          errorMessage: error.message,
          stackTrace: error.stack?.split("\n"),
        }),
      }),
    );
    return type === "Async" ? { status: 202, headers } : result;
  }

  // A call with a qualifier is authorized on a resource of its own.
  const path = [name, ...request.url.searchParams.getAll("qualifier")].join("/");
  const needs = { action: "fc:InvokeFunction", resource: `acs:fc:${REGION}:${accountId}:functions/${path}` };
  return {
    call: { service: "fc", api: "InvokeFunction", params: { function: name, type }, accountId, role, needs },
    answer,
  };
}
