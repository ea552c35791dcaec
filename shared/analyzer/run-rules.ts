import { createHash } from "node:crypto";
import { asksForUnseenRole, decide } from "../access/decide.js";
import { namesOf } from "../account/holders.js";
import type { Finding } from "../formats/finding.js";
import { RULE_IDS, type RuleId } from "../formats/rule-ids.js";
import type { Settings } from "../formats/settings.js";
import { clausesWith, coversAction } from "../policy/clause.js";
import type { Policy } from "../policy/policy.js";
import type { Audit } from "../rules/audit.js";
import type { Draft } from "../rules/rule.js";
import { RULES } from "../rules/rules.js";
import { createStakes } from "./stake.js";

export function findingId(accountId: string, rule: RuleId, subject: string): string {
  return createHash("sha256").update(`${accountId}\n${rule}\n${subject}`).digest("hex").slice(0, 16);
}

export function rulesOffIn({ rules }: Settings): RuleId[] {
  return RULE_IDS.filter((rule) => rules[rule] === "off");
}

/** Runs every rule that is on. */
export function runRules(audit: Audit, time: string, accountId = audit.account.id): Finding[] {
  return RULE_IDS.flatMap((rule) => runRule(rule, audit, time, accountId));
}

/** Each finding starts as new. */
export function runRule(rule: RuleId, audit: Audit, time: string, accountId = audit.account.id): Finding[] {
  const setting = audit.settings.rules[rule];
  if (setting === "off") return [];
  const stakeOf = audit.once(createStakes);
  return RULES[rule].check(audit).map(
    (draft: Draft): Finding => ({
      id: findingId(accountId, rule, draft.subject),
      rule,
      severity: setting ?? draft.severity,
      message: draft.message,
      subject: draft.subject,
      holders: namesOf(draft.holders),
      locations: draft.locations ?? [],
      ...provenExample(draft, audit),
      actions: draft.actions ?? [],
      path: draft.path ?? [],
      fix: draft.fix,
      stake: draft.stake ?? stakeOf(rule, draft),
      ...(draft.outsiders && { outsiders: draft.outsiders }),
      ...(draft.cis && { cis: draft.cis }),
      status: "new",
      firstSeen: time,
      waiver: null,
    }),
  );
}

/** An example is shown only where `simulate` allows it. */
function provenExample(
  { example, exampleHolder }: Draft,
  { permissions }: Audit,
): Pick<Finding, "example" | "exampleHolder"> {
  // A role of another account has a say that is not known here.
  if (!example || asksForUnseenRole(permissions, example)) return {};
  if (!exampleHolder?.name) return { example };
  // Rules read a malformed ARN at its widest, and `simulate` reads it as it is written.
  const widened = exampleHolder.holdings.filter(({ policy }) => policy.parsed !== policy.written);
  const allowsIt = (policy: Policy | undefined): boolean =>
    clausesWith("Allow", policy).some(
      (allow) => allow.resources.has(example.resource) && coversAction(allow, example.action),
    );
  const needsWidening = widened.some(({ policy }) => allowsIt(policy.parsed) && !allowsIt(policy.written));
  if (needsWidening && decide(permissions, exampleHolder, example).decision.endsWith("deny")) return {};
  return { example, exampleHolder: exampleHolder.name };
}
