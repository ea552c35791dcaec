// Decides requests with the reference evaluator, in every context that generated conditions can tell apart.
import { OFFICE } from "../../statements.js";
import { referenceDecision } from "../policy/reference.js";

export const BUILD_NETWORK = "198.51.100.0/24";
const addresses = [OFFICE, BUILD_NETWORK, "192.0.2.0/24"].map((network) => network.replace("0/24", "7"));
export const CONTEXTS = addresses.flatMap((address) =>
  ["true", "false"].map((mfa) => ({ "acs:SourceIp": address, "acs:MFAPresent": mfa })),
);

// A set of contexts is a number, with a bit for each.
export const NO_CONTEXT = 0;
export const EVERY_CONTEXT = 2 ** CONTEXTS.length - 1;

export function remembered(answers, key, find) {
  if (!answers.has(key)) answers.set(key, find());
  return answers.get(key);
}

function applies(statement, request) {
  const decision = referenceDecision([{ ...statement, Effect: "Allow" }], request);
  if (decision === "depends") throw new Error(`the model lacks a key for ${JSON.stringify([statement, request])}`);
  return decision === "allow";
}

const matches = new Map();
function anyMatches(element, patterns, value) {
  const matchesOne = (pattern) =>
    remembered(
      remembered(matches, pattern, () => new Map()),
      value,
      () =>
        applies({ Action: "*", Resource: "*", [element]: pattern }, { action: value, resource: value, context: {} }),
    );
  return Array.isArray(patterns) ? patterns.some(matchesOne) : matchesOne(patterns);
}

const conditions = new Map();
/** The contexts in which a statement's condition holds, given the request's own keys. */
export function whereConditionHolds({ Condition }, keys = {}) {
  if (!Condition) return EVERY_CONTEXT;
  const holdsIn = (context) =>
    applies(
      { Action: "*", Resource: "*", Condition },
      { action: "any:Action", resource: "any", context: { ...context, ...keys } },
    );
  return remembered(conditions, JSON.stringify([Condition, keys]), () =>
    CONTEXTS.reduce((set, context, index) => (holdsIn(context) ? set | (1 << index) : set), NO_CONTEXT),
  );
}

function covers({ Action, NotAction, Resource = "*" }, { action, resource }) {
  const coversAction = Action ? anyMatches("Action", Action, action) : !anyMatches("Action", NotAction, action);
  return coversAction && anyMatches("Resource", Resource, resource);
}

/** The contexts in which some statement allows the request and none denies it. */
export function whereAllowed(statements, request, keys = request.context) {
  const where = { Allow: NO_CONTEXT, Deny: NO_CONTEXT };
  for (const statement of statements) {
    if (covers(statement, request)) where[statement.Effect] |= whereConditionHolds(statement, keys);
  }
  return where.Allow & ~where.Deny;
}

/** The contexts in which a role's trust admits a caller who goes by any of `names`. */
export function whereTrusted(role, names, keys = {}) {
  const naming = role.trust.filter(({ Principal }) =>
    Object.values(Principal)
      .flat()
      .some((name) => names.includes(name)),
  );
  return whereAllowed(naming, { action: "sts:AssumeRole", resource: role.arn }, keys);
}

export const trustsService = (role, service) =>
  whereTrusted(role, [service, `${role.accountId}@${service}`]) !== NO_CONTEXT;

/** `own` is the statements of the caller's policies, and `bucketPolicy` those of the bucket's. */
export function whereCallerMay(caller, request, { own, bucketPolicy, controlLevels }) {
  const keys = { ...request.context, "acs:PrincipalARN": caller.arn.toLowerCase() };
  const fromBucket = request.action.startsWith("oss:")
    ? bucketPolicy.filter(({ Principal }) => Principal.includes("*") || Principal.includes(caller.nameInBuckets))
    : [];
  let where = whereAllowed([...own, ...fromBucket], request, keys);
  if (where === NO_CONTEXT) return where;
  for (const level of controlLevels) where &= whereAllowed(level, request, keys);
  if (request.assumes) where &= whereTrusted(request.assumes, [caller.arn, `acs:ram::${caller.accountId}:root`], keys);
  return where;
}
