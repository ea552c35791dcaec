import { type Account, callerArn, type Document, type Identity, ramArn } from "../account/account.js";
import { EVERYTHING } from "../policy/everything.js";
import { type CitedStatement, type Explanation, explain } from "../policy/explain.js";
import type { Policy } from "../policy/policy.js";
import type { Decision, RequestInput } from "../policy/request.js";
import { arnFields } from "../policy/string-set.js";
import type { DirectPermissions } from "./permissions.js";
import { statementsNaming } from "./trust/trust.js";

/** A decision with its reasons. Each cited policy is one that `documentOf` knows, or the session policy. */
export interface Ruling extends Explanation {
  /** For `implicit-deny`: what did not allow the request, if the caller's own policies or a bucket's did. */
  refusedBy?: { kind: "control-policy" | "session-policy" | "trust"; subjects: string[] };
  /** The document that a cited statement is in; undefined for the session policy. */
  documentOf(statement: CitedStatement): Document | undefined;
}

/** Something besides the caller's grants that must allow a request too. */
interface Gate {
  refusedBy: NonNullable<Ruling["refusedBy"]>;
  explanation: Explanation;
}

/** Decides one request of one identity, as RAM and OSS would. */
export function decide(
  permissions: DirectPermissions,
  identity: Identity,
  request: RequestInput,
  { sessionPolicy }: { sessionPolicy?: Policy } = {},
): Ruling {
  const { levels, buckets } = permissions.outside(identity);
  const documents = new Map<Policy, Document | undefined>();
  const cited = (policy: Policy, document = permissions.documentOf({ policy })): Policy => {
    documents.set(policy, document);
    return policy;
  };
  // One request is decided by the text as it is written; only rules must allow for what it might have meant.
  const own = identity.holdings.flatMap(({ policy, resourceGroup }) =>
    policy.written ? [{ policy: cited(policy.written, policy), resourceGroup }] : [],
  );
  const path = arnFields(request.resource)?.path ?? "";
  const terms = buckets.filter(({ bucket }) => path === bucket.name || path.startsWith(`${bucket.name}/`));
  const ofBucket = terms.flatMap((each) => [...each.own, ...each.anyones]).map((policy) => cited(policy));

  const gates = levels.map(({ policies, limits }): Gate => {
    const subjects = policies.map((policy) => permissions.documentOf({ policy }).subject);
    const explanation = explain([...policies.map((policy) => cited(policy)), ...(limits ? [] : [EVERYTHING])], request);
    return { refusedBy: { kind: "control-policy", subjects }, explanation };
  });
  if (sessionPolicy) {
    gates.push({ refusedBy: { kind: "session-policy", subjects: [] }, explanation: explain([sessionPolicy], request) });
  }
  const role = roleAssumed(permissions.account, request);
  const trust = role?.trust?.parsed;
  if (role && trust) {
    const arn = callerArn(identity, permissions.account.id);
    const applicant = { type: "RAM" as const, names: [arn, ramArn(permissions.account.id, "root")] };
    const naming = { ...trust, statements: statementsNaming(trust, applicant).map(({ statement }) => statement) };
    documents.set(naming, role.trust);
    // The vendor's examples spell the caller's ARN in lower case, and do not say that it must be.
    const [asSpelt, inLowerCase] = [arn, arn.toLowerCase()].map((spelling) =>
      explain([naming], { ...request, context: { "acs:PrincipalARN": spelling, ...request.context } }),
    ) as [Explanation, Explanation];
    const explanation = asSpelt.decision === "allow" || inLowerCase.decision.endsWith("deny") ? asSpelt : inLowerCase;
    gates.push({ refusedBy: { kind: "trust", subjects: [role.name] }, explanation });
  }

  const granted = sideBySide(
    explain(own, request),
    explain(ofBucket, request),
    explain([...own, ...ofBucket], request),
  );
  return { ...throughGates(granted, gates), documentOf: ({ policy }) => documents.get(policy) };
}

/** The account's own role that a request asks to assume. */
export function roleAssumed(account: Account, { action, resource }: RequestInput): Identity | undefined {
  const arn = arnFields(resource.toLowerCase());
  if (action.toLowerCase() !== "sts:assumerole" || arn?.service !== "ram" || arn.account !== account.id)
    return undefined;
  return account.identities.find(({ kind, name }) => kind === "role" && name.toLowerCase() === arn.path);
}

/** A Deny in either refuses and an Allow in either is enough. Read as one list, a resource group's Deny would be missed. */
function sideBySide(own: Explanation, ofBucket: Explanation, asOneList: Explanation): Explanation {
  return own.decision === "explicit-deny" && ofBucket.decision !== "explicit-deny" ? own : asOneList;
}

function throughGates(granted: Explanation, gates: Gate[]): Omit<Ruling, "documentOf"> {
  const all = [...gates.map((gate) => gate.explanation), granted];
  const among = (decision: Decision): Explanation[] => all.filter((each) => each.decision === decision);
  const merged = (decision: Decision, parts: Explanation[]): Explanation => ({
    decision,
    statements: parts.flatMap((each) => each.statements).filter(({ policy }) => policy !== EVERYTHING),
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
