// A rough measure of how much each user and role holds. It only orders a budget, so it reads patterns and decides nothing.
import { classOf } from "../../../shared/catalog/classes.js";
import { cached } from "../../../shared/collections/cached.js";
import type { Snapshot } from "../../../shared/formats/snapshot.js";
import { PolicySyntaxError, parsePolicy } from "../../../shared/policy/source/parse.js";

const WEIGHTS = { nothing: 0, metadata: 1, write: 2, delete: 3, data: 3, service: 4, permissions: 5, everything: 6 };

/** By user/NAME or role/NAME: the weight of the gravest thing that it is allowed. */
export function weighHoldings({ policies, attachments, groups }: Snapshot): (principal: string) => number {
  const documents = new Map(policies.map(({ type, name, document }) => [`${type}/${name}`, document]));
  const ofPolicies = new Map<string, number>();
  const weights = new Map<string, number>();
  const weightOf = (principal: string): number => weights.get(principal) ?? WEIGHTS.nothing;
  const raise = (principal: string, weight: number): unknown =>
    weights.set(principal, Math.max(weight, weightOf(principal)));

  for (const { policyType, policy, principal } of attachments) {
    const key = `${policyType}/${policy}`;
    raise(
      principal,
      cached(ofPolicies, key, () => weighDocument(documents.get(key) ?? "")),
    );
  }
  for (const { name, members } of groups) {
    for (const member of members ?? []) raise(`user/${member}`, weightOf(`group/${name}`));
  }
  return weightOf;
}

function weighDocument(document: string): number {
  try {
    const allowed = parsePolicy(document).statements.filter(({ effect }) => effect === "Allow");
    const weights = allowed.flatMap(({ actions }) =>
      actions.negated ? WEIGHTS.everything : actions.patterns.map(({ text }) => weighPattern(text)),
    );
    return Math.max(WEIGHTS.nothing, ...weights);
  } catch (error) {
    if (error instanceof PolicySyntaxError) return WEIGHTS.service;
    throw error;
  }
}

function weighPattern(pattern: string): number {
  if (/^\*(:\*)?$/.test(pattern)) return WEIGHTS.everything;
  if (/^(ram|sts):(?!Get|List)/i.test(pattern)) return WEIGHTS.permissions;
  return pattern.endsWith(":*") ? WEIGHTS.service : WEIGHTS[classOf(pattern)];
}
