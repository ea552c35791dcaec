import { DATA_PLANES, isAlwaysUnseen } from "../../catalog/data-plane.js";
import { properName, serviceOf } from "../../catalog/names.js";
import { cached } from "../../collections/cached.js";
import type { Usage } from "../../formats/sources.js";

/** `unused` needs evidence. Where the data could not show a use, the action is `unseen`. */
export type Use = "used" | "unused" | "unseen";

/** A service's tracked actions, by their names in lower case. Empty when only the service is tracked. */
type Tracked = Map<string, { name: string; used: boolean }>;

/** In a service that has a data plane, a name that the catalog lacks may be a new part of it. */
export function mayBeDataPlane(action: string): boolean {
  return Boolean(DATA_PLANES.get(serviceOf(action))?.length) && !properName(action);
}

/** What the usage data says of one user or role, from the start of the window on. */
export class UsageRecord {
  readonly #services = new Map<string, { used: boolean; actions: Tracked }>();
  /** The services in which something was used. */
  readonly usedServices: string[];

  constructor({ services }: Usage, windowStart: number) {
    // A time that cannot be read is some use, not none.
    const isRecent = (time: string | null | undefined): boolean => (time ? !(Date.parse(time) < windowStart) : false);
    const note = (code: string, used: boolean): Tracked => {
      const service = cached(this.#services, code.toLowerCase(), () => ({ used, actions: new Map() }));
      service.used ||= used;
      return service.actions;
    };
    for (const { code, lastUsedAt, actions = {} } of services) {
      const wasUsed = [lastUsedAt, ...Object.values(actions)].some(isRecent);
      note(code, wasUsed);
      for (const [spelling, time] of Object.entries(actions)) {
        const name = spelling.includes(":") ? spelling : `${code.toLowerCase()}:${spelling}`;
        const [tracked, key] = [note(serviceOf(name), wasUsed), name.toLowerCase()];
        tracked.set(key, { name: properName(name) ?? name, used: tracked.get(key)?.used || isRecent(time) });
      }
    }
    this.usedServices = [...this.#services].filter(([, { used }]) => used).map(([code]) => code);
  }

  useOf(action: string): Use {
    return isAlwaysUnseen(action) ? "unseen" : this.trackedUse(serviceOf(action), action.toLowerCase());
  }

  /** The same for an action that the data is able to show, by its name in lower case. */
  trackedUse(service: string, key: string): Use {
    const record = this.#services.get(service);
    if (!record) return "unseen";
    if (!record.used) return mayBeDataPlane(key) && !record.actions.has(key) ? "unseen" : "unused";
    if (record.actions.size === 0) return "used";
    const action = record.actions.get(key);
    if (!action) return "unseen";
    return action.used ? "used" : "unused";
  }

  /** Every action that the data tracks, in the catalog's spelling where it has one. */
  get tracked(): string[] {
    return [...this.#services.values()].flatMap(({ actions }) => [...actions.values()].map(({ name }) => name));
  }

  trackedIn(service: string): Tracked {
    return this.#services.get(service)?.actions ?? new Map();
  }

  lists(service: string): boolean {
    return this.#services.has(service);
  }

  /** Whether the service was used though none of its tracked actions was, so that an untracked one must have been. */
  hasUntrackedUse(service: string): boolean {
    return this.usedServices.includes(service) && ![...this.trackedIn(service).values()].some(({ used }) => used);
  }
}
