import { ANY_PRINCIPAL } from "../access/buckets/bucket-policy.js";
import { type Door, doorsOf, EVERY_ACCOUNT } from "../access/doors.js";
import type { Bucket } from "../account/account.js";
import { readAccount } from "../account/from-snapshot.js";
import { isCloudSsoRole } from "../account/made-by.js";
import { ssoPrincipalsIn } from "../account/people.js";
import { type RunOptions, sortFindings } from "../analyzer/make-report.js";
import { newsOfWaivers } from "../analyzer/nights/news.js";
import { applyWaivers } from "../analyzer/waivers.js";
import { cached } from "../collections/cached.js";
import { accountOfName, bareName, qualified } from "../formats/names.js";
import { type Settings, withDefaults } from "../formats/settings.js";
import type { Snapshot } from "../formats/snapshot.js";
import type { Summary } from "../formats/summary.js";
import { gapsInWords } from "../formats/words/gaps.js";
import type { Clause } from "../policy/clause.js";
import { clausesWith } from "../policy/clause.js";
import { MESSAGES } from "../rules/cross-account-path/messages.js";
import { type Border, borderOf } from "./border.js";
import { findingAbout, RULE } from "./findings.js";
import { compareWithPrevious, type PreviousSummary, type Seen } from "./nights.js";
import { findTraffic } from "./traffic.js";
import { worklistOf } from "./worklist.js";

export interface CompanyOptions extends Omit<RunOptions, "runId"> {
  /** The summary of the run before. */
  previous?: PreviousSummary;
}

/** A summary's part about the ways between accounts. `worklist`, `gaps` and `notCovered` are to be added to the rest. */
export type CompanyVerdict = Required<
  Pick<Summary, "findings" | "fixed" | "news" | "waivers" | "doors" | "worklist" | "gaps" | "notCovered">
> &
  Pick<Summary, "people">;

/**
 * Judges the ways between a company's accounts without ever holding two of their snapshots.
 *
 * Every snapshot is first given to `addDoors`, and then every one again to `addBorder`, which finds how its identities
 * get through the others' doors. `judge` joins what those two kept.
 */
export class Company {
  readonly #settings: Settings;
  /** By the id that each admits. */
  readonly #doors = new Map<string, Door[]>();
  readonly #borders = new Map<string, Border>();
  readonly #withAllBuckets = new Set<string>();
  readonly #public = new Set<string>();
  #cloudSso: Snapshot["cloudSso"];
  #seesAllPeople = false;
  #hasCloudSsoRoles = false;

  constructor(private readonly options: CompanyOptions) {
    this.#settings = withDefaults(options.settings);
  }

  addDoors(snapshot: Snapshot): void {
    const { accountId, collectedAt, roles, buckets, cloudSso, sources } = snapshot;
    const users = snapshot.users.map(({ name, id }) => ({ name, id }));
    const bare = {
      schemaVersion: 1 as const,
      accountId,
      collectedAt,
      policies: [],
      attachments: [],
      groups: [],
      gaps: [],
    };
    const names = new Set(doorsOf(readAccount({ ...bare, users, roles, buckets })).map(({ name }) => name));
    // What is kept is linked anew from the doors alone, so that nothing else of the account stays in memory.
    const kept = readAccount({
      ...bare,
      users: [],
      roles: roles.filter(({ name }) => names.has(`role/${name}`)),
      buckets: buckets?.filter(({ name }) => names.has(`bucket/${name}`)),
      blockPublicAccess: snapshot.blockPublicAccess,
    });
    for (const door of doorsOf(kept))
      for (const id of door.admits) cached(this.#doors, id, (): Door[] => []).push(door);

    const isWhole = (source: "buckets" | "cloudSso"): boolean => sources?.[source]?.state !== "partial";
    if (buckets?.every(({ policy }) => policy !== null) && isWhole("buckets")) this.#withAllBuckets.add(accountId);
    if (!cloudSso) return;
    this.#cloudSso = cloudSso;
    this.#seesAllPeople = isWhole("cloudSso") && cloudSso.groups.every(({ members }) => members);
  }

  addBorder(snapshot: Snapshot): void {
    const account = readAccount(snapshot);
    const ids = [account.id, EVERY_ACCOUNT, ...snapshot.users.flatMap(({ id }) => id ?? [])];
    const doors = [...new Set(ids.flatMap((id) => this.#doors.get(id) ?? []))].filter(
      (door) => door.account.id !== account.id,
    );
    const border = borderOf(account, doors, this.#settings, this.options.time);
    this.#borders.set(account.id, border);
    for (const { name } of border.entries.filter(({ isPublic }) => isPublic)) this.#public.add(name);
    for (const { subject } of account.buckets?.filter(isPublicBucket) ?? [])
      this.#public.add(qualified(account.id, subject));
    this.#hasCloudSsoRoles ||= account.identities.some(isCloudSsoRole);
  }

  judge(): CompanyVerdict {
    const settings = this.#settings;
    const { language, timeZone } = settings;
    const { time, previous } = this.options;
    const borders = [...this.#borders.values()].sort((a, b) => a.accountId.localeCompare(b.accountId));
    const traffic = findTraffic(borders, ssoPrincipalsIn(this.#cloudSso), language);
    const tonight = {
      doors: traffic.doors.map(({ door }) => door),
      findings: traffic.doors.flatMap((each) => findingAbout(each, settings, time) ?? []),
    };
    const isOff = settings.rules[RULE] === "off";
    const compared = compareWithPrevious(
      tonight,
      previous && isOff ? { ...previous, findings: [] } : previous,
      this.#seen(),
      language,
    );
    const waivers = settings.waivers.filter(({ rule }) => rule === RULE);
    const { findings, ...unapplied } = applyWaivers(
      sortFindings(compared.findings),
      waivers,
      time,
      timeZone,
      previous?.findings,
    );
    return {
      findings,
      fixed: sortFindings(compared.fixed),
      news: isOff ? [] : [...compared.news, ...newsOfWaivers(findings, language)],
      waivers: unapplied,
      doors: compared.doors,
      ...(this.#cloudSso && { people: traffic.people }),
      worklist: worklistOf(findings, traffic.doors),
      gaps: borders.flatMap(({ accountId, undecided }) =>
        gapsInWords(undecided, language).map(({ message }) => ({ accountId, message })),
      ),
      notCovered: this.#notesOnPeople().map((message) => ({ message })),
    };
  }

  #notesOnPeople(): string[] {
    const words = MESSAGES[this.#settings.language];
    if (!this.#cloudSso) return this.#hasCloudSsoRoles ? [words.peopleUnknown] : [];
    return this.#seesAllPeople ? [] : [words.somePeopleUnknown];
  }

  #seen(): Seen {
    const account = (id: string): boolean => this.#borders.get(id)?.complete ?? false;
    const door = (subject: string): boolean => {
      const id = accountOfName(subject) ?? "";
      return account(id) && (!bareName(subject).startsWith("bucket/") || this.#withAllBuckets.has(id));
    };
    return { account, door, people: this.#seesAllPeople, isPublic: (subject) => this.#public.has(subject) };
  }
}

function isPublicBucket({ parsed, acl, blockPublicAccess }: Bucket): boolean {
  const isForAnyone = (allow: Clause): boolean =>
    allow.tests.length === 0 && allow.statement.principals.some(({ name }) => name.text === ANY_PRINCIPAL);
  return !blockPublicAccess && (acl?.startsWith("public") || clausesWith("Allow", parsed).some(isForAnyone));
}

/** The same, for snapshots that are all at hand. */
export function judgeCompany(snapshots: Snapshot[], options: CompanyOptions): CompanyVerdict {
  const company = new Company(options);
  for (const snapshot of snapshots) company.addDoors(snapshot);
  for (const snapshot of snapshots) company.addBorder(snapshot);
  return company.judge();
}
