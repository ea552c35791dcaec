/** Most severe first. */
export const SEVERITIES = ["critical", "high", "medium", "low", "info"] as const;
export type Severity = (typeof SEVERITIES)[number];

export const STATUSES = ["new", "worse", "unchanged", "unread"] as const;
export type Status = (typeof STATUSES)[number];

/** What grants or guards besides RAM's own policies, and how much of each a run has. */
export const SOURCES = ["buckets", "controlPolicies", "credentials", "usage", "cloudSso"] as const;
export type Source = (typeof SOURCES)[number];
export const SOURCE_STATES = ["read", "partial", "off", "unavailable"] as const;
export type SourceState = (typeof SOURCE_STATES)[number];

/** Negative when `a` is the more severe. */
export function compareSeverity(a: Severity, b: Severity): number {
  return a === b ? 0 : SEVERITIES.indexOf(a) - SEVERITIES.indexOf(b);
}

export function lowered(severity: Severity): Severity {
  return SEVERITIES[SEVERITIES.indexOf(severity) + 1] ?? "info";
}
