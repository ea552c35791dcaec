import { cached } from "../../collections/cached.js";
import type { Snapshot } from "../../formats/snapshot.js";
import type { Usage } from "../../formats/sources.js";
import type { AccountPolicy, Holding, Identity } from "../account.js";
import { policyKey } from "../from-snapshot.js";
import { UsageRecord } from "./record.js";

/** Why the usage data says nothing of a holder. The last four are younger than the window. */
export type UnknownCause = "no-data" | "stale-data" | "window" | "identity" | "membership" | "attachment" | "policy";

export const MAX_DATA_AGE_DAYS = 14;

const DAY = 86_400_000;
/** RAM recorded no use before this day. */
const TRACKED_SINCE = Date.parse("2024-02-01T00:00:00Z");

/** A date that is absent counts as old, and one that cannot be read as young. */
function isAfter(date: string | undefined, time: number): boolean {
  return Boolean(date) && !(Date.parse(date as string) <= time);
}

/** The usage data of an account. Its age counts from when the snapshot was taken, and each window ends where its data does. */
export class AccountUsage {
  readonly #data = new Map<string, Usage>();
  /** When each identity, membership, attachment and policy version came to be. */
  readonly #dates = new Map<string, string[]>();
  readonly #records = new Map<Identity, UsageRecord | UnknownCause>();
  readonly #collectedAt: number;

  constructor(
    snapshot: Snapshot | undefined,
    readonly days: number,
  ) {
    this.#collectedAt = Date.parse(snapshot?.collectedAt ?? "");
    if (!snapshot?.usage?.length) return;
    for (const data of snapshot.usage) {
      const other = this.#data.get(data.principal.toLowerCase());
      if (!other || readTime(data) > readTime(other)) this.#data.set(data.principal.toLowerCase(), data);
    }

    const note = (date: string | undefined, ...names: string[]): void => {
      if (date) cached(this.#dates, keyOf(names), (): string[] => []).push(date);
    };
    for (const { name, createdAt } of snapshot.users) note(createdAt, `user/${name}`);
    for (const { name, createdAt } of snapshot.roles) note(createdAt, `role/${name}`);
    for (const { type, name, createdAt, updatedAt } of snapshot.policies)
      note(updatedAt || createdAt, policyKey(type, name));
    for (const { principal, policyType, policy, attachedAt } of snapshot.attachments) {
      note(attachedAt, principal, policyKey(policyType, policy));
    }
    for (const { name, joinedAt = {} } of snapshot.groups) {
      for (const [user, date] of Object.entries(joinedAt)) note(date, `user/${user}`, `group/${name}`);
    }
  }

  /** What a user or role used, or why that is unknown. */
  of(identity: Identity): UsageRecord | UnknownCause {
    return cached(this.#records, identity, () => {
      const data = this.#data.get(identity.name.toLowerCase());
      if (!data) return "no-data";
      if (readTime(data) < this.#collectedAt - MAX_DATA_AGE_DAYS * DAY) return "stale-data";
      const start = this.#windowStart(identity);
      if (start < TRACKED_SINCE) return "window";
      return this.#isYoung(identity, identity.name) ? "identity" : new UsageRecord(data, start);
    });
  }

  /** The same for its use of one policy, which it must have held in this version all through the window. */
  ofPolicy(identity: Identity, policy: AccountPolicy): UsageRecord | UnknownCause {
    const record = this.of(identity);
    if (typeof record === "string") return record;
    const holdings = identity.holdings.filter((holding) => holding.policy === policy);
    return holdings.map((holding) => this.#youngPart(identity, holding)).find(Boolean) ?? record;
  }

  #youngPart(identity: Identity, { policy, through }: Holding): UnknownCause | undefined {
    const key = policyKey(policy.type, policy.name);
    if (through && this.#isYoung(identity, identity.name, through.name)) return "membership";
    if (this.#isYoung(identity, (through ?? identity).name, key)) return "attachment";
    return this.#isYoung(identity, key) ? "policy" : undefined;
  }

  #isYoung(holder: Identity, ...names: string[]): boolean {
    return this.#dates.get(keyOf(names))?.some((date) => isAfter(date, this.#windowStart(holder))) ?? false;
  }

  #windowStart({ name }: Identity): number {
    return readTime(this.#data.get(name.toLowerCase()) as Usage) - this.days * DAY;
  }
}

function readTime({ readAt = "" }: Usage): number {
  return Date.parse(readAt) || 0;
}

function keyOf(names: string[]): string {
  return names.join("\n").toLowerCase();
}
