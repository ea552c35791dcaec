import { cached } from "../../collections/cached.js";
import type { Finding, Step } from "../../formats/finding.js";

/** The thing to change, and the finding whose fix says how. */
export interface Cause {
  subject: string;
  source: Finding;
}

/**
 * A finding's cause is its subject, or a policy that it shares with others.
 * An escalation's is the policy that grants the first step, or,
 * when the path leads through someone whose own escalation is open, the cause of that one: mending it ends both.
 */
export function createCauses(open: Finding[]): (finding: Finding) => Cause {
  const escalations = new Map(open.filter(({ path }) => path.length > 0).map((finding) => [finding.subject, finding]));
  const sharedPolicyOf = createSharedPolicies(open);
  const causes = new Map<Finding, Cause>();
  const nextOn = ({ path }: Finding): Finding | undefined => {
    // A step that helps the first identity, and not the one that takes it, is no part of that one's own escalation.
    const isItsOwn = ({ from, action, resource }: Step): boolean => {
      const own = escalations.get(from)?.path[0];
      return own?.action === action && own.resource === resource;
    };
    const step = path.findLast((each) => each.from !== path[0]?.from && isItsOwn(each));
    return step && escalations.get(step.from);
  };

  return (finding) => {
    if (finding.path.length === 0) return { subject: sharedPolicyOf(finding) ?? finding.subject, source: finding };
    const chain = new Set<Finding>();
    let last = finding;
    for (let at: Finding | undefined = finding; at && !chain.has(at); at = causes.has(at) ? undefined : nextOn(at)) {
      chain.add(at);
      last = at;
    }
    const granting = last.path[0]?.locations[0]?.subject;
    const cause = causes.get(last) ?? { subject: granting ?? last.subject, source: last };
    for (const each of chain) causes.set(each, cause);
    return cause;
  };
}

/**
 * Rights that an identity has through one policy are that policy's matter when a draft of it drops them, or when the
 * same is said of another of its holders. Otherwise it is the identity that should hold something else.
 */
function createSharedPolicies(open: Finding[]): (finding: Finding) => string | undefined {
  const drafts = new Map(
    open.filter(({ fix }) => fix.removed).map(({ subject, fix }) => [subject, new Set(fix.removed)]),
  );
  const holdersWith = new Map<string, Finding[]>();
  for (const finding of open) {
    const policy = onlyPolicyOf(finding);
    if (policy) cached(holdersWith, policy, () => []).push(finding);
  }

  return (finding) => {
    const policy = onlyPolicyOf(finding);
    if (!policy) return undefined;
    const isDropped = finding.actions.every((action) => drafts.get(policy)?.has(action));
    const isAlike = (other: Finding): boolean => other !== finding && other.rule === finding.rule;
    return isDropped || holdersWith.get(policy)?.some(isAlike) ? policy : undefined;
  };
}

function onlyPolicyOf({ subject, locations, actions, path }: Finding): string | undefined {
  const policy = locations[0]?.subject;
  if (path.length > 0 || actions.length === 0 || policy === subject) return undefined;
  return locations.every((location) => location.subject === policy) ? policy : undefined;
}
