/** Most severe first. */
export const SEVERITIES = ["critical", "high", "medium", "low", "info"] as const;
export type Severity = (typeof SEVERITIES)[number];

export const RULE_IDS = [
  "full-control",
  "broad-wildcard",
  "missing-deny-guard",
  "missing-ip-limit",
  "privilege-escalation",
  "open-trust",
  "ineffective-deny",
  "weak-condition",
  "invalid-policy",
  "unknown-action",
  "unused-policy",
  "direct-user-attachment",
] as const;
export type RuleId = (typeof RULE_IDS)[number];

export const STATUSES = ["new", "worse", "unchanged", "unread"] as const;
export type Status = (typeof STATUSES)[number];

export const LANGUAGES = ["en", "zh"] as const;
export type Language = (typeof LANGUAGES)[number];

/** Negative when `a` is the more severe. */
export function compareSeverity(a: Severity, b: Severity): number {
  return SEVERITIES.indexOf(a) - SEVERITIES.indexOf(b);
}

export function lowered(severity: Severity): Severity {
  return SEVERITIES[SEVERITIES.indexOf(severity) + 1] ?? "info";
}
