// Tells what the account did from what the auditor did, by judging the previous snapshot again as tonight's is judged.
import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { readAccount } from "../../account/from-snapshot.js";
import { cached } from "../../collections/cached.js";
import type { Finding } from "../../formats/finding.js";
import type { Report } from "../../formats/report.js";
import type { RuleId } from "../../formats/rule-ids.js";
import type { Snapshot } from "../../formats/snapshot.js";
import { distinctSorted } from "../../formats/text-order.js";
import { SOURCES } from "../../formats/vocabulary.js";
import { type Audit, createAudit } from "../../rules/audit.js";
import { lastKnownSnapshot } from "../from-report.js";
import { runRule } from "../run-rules.js";
import { FILLS, withManagementAccount } from "../sources/fill.js";
import { byName, rememberedBy } from "../sources/remembered.js";
import type { Coverage } from "../sources/sources.js";

/** Raise this in each release that judges some account differently. The first release stored none. */
const RULES_EDITION = 3;

export type JudgedBy = NonNullable<Report["run"]["judgedBy"]>;

export function judgedBy({ settings, scanAccounts }: Pick<Audit, "settings" | "scanAccounts">): JudgedBy {
  const { trustedNetworks, trustedAccounts, protectedActions, rules, usageDays } = settings;
  const lists = [trustedNetworks, [...trustedAccounts, ...scanAccounts], protectedActions].map(distinctSorted);
  const judging = JSON.stringify([lists, Object.entries(rules).sort(), usageDays]);
  return { edition: RULES_EDITION, settings: createHash("sha256").update(judging).digest("hex").slice(0, 16) };
}

export function isUpgrade(previous: Report): boolean {
  return previous.run.judgedBy?.edition !== RULES_EDITION;
}

/** The previous night as tonight's auditor would have seen it. Nothing is judged until it is asked for. */
export class Baseline {
  readonly #findings = new Map<RuleId, Map<string, Finding>>();
  #audit: Audit | undefined;
  #differs: boolean | undefined;

  constructor(
    private readonly previous: { report: Report; snapshot?: Snapshot },
    private readonly tonight: Audit,
    private readonly coverage: Coverage,
  ) {}

  /** Whether the product, the settings or what the auditor can see have changed. */
  get differs(): boolean {
    this.#differs ??=
      !isDeepStrictEqual(this.previous.report.run.judgedBy, judgedBy(this.tonight)) || this.#seesOtherwise();
    return this.#differs;
  }

  get audit(): Audit {
    const { report, snapshot } = this.previous;
    const { settings, scanAccounts } = this.tonight;
    this.#audit ??= createAudit(
      readAccount(this.#asSeenTonight(lastKnownSnapshot(report, snapshot)), report),
      settings,
      report.run.time,
      scanAccounts,
    );
    return this.#audit;
  }

  /** The finding as it would have been, if it would have been made. */
  counterpartOf({ rule, id }: Finding): Finding | undefined {
    const judge = (): Map<string, Finding> => {
      const findings = runRule(rule, this.audit, this.previous.report.run.time);
      return new Map(findings.map((finding) => [finding.id, finding]));
    };
    return cached(this.#findings, rule, judge).get(id);
  }

  #seesOtherwise(): boolean {
    const { sources: before = {}, managementAccountId } = this.previous.report;
    const { sources: after, snapshot } = this.coverage;
    const changed = SOURCES.some((source) => {
      const [then, now] = [before[source], after[source]];
      const stillMissing = new Set(now?.missing);
      return !then?.lastReadAt !== !now?.lastReadAt || then?.missing?.some((subject) => !stillMissing.has(subject));
    });
    return changed || managementAccountId !== snapshot.directory?.managementAccountId;
  }

  /** What is read for the first time tonight is taken to have been so before, and what is switched off is left out. */
  #asSeenTonight(stored: Snapshot): Snapshot {
    const { report } = this.previous;
    const { snapshot: tonight, sources } = this.coverage;
    const remembered = rememberedBy(report);
    const [knownUsers, usersTonight] = [byName(remembered.users), byName(tonight.users)];
    const seen: Snapshot = {
      ...stored,
      ...remembered,
      users: stored.users.map((user) => ({
        ...user,
        id: user.id ?? usersTonight.get(user.name)?.id,
        credentials: sources.credentials?.state === "off" ? undefined : knownUsers.get(user.name)?.credentials,
      })),
      usage: tonight.usage && (report.sources?.usage?.lastReadAt ? stored.usage : tonight.usage),
    };
    if (sources.buckets?.state === "off") seen.buckets = undefined;
    if (sources.credentials?.state === "off") seen.root = undefined;
    if (sources.controlPolicies?.state === "off") seen.directory &&= { ...seen.directory, levels: undefined };
    for (const fill of Object.values(FILLS)) Object.assign(seen, fill(seen, tonight).parts);
    return { ...seen, directory: withManagementAccount(seen, tonight) };
  }
}
