import { advice, type Rule } from "./rule.js";

export const unusedPolicy: Rule = {
  id: "unused-policy",
  check: (audit) =>
    audit.account.policies
      .filter((policy) => policy.type === "Custom" && policy.text !== null && audit.isUnheld(policy))
      .map(({ subject }) => ({
        subject,
        severity: "info",
        message: audit.words.unused,
        holders: [],
        fix: advice(audit.words.unusedAdvice),
      })),
};
