import type { Account, AccountPolicy, Bucket, Identity } from "../../account/account.js";
import type { Document } from "../../account/document.js";
import { trustedPrincipals } from "../../account/principals.js";
import { cached } from "../../collections/cached.js";
import type { Finding } from "../../formats/finding.js";
import { actionSet } from "../../policy/action-set.js";
import { findGain } from "../../policy/gain.js";
import type { Policy, Principal } from "../../policy/policy.js";
import { ACTION, type Box, testLimit } from "../../policy/search.js";
import { byPrincipal, principalTest } from "../../questions/compare.js";
import { Differences } from "../../questions/differences.js";
import { RULES } from "../../rules/rules.js";
import { createGuards, textOf, withoutDeadDenies } from "./guards.js";
import { isWiderAcl } from "./sources/buckets.js";
import { restsOn } from "./unread.js";

interface Night {
  policies: Map<string, AccountPolicy>;
  /** Trust and bucket policies. */
  doors: Map<string, Document & Pick<Bucket, "acl">>;
  identities: Map<string, Identity>;
}

/** What one holder had of a policy, and has now: the policy, and the Denies beside it. */
interface Holding {
  before: Policy[];
  after: Policy[];
}

function indexed({ policies, trusts, buckets = [], identities }: Account): Night {
  return {
    policies: new Map(policies.map((policy) => [policy.subject, policy])),
    doors: new Map([...trusts, ...buckets].map((door) => [door.subject, door])),
    identities: new Map(identities.map((identity) => [identity.name, identity])),
  };
}

export const withinActions = ({ actions }: Finding): Box => [{ axis: ACTION, set: actionSet(actions) }];

/** Whether the subjects of findings allow more tonight than in the previous run. */
export class Growth {
  readonly before: Night;
  readonly after: Night;
  readonly guardsOf = createGuards();
  /** Those whose Denies are not the same on both nights. On most nights there are none. */
  readonly #reguarded: Set<string>;
  readonly #accountId: string;

  constructor(earlier: Account, tonight: Account) {
    this.#accountId = tonight.id;
    this.before = indexed(earlier);
    this.after = indexed(tonight);
    const reguarded = tonight.identities.filter((now) => {
      const then = this.before.identities.get(now.name);
      return then && this.guardsOf(then) !== this.guardsOf(now);
    });
    this.#reguarded = new Set(reguarded.map(({ name }) => name));
  }

  /** What one of tonight's findings is about allows a request that it did not. */
  widens(finding: Finding): boolean {
    const { widensBy } = RULES[finding.rule].tracking;
    if (widensBy === "principals") return this.#admitsMore(finding);
    return widensBy === "actions" && this.#grantsMore(finding);
  }

  /** An earlier finding is gone although its subject lost nothing of what it was about, and gained something. */
  outgrew(finding: Finding): boolean {
    const { subject, path, rule } = finding;
    if (this.after.identities.has(subject)) return restsOn(finding, "usage") && this.#onlyGainedPolicies(subject);

    const [old, current] = [this.before.policies.get(subject), this.after.policies.get(subject)];
    const [was, is] = [textOf(old), textOf(current)];
    if (!old || !current || !was || !is) return false;
    if (was.text === is.text && old.holders.length === 0 && current.holders.length > 0) return true;
    if (RULES[rule].tracking.widensBy !== "actions" && path.length === 0) return false;

    const stillHolding = new Set(current.holders.map(({ name }) => name));
    const holders = finding.holders.filter((name) => stillHolding.has(name));
    if (holders.length === 0 && finding.holders.length > 0) return false;
    return this.#changedHoldings(was, is, holders).some(
      ({ before, after }) => findGain(after, before, withinActions(finding)) === "none" && this.#gains(before, after),
    );
  }

  /** Whether `after` allows a request that can exist and that `before` did not. */
  #gains(before: Policy[], after: Policy[], within: Box = []): boolean {
    const [old, current] = [before.map(withoutDeadDenies), after.map(withoutDeadDenies)];
    const differences = new Differences([...old, ...current], this.#accountId);
    const { requests, cannotExist } = differences.of((limits) => findGain(old, current, [...within, ...limits]), 1);
    return requests.length > 0 && !cannotExist;
  }

  #onlyGainedPolicies(name: string): boolean {
    const subjectsIn = ({ identities }: Night): string[] =>
      identities.get(name)?.holdings.map(({ policy }) => policy.subject) ?? [];
    const [had, has] = [new Set(subjectsIn(this.before)), new Set(subjectsIn(this.after))];
    return !this.#reguarded.has(name) && has.size > had.size && [...had].every((subject) => has.has(subject));
  }

  #grantsMore(finding: Finding): boolean {
    const [old, current] = [this.before.policies.get(finding.subject), this.after.policies.get(finding.subject)];
    const [was, is] = [textOf(old), textOf(current)];
    if (!old || !current || !was || !is) return false;
    if (reachesNewScope(old, current)) return true;
    return this.#changedHoldings(was, is, finding.holders).some(({ before, after }) =>
      this.#gains(before, after, withinActions(finding)),
    );
  }

  /** One for each pair of earlier and present Denies among the holders, unless neither they nor the policy changed. */
  #changedHoldings(was: Policy, is: Policy, holders: string[]): Holding[] {
    const isRewritten = was.text !== is.text;
    if (holders.length === 0) return isRewritten ? [{ before: [was], after: [is] }] : [];

    const pairs = new Map<Policy[], Set<Policy[]>>();
    for (const name of isRewritten ? holders : holders.filter((holder) => this.#reguarded.has(holder))) {
      const [then, now] = [this.before.identities.get(name), this.after.identities.get(name)];
      // Someone who is new is reported as a new holder.
      if (!then || !now || then.unsure || now.unsure) continue;
      cached(pairs, this.guardsOf(then), () => new Set()).add(this.guardsOf(now));
    }
    return [...pairs].flatMap(([oldGuards, all]) =>
      [...all].map((newGuards) => ({ before: [was, ...oldGuards], after: [is, ...newGuards] })),
    );
  }

  #admitsMore(finding: Finding): boolean {
    const [old, current] = [this.before.doors.get(finding.subject), this.after.doors.get(finding.subject)];
    if (old?.acl && current?.acl && isWiderAcl(current.acl, old.acl)) return true;
    const [was, is] = [textOf(old), textOf(current)];
    const hadNoPolicy = old?.text === "";
    if (!is || (!was && !hadNoPolicy) || was?.text === is.text) return false;
    const outsiders = principalsOf(finding, is).map(({ name }) => name.text);
    if (outsiders.length === 0) return false;
    return this.#gains(was ? [byPrincipal(was)] : [], [byPrincipal(is)], [testLimit(principalTest(outsiders))]);
  }
}

/** Those that the finding points at, or else its outsiders in the statements that it points into. */
function principalsOf({ locations, outsiders = [] }: Finding, policy: Policy): Principal[] {
  const pointedAt = trustedPrincipals(policy).filter(({ name: { at } }) =>
    locations.some(({ line, column }) => line === at.line && column === at.column),
  );
  if (pointedAt.length > 0) return pointedAt;
  const statements = policy.statements.filter(({ index }) => locations.some(({ statement }) => statement === index));
  const isOutsider = ({ name }: Principal): boolean => outsiders.some((each) => name.text.includes(each));
  return statements.flatMap(({ principals }) => principals).filter(isOutsider);
}

/** Whether someone who held the policy only in some resource groups now holds it in another, or everywhere. */
function reachesNewScope(old: AccountPolicy, current: AccountPolicy): boolean {
  if (old.attachments.every(({ resourceGroup }) => resourceGroup === null)) return false;
  const scopes = new Map<string, (string | null)[]>();
  for (const { principal, resourceGroup } of old.attachments) cached(scopes, principal, () => []).push(resourceGroup);
  return current.attachments.some(({ principal, resourceGroup }) => {
    const had = scopes.get(principal);
    return had !== undefined && !had.includes(null) && !had.includes(resourceGroup);
  });
}
