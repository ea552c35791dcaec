import { broadWildcard } from "./broad-wildcard.js";
import { directUserAttachment } from "./direct-user-attachment.js";
import { fullControl } from "./full-control.js";
import { ineffectiveDeny } from "./ineffective-deny.js";
import { invalidPolicy } from "./invalid-policy.js";
import { missingDenyGuard } from "./missing-deny-guard.js";
import { missingIpLimit } from "./missing-ip-limit.js";
import { openTrust } from "./open-trust.js";
import { privilegeEscalation } from "./privilege-escalation.js";
import type { Rule } from "./rule.js";
import { unknownAction } from "./unknown-action.js";
import { unusedPolicy } from "./unused-policy.js";
import { weakCondition } from "./weak-condition.js";

export const RULES: Rule[] = [
  fullControl,
  broadWildcard,
  missingDenyGuard,
  missingIpLimit,
  privilegeEscalation,
  openTrust,
  ineffectiveDeny,
  weakCondition,
  invalidPolicy,
  unknownAction,
  unusedPolicy,
  directUserAttachment,
];
