import { DATA_ACTIONS, PROTECTED_ACTIONS, UNLISTED_ACTIONS } from "./classes.js";
import generated from "./names.json" with { type: "json" };
import { STORAGE_ACTIONS } from "./storage.js";

const LISTED = new Map<string, string[]>(Object.entries(generated));
for (const [service, levels] of STORAGE_ACTIONS) LISTED.set(service, Object.values(levels).flat());

const FROM_TABLES = [...PROTECTED_ACTIONS, ...DATA_ACTIONS, ...UNLISTED_ACTIONS];
const byService = new Map<string, Map<string, string>>();

/** Every service of which at least one action is known. */
export const KNOWN_SERVICES = [...new Set([...LISTED.keys(), ...FROM_TABLES.map(serviceOf)])].sort();

export function serviceOf(action: string): string {
  const colon = action.indexOf(":");
  return (colon < 0 ? action : action.slice(0, colon)).toLowerCase();
}

/** Whether the catalog lists the service's actions at large, and not just the few in its tables. */
export function isListed(service: string): boolean {
  return LISTED.has(service);
}

/** The service's known actions, from their lower case to their proper spelling. */
export function actionsOf(service: string): Map<string, string> {
  let actions = byService.get(service);
  if (!actions) {
    const listed = (LISTED.get(service) ?? []).map((name) => `${service}:${name}`);
    const all = [...listed, ...FROM_TABLES.filter((action) => action.startsWith(`${service}:`))];
    actions = new Map(all.sort().map((action) => [action.toLowerCase(), action]));
    if (actions.size > 0) byService.set(service, actions);
  }
  return actions;
}

export function properName(action: string): string | undefined {
  return actionsOf(serviceOf(action)).get(action.toLowerCase());
}
