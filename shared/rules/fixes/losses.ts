import { ANY_ACTION, type Query } from "../../access/access.js";
import type { Cohort } from "../../access/cohorts.js";
import type { AccountPolicy, Identity } from "../../account/account.js";
import type { Action } from "../../catalog/expand.js";
import { compareText, distinctSorted } from "../../formats/text-order.js";
import type { Clause } from "../../policy/clause.js";
import { clausesWith } from "../../policy/clause.js";
import { touching } from "../../policy/clause-index.js";
import type { Audit } from "../audit.js";

/** What some holders could do by one policy, and no longer could under an offered Deny. */
export interface Loss {
  policy: AccountPolicy;
  actions: string[];
  holders: Identity[];
}

/** What an Allow says on purpose, as far as an offered Deny could undo it. */
export interface Purpose {
  /** The Allows of each policy that are worth a look at all. See `allowsThat`. */
  candidates(audit: Audit): Map<AccountPolicy, Clause[]>;
  includes(action: Action, allow: Clause): boolean;
}

const MAX_ACTIONS_LISTED = 20;

/** The policies that have Allows which pass a test, each with those Allows. */
export function allowsThat(passes: (allow: Clause) => boolean, { judged }: Audit): Map<AccountPolicy, Clause[]> {
  const all = judged.map((policy) => [policy, clausesWith("Allow", policy.parsed).filter(passes)] as const);
  return new Map(all.filter(([, allows]) => allows.length > 0));
}

/** What the finding's own holders have been allowed on purpose, by any of their policies. */
export function purposefulLosses(denies: Clause[], holders: Set<Identity>, purpose: Purpose, audit: Audit): Loss[] {
  const candidates = audit.once(purpose.candidates);
  const held = new Set<AccountPolicy>();
  for (const { holdings } of holders) {
    for (const { policy } of holdings) if (candidates.has(policy)) held.add(policy);
  }
  const policies = [...held].sort((a, b) => compareText(a.subject, b.subject));
  return policies.flatMap((policy) => {
    const allows = (candidates.get(policy) as Clause[]).filter((allow) => touching(denies, allow).length > 0);
    if (allows.length === 0) return [];
    const cohorts = audit.permissions.cohorts(policy).map(({ access, holders: all }) => ({
      access: access.with({ allows }),
      holders: all.filter((holder) => holders.has(holder)),
    }));
    return lossesOf(policy, cohorts, denies, (action, allow) => !purpose.includes(action, allow));
  });
}

/** What the policy's other holders would lose, if the Denies bound them too. */
export function othersLosses(
  denies: Clause[],
  policy: AccountPolicy,
  holders: Set<Identity>,
  { permissions }: Audit,
): Loss[] {
  const cohorts = permissions.cohorts(policy).map(({ access, holders: all }) => ({
    access,
    holders: all.filter((holder) => !holders.has(holder)),
  }));
  return lossesOf(policy, cohorts, denies);
}

function lossesOf(
  policy: AccountPolicy,
  cohorts: Pick<Cohort, "access" | "holders">[],
  denies: Clause[],
  skips?: Query["skips"],
): Loss[] {
  const actions = new Set<string>();
  const losers = cohorts.flatMap(({ access, holders }) => {
    if (holders.length === 0) return [];
    let loses = false;
    for (const alongside of denies) {
      for (const { action } of access.grants(ANY_ACTION, { alongside, skips })) {
        loses = true;
        if (actions.size >= MAX_ACTIONS_LISTED) break;
        actions.add(action.label);
      }
    }
    return loses ? holders : [];
  });
  return losers.length > 0 ? [{ policy, actions: distinctSorted(actions), holders: losers }] : [];
}
