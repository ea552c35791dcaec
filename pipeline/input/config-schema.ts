import * as z from "zod";
import { LANGUAGES } from "../../shared/formats/language.js";
import { RULE_IDS } from "../../shared/formats/rule-ids.js";
import { DEFAULT_SETTINGS } from "../../shared/formats/settings.js";
import { SEVERITIES, SOURCES } from "../../shared/formats/vocabulary.js";
import { parseNetwork } from "../../shared/policy/address.js";
import { nearest } from "../../shared/policy/nearest.js";
import { daysMeantBy } from "./typed-date.js";

// Every scalar arrives as text (see config.ts), so an account id keeps its digits and `off` stays a word.

function expected(what: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error({ input }) {
      if (input === undefined || input === null) return `is missing: expected ${what}`;
      const found = typeof input === "string" ? JSON.stringify(input) : Array.isArray(input) ? "a list" : "a mapping";
      return `expected ${what}, found ${found}`;
    },
  };
}

function hint(name: string, choices: readonly string[]): string {
  const near = nearest(name, choices, name.length / 2);
  return near ? `did you mean "${near}"?` : `choose from ${choices.join(", ")}`;
}

/** A Chinese input method types letters, digits and punctuation at full width. */
function halfWidth(value: string): string {
  return value.normalize("NFKC");
}

function oneOf<const Choice extends string>(what: string, choices: readonly Choice[]): z.ZodType<Choice> {
  const choice = z.enum(choices, {
    error: (issue) =>
      typeof issue.input === "string"
        ? `unknown ${what} "${issue.input}"; ${hint(issue.input, choices)}`
        : expected(`one of ${choices.join(", ")}`).error(issue),
  });
  return z.preprocess((value) => (typeof value === "string" ? halfWidth(value).trim().toLowerCase() : value), choice);
}

function text(what: string, accepts: RegExp | ((value: string) => boolean)): z.ZodString {
  const test = accepts instanceof RegExp ? (value: string): boolean => accepts.test(value) : accepts;
  return z.string(expected(what)).trim().refine(test, expected(what));
}

/** Text that can only be ASCII, such as an id or an address. */
function code(what: string, accepts: RegExp | ((value: string) => boolean)): z.ZodType<string> {
  return z.preprocess((value) => (typeof value === "string" ? halfWidth(value) : value), text(what, accepts));
}

function mapping<Shape extends z.ZodRawShape>(key: string, shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error(issue) {
      if (issue.code !== "unrecognized_keys") return expected("a mapping of keys to values").error(issue);
      return issue.keys
        .map((name) => `unknown ${key} ${JSON.stringify(name)}; ${hint(name, Object.keys(shape))}`)
        .join("\n");
    },
  });
}

/** A lone value is a list of one. */
function listOf<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.preprocess((value) => (typeof value === "string" ? [value] : value), z.array(item, expected("a list")));
}

function isTimeZone(timeZone: string): boolean {
  // The list lacks aliases, but a first formatter takes a fifth of the command's start.
  if (timeZone === "UTC" || Intl.supportedValuesOf("timeZone").includes(timeZone)) return true;
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    // Newer runtimes take offsets such as +08:00, but the function's does not.
    return /^[a-z]/i.test(timeZone);
  } catch {
    return false;
  }
}

/** Fixes copy these into Denies for every service, and only OSS is known to take 192.168.*.*. */
function isNetwork(value: string): boolean {
  return !value.includes("*") && parseNetwork(value) !== undefined;
}

const MAX_DAYS = 3650;

const accountId = code("an account id, all digits", /^\d+$/);
const pattern = text("a name or pattern, such as policy/ops or role/ci-*", /^.{1,1024}$/);
const level = oneOf("severity", [...SEVERITIES, "off"]).optional();

const notADate = expected("a date as YYYY-MM-DD");
const date = z.string(notADate).transform((input, context) => {
  const [day, otherDay] = daysMeantBy(input);
  if (day && !otherDay) return day;
  const doubt = otherDay ? `, which can mean ${day} or ${otherDay}` : "";
  context.issues.push({ code: "custom", input, message: notADate.error({ input }) + doubt });
  return z.NEVER;
});

const waiver = mapping("key", {
  rule: oneOf("rule", RULE_IDS),
  subject: pattern,
  holders: listOf(pattern)
    .refine((holders) => holders.length > 0, "is empty: name a holder, or leave it out to cover every holder")
    .optional(),
  reason: text("the reason for the waiver", /\S/),
  expires: date.optional(),
});

const accounts = listOf(code('"directory" or account ids, all digits', /^(directory|\d+)$/))
  .refine((ids) => ids.length > 0, "is empty: name an account, or leave it out to audit the current one")
  .refine((ids) => ids.length === 1 || !ids.includes("directory"), 'takes "directory" or account ids, not both')
  .transform((ids) => (ids[0] === "directory" ? ("directory" as const) : [...new Set(ids)]));

const SWITCHES = new Map<string, "auto" | boolean>([
  ["auto", "auto"],
  ...["true", "yes", "on"].map((word): [string, boolean] => [word, true]),
  ...["false", "no", "off"].map((word): [string, boolean] => [word, false]),
]);
const sourceSwitch = code("auto, true or false", (word) => SWITCHES.has(word.toLowerCase())).transform((word) =>
  SWITCHES.get(word.toLowerCase()),
);
const read = mapping(
  "source",
  Object.fromEntries(SOURCES.map((source) => [source, sourceSwitch.optional()])),
).transform((given) => ({ ...DEFAULT_SETTINGS.read, ...given }));

const wholeDays = code(
  `a whole number of days from 1 to ${MAX_DAYS}`,
  (days) => /^\d+$/.test(days) && Number(days) >= 1 && Number(days) <= MAX_DAYS,
).transform(Number);

const heartbeatDays = z.preprocess(
  (days) => (typeof days === "string" && SWITCHES.get(days.toLowerCase()) === false ? undefined : days),
  wholeDays.optional(),
);

export const configSchema = mapping("key", {
  language: oneOf("language", LANGUAGES),
  timeZone: code("an IANA time zone, such as Asia/Shanghai", isTimeZone),
  trustedNetworks: listOf(code("an IP address or CIDR block, such as 203.0.113.0/24", isNetwork)),
  trustedAccounts: listOf(accountId),
  protectedActions: listOf(code("an action, such as rds:DeleteBackup", /^[\w*?-]+:[\w*?.:-]+$/)),
  rules: mapping("rule", Object.fromEntries(RULE_IDS.map((id) => [id, level]))),
  waivers: listOf(waiver),
  read,
  usageDays: wholeDays,
  heartbeatDays,
  accounts,
  accountRole: code("a role's name (not its ARN)", /^[\w.-]{1,64}$/),
}).partial();
