import type { Action } from "../../catalog/expand.js";
import { hasCertainArns } from "../../catalog/forms.js";
import { arnMistakeIn } from "../../catalog/malformed-arns.js";
import { isListedAtLarge, properName } from "../../catalog/names.js";
import { actionMistakeIn } from "../../catalog/spelling.js";
import { type Clause, coversAction } from "../../policy/clause.js";
import { arnFields, resourceSet } from "../../policy/string-set.js";
import type { Audit } from "../audit.js";
import { MESSAGES } from "./messages.js";
import type { Mistake } from "./mistake.js";
import { peersOf, peersOn } from "./peers.js";

/** ARNs that the catalog has no forms for: OSS's access points and its vector and table buckets, and IMS's own. */
const WITHOUT_FORM = /^acs:(ossvector|osstables|ims):|^acs:oss:[^:]*:[^:]*:(accesspoint|resourcepool)\//;

/** Actions that are never asked on any of their statement's resources, such as a bucket's action on its objects. */
export function mismatches(clause: Clause, audit: Audit): Mistake[] {
  const { actions } = clause.statement;
  const { patterns } = clause.resources;
  if (actions.negated || clause.resources.isEverything || patterns.some((each) => WITHOUT_FORM.test(each))) return [];
  // What is no ARN at all is for `invalid-policy` to name.
  if (clause.effect === "Allow" && patterns.some((pattern) => !/^(acs:|\*)/.test(pattern))) return [];

  const words = MESSAGES[audit.language];
  return actions.patterns.flatMap((token) => {
    if (clause.effect === "Allow" && !properName(token.text)) return [];
    const kinds = audit.permissions.reasoner.expand(token.text).map((group) => group[0] as Action);
    const [first] = kinds;
    if (!first || kinds.some((action) => !isJudged(action, clause) || canBeAsked(action, clause, audit))) return [];
    if (actionMistakeIn(token.text) || isCompleted(first, clause, audit)) return [];
    const advice = words.useShape(clause.effect, token.text, shapeOf(first));
    return [{ clause, token, actions: [token.text], reason: words.neverAsked, advice }];
  });
}

/** An Allow is judged only where the ARNs are certain. A Deny that guards nothing is worth a little more doubt. */
function isJudged({ name, form }: Action, { effect }: Clause): boolean {
  if (hasCertainArns(form.service)) return true;
  // A call that is handed a role is also checked on that role's ARN.
  return effect === "Deny" && (!form.untyped || (isListedAtLarge(form.service) && !name.includes("Role")));
}

/** Malformed ARNs are taken as they were meant, since they are named apart. */
function canBeAsked({ form }: Action, clause: Clause, { account, permissions }: Audit): boolean {
  const { patterns, negated } = clause.resources;
  const meant = patterns.map((pattern) => arnMistakeIn(pattern, account.id)?.meant ?? pattern);
  const isSound = meant.every((pattern, place) => pattern === patterns[place]);
  const read = isSound ? clause : { ...clause, resources: resourceSet(meant, negated) };
  return permissions.reasoner.canBeAskedOn(form, read, read.resources);
}

/** Whether other statements have the action on resources that suit it: for a bucket's action, on the very same buckets. */
function isCompleted(action: Action, clause: Clause, audit: Audit): boolean {
  const suits = (peer: Clause): boolean => coversAction(peer, action.name) && canBeAsked(action, peer, audit);
  const buckets = action.form.paths[0]?.includes("{bucket}") ? bucketsIn(clause, action.service) : [];
  if (buckets.length === 0) return peersOf(clause, audit).some(suits);
  return buckets.every((bucket) => {
    const wholes = [bucket, `${bucket}/*`, `${bucket}/object/*`];
    // An Allow is often meant for one folder, but a Deny of one folder leaves the others unguarded.
    const isEnough = ({ resources }: Clause): boolean =>
      wholes.some((whole) => resources.has(whole)) ||
      (clause.effect === "Allow" && resources.patterns.some((pattern) => pattern.startsWith(`${bucket}/`)));
    return peersOn(clause, wholes, audit).some((peer) => suits(peer) && isEnough(peer));
  });
}

function bucketsIn({ resources }: Clause, service: string): string[] {
  return resources.patterns
    .filter((pattern) => arnFields(pattern)?.service === service)
    .map((pattern) => /^.*?\/bucket\/[^/]*|^[^/]*/s.exec(pattern)?.[0] ?? pattern);
}

function shapeOf({ form }: Action): string {
  const path = form.paths[0]?.replace(/\{(\w+)\}/g, (_, name: string) => name.toUpperCase());
  return `acs:${form.service}:*:*:${form.untyped ? "*" : path}`;
}
