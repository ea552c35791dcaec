import { cached } from "../collections/cached.js";
import { actionBehindApi } from "./api-names.js";
import { DATA_ACTIONS, PROTECTED_ACTIONS } from "./classes.js";
import { DATA_PLANE_ACTIONS } from "./data-plane.js";
import generated from "./names.json" with { type: "json" };
import { TABLED_ACTIONS, UNLISTED_ACTIONS } from "./own-names.js";
import { STORAGE_ACTIONS } from "./storage.js";

const AT_LARGE = new Map<string, string[]>(Object.entries(generated));
for (const [service, levels] of STORAGE_ACTIONS) AT_LARGE.set(service, Object.values(levels).flat());

const FROM_TABLES = [
  ...PROTECTED_ACTIONS,
  ...DATA_ACTIONS,
  ...DATA_PLANE_ACTIONS,
  ...TABLED_ACTIONS,
  ...UNLISTED_ACTIONS,
];
const LISTED = new Set([...AT_LARGE.keys(), ...TABLED_ACTIONS.map(serviceOf)]);
const TABLED_BY_SERVICE = new Map<string, string[]>();
for (const action of FROM_TABLES) cached(TABLED_BY_SERVICE, serviceOf(action), (): string[] => []).push(action);
const NO_ACTIONS = new Map<string, string>();
const byService = new Map<string, Map<string, string>>();

/** Every service of which at least one action is known. */
export const KNOWN_SERVICES = [...new Set([...LISTED, ...TABLED_BY_SERVICE.keys()])].sort();

export function serviceOf(action: string): string {
  const colon = action.indexOf(":");
  return (colon < 0 ? action : action.slice(0, colon)).toLowerCase();
}

/** Whether the catalog has the actions of the service that rules turn on, so that none need be supposed. */
export function isListed(service: string): boolean {
  return LISTED.has(service);
}

/** Whether the catalog has most of the service's actions, and not just a table of the chief ones. */
export function isListedAtLarge(service: string): boolean {
  return AT_LARGE.has(service);
}

/** The service's known actions, from their lower case to their proper spelling. */
export function actionsOf(service: string): Map<string, string> {
  let actions =
    byService.get(service) ?? (LISTED.has(service) || TABLED_BY_SERVICE.has(service) ? undefined : NO_ACTIONS);
  if (!actions) {
    const listed = (AT_LARGE.get(service) ?? []).map((name) => `${service}:${name}`);
    const all = [...listed, ...(TABLED_BY_SERVICE.get(service) ?? [])];
    const real = all.filter((action) => !actionBehindApi(action));
    actions = new Map();
    for (const action of real.sort()) actions.set(action.toLowerCase(), action);
    byService.set(service, actions);
  }
  return actions;
}

export function properName(action: string): string | undefined {
  return actionsOf(serviceOf(action)).get(action.toLowerCase());
}
