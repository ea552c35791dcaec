import type { Language } from "./language.js";
import type { RuleId } from "./rule-ids.js";
import type { Severity, Source } from "./vocabulary.js";

export interface Waiver {
  rule: RuleId;
  /** A micromatch pattern, as are the holders. */
  subject: string;
  holders?: string[];
  reason: string;
  /** YYYY-MM-DD: the last day on which the waiver holds, in the configured time zone. */
  expires?: string;
}

/** The part of the configuration that analysis reads. */
export interface Settings {
  language: Language;
  timeZone: string;
  trustedNetworks: string[];
  trustedAccounts: string[];
  protectedActions: string[];
  rules: Partial<Record<RuleId, Severity | "off">>;
  waivers: Waiver[];
  /** With `auto`, a source that the previous run did not have either may be missing without a gap. */
  read: Record<Source, "auto" | boolean>;
  /** For how long a right must have gone unused to be called so. */
  usageDays: number;
}

export const DEFAULT_SETTINGS: Settings = {
  language: "en",
  timeZone: "UTC",
  trustedNetworks: [],
  trustedAccounts: [],
  protectedActions: [],
  rules: {},
  waivers: [],
  read: { buckets: "auto", controlPolicies: "auto", credentials: "auto", usage: false, cloudSso: "auto" },
  usageDays: 90,
};

/** The defaults, under whatever is given. */
export function withDefaults(given: Partial<Settings> = {}): Settings {
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...DEFAULT_SETTINGS, ...Object.fromEntries(defined), read: { ...DEFAULT_SETTINGS.read, ...given.read } };
}
