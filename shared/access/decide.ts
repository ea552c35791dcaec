import type { Identity } from "../account/account.js";
import { documentOf } from "../account/document.js";
import { EVERYTHING } from "../policy/everything.js";
import { type Explanation, explain } from "../policy/explain.js";
import type { Policy } from "../policy/policy.js";
import type { Decision, RequestInput } from "../policy/request.js";
import { contextValue } from "../policy/request.js";
import { arnFields } from "../policy/string-set.js";
import type { Permissions } from "./permissions.js";
import { PRINCIPAL_ARN } from "./tailor.js";
import { ASSUME_ROLE } from "./trust/trust.js";

/** A decision with its reasons. */
export interface Ruling extends Explanation {
  /** For `implicit-deny`: what did not allow the request, if the caller's own policies or a bucket's did. */
  refusedBy?: { kind: "control-policy" | "session-policy" | "trust" | "owner"; subjects: string[] };
}

/** Something besides the caller's grants that must allow a request too. */
interface Gate {
  refusedBy: NonNullable<Ruling["refusedBy"]>;
  explanation: Explanation;
}

const UNKNOWN: Explanation = {
  decision: "depends",
  statements: [],
  nearMisses: [],
  missingKeys: [],
  notUnderstood: [],
};

/** Decides one request of one identity, as RAM and OSS would. */
export function decide(
  permissions: Permissions,
  identity: Identity,
  request: RequestInput,
  { sessionPolicy }: { sessionPolicy?: Policy } = {},
): Ruling {
  const { guards } = permissions;
  // One request is decided by the text as it is written; only rules must allow for what it might have meant.
  const own = identity.holdings.flatMap(({ policy: { written }, resourceGroup }) =>
    written ? [{ policy: written, resourceGroup }] : [],
  );
  const bucket = guards.buckets.at(request.resource);
  const ofBucket = bucket
    ? [bucket.allowing(identity), bucket.denying(identity), ...bucket.allowingAnyone(identity)]
    : [];

  const gates = guards.levelsOf(identity).map(({ policies, limits }): Gate => {
    const subjects = policies.map((policy) => documentOf({ policy }).subject);
    const explanation = explain([...policies, ...(limits ? [] : [EVERYTHING])], request);
    return { refusedBy: { kind: "control-policy", subjects }, explanation };
  });
  if (sessionPolicy) {
    gates.push({ refusedBy: { kind: "session-policy", subjects: [] }, explanation: explain([sessionPolicy], request) });
  }
  const role = roleAssumed(permissions, request);
  const trust = role && guards.trusts.of(role);
  if (trust) {
    const arn = contextValue(request.context, PRINCIPAL_ARN, PRINCIPAL_ARN)?.toString();
    const explanation = explain([trust.termsFor(identity, arn)], request);
    gates.push({ refusedBy: { kind: "trust", subjects: [role.name] }, explanation });
  } else if (asksForUnseenRole(permissions, request)) {
    gates.push({ refusedBy: { kind: "trust", subjects: [] }, explanation: UNKNOWN });
  } else if (
    bucket ? bucket.ownerId !== identity.accountId : guards.resources.fenceAt(request.resource, identity.accountId)
  ) {
    // Only its own policy opens what another account has. For a bucket that was not listed, that is not known.
    const isUnlisted = !bucket && arnFields(request.resource)?.service === "oss";
    const subjects = bucket ? [bucket.bucket.subject] : [];
    gates.push({
      refusedBy: { kind: "owner", subjects },
      explanation: isUnlisted ? UNKNOWN : explain(ofBucket, request),
    });
  }

  const granted = sideBySide(
    explain(own, request),
    explain(ofBucket, request),
    explain([...own, ...ofBucket], request),
  );
  return throughGates(granted, gates);
}

/** The known role that a request asks to assume. */
export function roleAssumed({ guards }: Permissions, { action, resource }: RequestInput): Identity | undefined {
  return action.toLowerCase() === ASSUME_ROLE.key ? guards.trusts.roleAt(resource) : undefined;
}

/** Whether a request asks to assume a role of another account, whose trust policy is not known here. */
export function asksForUnseenRole(permissions: Permissions, request: RequestInput): boolean {
  const { id, source } = permissions.account;
  if (source !== "account" || request.action.toLowerCase() !== ASSUME_ROLE.key) return false;
  const arn = arnFields(request.resource);
  return arn?.service === "ram" && arn.account !== id && !roleAssumed(permissions, request);
}

/** A Deny in either refuses and an Allow in either is enough. Read as one list, a resource group's Deny would be missed. */
function sideBySide(own: Explanation, ofBucket: Explanation, asOneList: Explanation): Explanation {
  return own.decision === "explicit-deny" && ofBucket.decision !== "explicit-deny" ? own : asOneList;
}

function throughGates(granted: Explanation, gates: Gate[]): Ruling {
  const all = [...gates.map((gate) => gate.explanation), granted];
  const among = (decision: Decision): Explanation[] => all.filter((each) => each.decision === decision);
  const merged = (decision: Decision, parts: Explanation[]): Explanation => ({
    decision,
    statements: withoutRepeats(parts.flatMap((each) => each.statements)).filter(({ policy }) => policy !== EVERYTHING),
    nearMisses: parts.flatMap((each) => each.nearMisses),
    missingKeys: [...new Set(parts.flatMap((each) => each.missingKeys))],
    notUnderstood: [...new Set(parts.flatMap((each) => each.notUnderstood))],
  });
  if (among("explicit-deny").length > 0) return merged("explicit-deny", among("explicit-deny"));
  if (granted.decision === "implicit-deny") return granted;
  const shut = gates.find(({ explanation }) => explanation.decision === "implicit-deny");
  if (shut) return { ...shut.explanation, refusedBy: shut.refusedBy };
  const open = among("depends").filter((each) => each !== granted);
  return open.length > 0 ? merged("depends", [granted, ...open]) : granted;
}

/** Another account's bucket both grants a request and is a gate for it. */
function withoutRepeats(statements: Explanation["statements"]): Explanation["statements"] {
  return statements.filter(
    ({ policy, statement, resourceGroup }, index) =>
      statements.findIndex(
        (other) => other.policy === policy && other.statement === statement && other.resourceGroup === resourceGroup,
      ) === index,
  );
}
