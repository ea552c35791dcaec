// Routes the RPC-style APIs.
import { cloudSsoOperations } from "./cloud-sso.js";
import { imsOperations } from "./ims.js";
import { ramOperations } from "./ram.js";
import { resourceManagerOperations } from "./resource-manager.js";
import { verifyAcs3 } from "./signatures.js";
import { stsOperations } from "./sts.js";
import { usageOperations } from "./usage.js";
import { ApiError, type Incoming, json, type LoggedCall, type Routed } from "./wire.js";
import type { Operation, World } from "./world.js";

/** By API version. `code` starts the service's actions. */
const SERVICES: Record<string, [service: LoggedCall["service"], code: string, Record<string, Operation>]> = {
  "2015-05-01": ["ram", "ram", { ...ramOperations, ...usageOperations }],
  "2019-08-15": ["ims", "ram", imsOperations],
  "2020-03-31": ["resourcemanager", "resourcemanager", resourceManagerOperations],
  "2021-05-15": ["cloudsso", "cloudsso", cloudSsoOperations],
  "2015-04-01": ["sts", "sts", stsOperations],
};

export function routeRpc(request: Incoming, world: World): Routed {
  const key = verifyAcs3(request, world.keys);
  const { accountId, role } = key;
  const account = world.accounts.get(accountId);
  if (!account) throw new ApiError(403, "Inactive");

  const api = String(request.headers["x-acs-action"]);
  const [service, code, operations] = SERVICES[String(request.headers["x-acs-version"])] ?? [];
  const operation = operations?.[api];
  if (!service || !operation) throw new ApiError(404, "InvalidAction.NotFound");

  const region = /^cloudsso\.([^.]+)\./.exec(request.headers.host ?? "")?.[1];
  const params = { ...Object.fromEntries(request.url.searchParams), ...(region && { region }) };
  const { action = `${code}:${api}`, resource } = operation;
  const needs = resource && { action, resource: resource(params, accountId) };
  return {
    call: { service, api, params, accountId, role, needs },
    answer: () => json(operation.answer(account, params, world, key)),
  };
}
