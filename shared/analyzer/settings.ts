import type { Language, RuleId, Severity } from "./vocabulary.js";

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
}

export const DEFAULT_SETTINGS: Settings = {
  language: "en",
  timeZone: "UTC",
  trustedNetworks: [],
  trustedAccounts: [],
  protectedActions: [],
  rules: {},
  waivers: [],
};
