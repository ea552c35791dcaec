import type { Language } from "../formats/language.js";
import type { RuleId } from "../formats/rule-ids.js";
import { broadWildcard } from "./broad-wildcard/rule.js";
import { crossAccountPath } from "./cross-account-path/rule.js";
import { directUserAttachment } from "./direct-user-attachment/rule.js";
import { fullControl } from "./full-control/rule.js";
import type { RuleGuide } from "./guide.js";
import { ineffectiveAllow } from "./ineffective-allow/rule.js";
import { ineffectiveDeny } from "./ineffective-deny/rule.js";
import { invalidPolicy } from "./invalid-policy/rule.js";
import { missingDenyGuard } from "./missing-deny-guard/rule.js";
import { missingIpLimit } from "./missing-ip-limit/rule.js";
import { openBucket } from "./open-bucket/rule.js";
import { openTrust } from "./open-trust/rule.js";
import { privilegeEscalation } from "./privilege-escalation/rule.js";
import type { Rule } from "./rule.js";
import { unknownAction } from "./unknown-action/rule.js";
import { unusedAccess } from "./unused-access/rule.js";
import { unusedPolicy } from "./unused-policy/rule.js";
import { weakCondition } from "./weak-condition/rule.js";
import { weakCredential } from "./weak-credential/rule.js";

export const RULES: Record<RuleId, Rule> = {
  "full-control": fullControl,
  "broad-wildcard": broadWildcard,
  "missing-deny-guard": missingDenyGuard,
  "missing-ip-limit": missingIpLimit,
  "privilege-escalation": privilegeEscalation,
  "cross-account-path": crossAccountPath,
  "open-trust": openTrust,
  "open-bucket": openBucket,
  "weak-credential": weakCredential,
  "ineffective-deny": ineffectiveDeny,
  "ineffective-allow": ineffectiveAllow,
  "weak-condition": weakCondition,
  "invalid-policy": invalidPolicy,
  "unknown-action": unknownAction,
  "unused-access": unusedAccess,
  "unused-policy": unusedPolicy,
  "direct-user-attachment": directUserAttachment,
};

export function ruleGuide(id: RuleId, language: Language): RuleGuide {
  const { text, ...rest } = RULES[id].guide;
  return { id, ...text[language], ...rest };
}
