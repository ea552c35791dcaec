import { mayBeDataPlane, type UsageRecord, type Use } from "../../account/usage/record.js";
import { DATA_PLANES, isAlwaysUnseen } from "../../catalog/data-plane.js";
import { actionNamed } from "../../catalog/expand.js";
import { actionsOf, KNOWN_SERVICES, serviceOf } from "../../catalog/names.js";
import { cached } from "../../collections/cached.js";
import { type Clause, textsOf } from "../../policy/clause.js";
import { hasWildcard, UNNAMED } from "../../policy/glob.js";

/** What becomes of an action. It is `removed` on evidence, and `given-up` without. */
export type Fate = "used" | "kept-unseen" | "removed" | "given-up";

export interface Need {
  name: string;
  fate: Fate;
}

export function isKept(fate: Fate): boolean {
  return fate === "used" || fate === "kept-unseen";
}

/** An action that the pattern reaches and that is named nowhere. It stands for all such. */
export function unnamedIn(pattern: string): string {
  return pattern.replace(/[*?]/g, UNNAMED);
}

/** What the holders' records say of one service. */
interface ServiceUsage {
  /** The actions that some record tracks, from their lower case to their spelling. */
  tracked: Map<string, string>;
  /** The records that show some use of it. Each of the others says the same of all its catalogued actions. */
  active: UsageRecord[];
  /** Those of them whose use no tracked action explains. */
  unexplained: UsageRecord[];
  isListedByAll: boolean;
}

/** Which actions the holders of one policy may need. */
export class Needs {
  /** Every service of which something is known, from the catalog, the policy or its holders. */
  readonly services: string[];
  /** Those that the policy names or a holder used. */
  readonly #inUse: Set<string>;
  readonly #namedInFull: Map<string, string>;
  readonly #actions = new Map<string, Need[]>();
  readonly #usage = new Map<string, ServiceUsage>();

  constructor(
    allows: Clause[],
    private readonly records: UsageRecord[],
  ) {
    const patterns = allows.flatMap(({ statement: { actions } }) => (actions.negated ? [] : textsOf(actions)));
    const named = patterns.map(serviceOf).filter((service) => !hasWildcard(service));
    this.#inUse = new Set([...named, ...records.flatMap((record) => record.usedServices)]);
    this.#namedInFull = new Map(
      patterns.filter((each) => !hasWildcard(each)).map((name) => [name.toLowerCase(), name]),
    );
    this.services = [...new Set([...KNOWN_SERVICES, ...this.#inUse])].sort();
  }

  isInUse(service: string): boolean {
    return this.#inUse.has(service);
  }

  /** The service's actions that have a name: in the catalog, its data plane, the usage data or the policy. */
  actionsOf(service: string): Need[] {
    return cached(this.#actions, service, () => {
      const named = [...this.#namedInFull].filter(([key]) => serviceOf(key) === service);
      const plane = (DATA_PLANES.get(service) ?? []).map((name) => [name.toLowerCase(), name] as const);
      const names = new Map([...named, ...this.#usageOf(service).tracked, ...plane, ...actionsOf(service)]);
      return [...names.values()].map((name) => ({ name, fate: this.fateOf(name) }));
    });
  }

  fateOf(action: string): Fate {
    const [service, key] = [serviceOf(action), action.toLowerCase()];
    const inUse = this.#inUse.has(service);
    if (isAlwaysUnseen(action)) return inUse || DATA_PLANES.has(service) ? "kept-unseen" : "given-up";

    const { active, unexplained, isListedByAll } = this.#usageOf(service);
    const isOfUse = (use: Use) => (record: UsageRecord) => record.trackedUse(service, key) === use;
    if (active.some(isOfUse("used"))) return "used";
    if (inUse && (!isListedByAll || actionNamed(action).class === "metadata")) return "kept-unseen";
    const mayHideUse = mayBeDataPlane(action) ? this.records : active;
    if (isListedByAll && !mayHideUse.some(isOfUse("unseen"))) return "removed";
    return this.#namedInFull.has(key) || unexplained.some(isOfUse("unseen")) ? "kept-unseen" : "given-up";
  }

  #usageOf(service: string): ServiceUsage {
    return cached(this.#usage, service, () => {
      const tracked = new Map<string, string>();
      for (const record of this.records)
        for (const [key, { name }] of record.trackedIn(service)) tracked.set(key, name);
      const active = this.records.filter((record) => record.usedServices.includes(service));
      return {
        tracked,
        active,
        unexplained: active.filter((record) => record.hasUntrackedUse(service)),
        isListedByAll: this.records.every((record) => record.lists(service)),
      };
    });
  }
}
