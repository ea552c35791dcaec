// The credential report: a CSV with a row for root and each user, which names no key.
import { parse } from "csv-parse/sync";
import type { Credentials } from "../../../shared/formats/sources.js";
import type { Connection } from "../../cloud/connection.js";
import type { Effort } from "../../cloud/failure.js";
import { openIms } from "../../cloud/ims.js";
import { wholeOf } from "../../cloud/paging.js";
import { timeIn } from "../../cloud/values.js";
import { poll } from "./budget.js";

/** Whoever is neither `root` nor among `users` has to be read by single calls. */
export interface CredentialReport {
  root?: Credentials;
  /** By principal name. No key's networks have been read. */
  users: Map<string, Credentials>;
  /** What is wrong with each row that was not understood, by the name in it. */
  faults: Map<string, string>;
}

type Row = Record<string, string | undefined>;

export const ROOT_ROW = "<root>";
/** The wait for a report, in a call's patience. */
const WAIT = 4;
/** In the columns on logon, for a user whose console logon is disabled. */
const LOGON_DISABLED = "LOGIN_DISABLED";

class UnknownCell extends Error {}

/** Undefined when the report is not ready in time. */
export async function readCredentialReport(
  connection: Connection,
  effort: Effort,
): Promise<CredentialReport | undefined> {
  if (!(await awaitReport(connection, effort))) return undefined;
  return parseReport(await wholeOf(openIms(connection, { ...effort, brief: false }).getReport()));
}

/** Starts a report, and says whether it became ready. A service that has answered once is waited for in full. */
export async function awaitReport(connection: Connection, effort: Effort): Promise<boolean> {
  const { timing } = connection;
  const until = Date.now() + timing.patience * WAIT;
  let { brief } = effort;
  const isReady = await poll(timing, Math.min(until, effort.deadline ?? until), async () => {
    const answer = await openIms(connection, { ...effort, brief }).generateReport();
    brief = false;
    return answer || undefined;
  });
  return isReady ?? false;
}

export function parseReport(pages: string[]): CredentialReport {
  const [heading = [], ...lines] = pages.flatMap((page) => page.split(/[\r\n]+/)).flatMap(cellsOf);
  const columns = heading.map((column) => column.toLowerCase());
  const report: CredentialReport = { users: new Map(), faults: new Map() };
  for (const cells of lines) {
    const row: Row = Object.fromEntries(columns.map((column, index) => [column, cells[index]]));
    const { user = "" } = row;
    // A later page may repeat the heading.
    if (user !== ROOT_ROW && !user.includes("@")) continue;
    try {
      if (cells.slice(columns.length).some(Boolean)) throw new UnknownCell("has more cells than the heading");
      if (user === ROOT_ROW) report.root = credentialsIn(row);
      else report.users.set(user, credentialsIn(row));
    } catch (error) {
      if (!(error instanceof UnknownCell)) throw error;
      report.faults.set(user, error.message);
    }
  }
  return report;
}

/** Each line is parsed alone, so that a stray quote costs one row. */
function cellsOf(line: string): string[][] {
  return parse(line.trim(), { trim: true, relax_quotes: true, skip_records_with_error: true });
}

function credentialsIn(row: Row): Credentials {
  // Only old users with more than two keys fill the last columns.
  const further = Object.keys(row).flatMap((column) => /^(additional_access_key.*)_exist$/.exec(column)?.[1] ?? []);
  const keys = ["access_key_1", "access_key_2", ...further.filter((key) => row[`${key}_exist`])]
    .filter((key) => exists(row, key))
    .map((key) => ({
      active: flag(row, `${key}_active`) !== false,
      rotatedAt: date(row, `${key}_last_rotated`) ?? undefined,
      lastUsedAt: date(row, `${key}_last_used`),
      networks: null,
    }));
  const lastLogon = row.user_last_logon === LOGON_DISABLED ? undefined : date(row, "user_last_logon");
  return { ...logonIn(row), lastLogon, keys };
}

function logonIn(row: Row): Pick<Credentials, "console" | "mfa"> {
  const isDisabled = [row.password_exist, row.password_active].includes(LOGON_DISABLED);
  const console = !isDisabled && exists(row, "password") && flag(row, "password_active") !== false;
  if (!console && row.mfa_active === LOGON_DISABLED) return { console, mfa: false };
  const mfa = flag(row, "mfa_active");
  if (console && mfa === undefined && row.mfa_active !== "N/A") throw unknownCell("mfa_active");
  return { console, mfa: mfa ?? false };
}

/** A password or key that is active exists, even where its own cell is blank. */
function exists(row: Row, credential: string): boolean {
  return flag(row, `${credential}_exist`) ?? flag(row, `${credential}_active`) === true;
}

/** Undefined where it does not apply. */
function flag(row: Row, column: string): boolean | undefined {
  const value = row[column]?.toUpperCase();
  if (value === "TRUE" || value === "FALSE") return value === "TRUE";
  if (value === "N/A" || value === "-" || value === "") return undefined;
  throw unknownCell(column);
}

/** Null for never; undefined where it does not apply. */
function date(row: Row, column: string): string | null | undefined {
  const value = row[column];
  if (value === "N/A" || value === "") return undefined;
  const time = value === undefined ? undefined : timeIn(value);
  if (time === undefined) throw unknownCell(column);
  return time;
}

function unknownCell(column: string): UnknownCell {
  return new UnknownCell(`has no known value in ${column}`);
}
