/** Every rule, in the order of the rules page. */
export const RULE_IDS = [
  "full-control",
  "broad-wildcard",
  "missing-deny-guard",
  "missing-ip-limit",
  "privilege-escalation",
  "cross-account-path",
  "open-trust",
  "open-bucket",
  "weak-credential",
  "ineffective-deny",
  "ineffective-allow",
  "weak-condition",
  "invalid-policy",
  "unknown-action",
  "unused-access",
  "unused-policy",
  "direct-user-attachment",
] as const;
export type RuleId = (typeof RULE_IDS)[number];
