import type { Grant } from "../access/access.js";
import type { Permissions } from "../access/permissions.js";
import { ASSUME_ROLE } from "../access/trust/trust.js";
import type { Identity } from "../account/account.js";
import { ACTION_CLASSES, type ActionClass } from "../catalog/classes.js";
import type { Action } from "../catalog/expand.js";
import { serviceOf } from "../catalog/names.js";
import { cached } from "../collections/cached.js";
import { type Clause, coversAction } from "../policy/clause.js";
import { hasWildcard, UNNAMED } from "../policy/glob.js";
import type { Request } from "../policy/request.js";
import type { MatchedAllow } from "./allow-finder.js";
import { AllowFinder } from "./allow-finder.js";
import { Requests } from "./requests.js";
import { Describer, type Via, withoutRepeats } from "./via.js";

export interface ServiceRights {
  /** `*` stands for the services that are named nowhere. */
  service: string;
  /** Gravest first. */
  classes: ActionClass[];
  resources: string[];
  conditions: string[];
  /** The gravest request that is allowed. */
  example: Request;
  via: Via[];
}

/** One right's part in one service. */
interface Share {
  matched: MatchedAllow;
  lead: Grant;
  classes: Set<ActionClass>;
}

/** Its functions describe the identities of one account, which share the work. */
export interface RightsLister {
  of(identity: Identity): ServiceRights[];
  /** Gives what each further identity adds to this one, and to those that it was given before. */
  addedTo(identity: Identity): (other: Identity) => ServiceRights[];
}

export function createRightsLister(permissions: Permissions): RightsLister {
  const finder = new AllowFinder(permissions, new Requests({ action: "*" }));
  const describer = new Describer(finder);
  const wholeShares = new Map<MatchedAllow, Share[]>();

  function sharesOf(matched: MatchedAllow, grants: Iterable<Grant>): Share[] {
    const byService = new Map<string, Share>();
    for (const grant of grants) {
      const { action } = grant;
      const share = cached(byService, action.service, () => ({ matched, lead: grant, classes: new Set() }));
      share.classes.add(action.class);
      if (describer.byGravity(action, share.lead.action) < 0) share.lead = grant;
    }
    return [...byService.values()];
  }

  function servicesOf(holder: Identity, findShares: (matched: MatchedAllow) => Share[]): ServiceRights[] {
    const find = (): ServiceRights[] => {
      const shares = [...finder.of(holder)].flatMap(findShares);
      const byService = new Map<string, Share[]>();
      for (const share of shares.sort((a, b) => describer.byGravity(a.lead.action, b.lead.action))) {
        cached(byService, share.lead.action.service, (): Share[] => []).push(share);
      }
      return [...byService].map(([service, its]) => serviceRights(service, its, holder, describer));
    };
    return permissions.attempt(undefined, holder.name, find) ?? [];
  }

  function addedTo(identity: Identity): (other: Identity) => ServiceRights[] {
    const { allows, denies } = permissions.of(identity);
    const covering = (clauses: Clause[], action: Action): Clause[] =>
      clauses.filter((clause) => permissions.reasoner.covers(action, clause));
    // What a Deny may keep from the identity itself is worth showing again.
    const except = (action: Action): Clause[] => (covering(denies, action).length > 0 ? [] : covering(allows, action));
    const shown = new Set(permissions.attempt(undefined, identity.name, () => [...finder.of(identity)]));
    // A right without Denies leaves nothing for the same Allow to add.
    const inFull = new Set<Clause>();
    const added = (matched: MatchedAllow): Share[] => {
      if (shown.has(matched) || inFull.has(matched.clause)) return [];
      shown.add(matched);
      const shares = sharesOf(matched, matched.grants({ except }));
      if (
        matched.access.denies.length === 0 &&
        !matched.access.resourceGroup &&
        !coversAction(matched.clause, ASSUME_ROLE.name)
      ) {
        inFull.add(matched.clause);
      }
      return shares;
    };
    return (other) => servicesOf(other, added);
  }

  const whole = (matched: MatchedAllow): Share[] =>
    cached(wholeShares, matched, () => sharesOf(matched, matched.grants()));
  return { of: (identity) => servicesOf(identity, whole), addedTo };
}

function serviceRights(service: string, shares: Share[], holder: Identity, describer: Describer): ServiceRights {
  const isOfService = (pattern: string): boolean =>
    pattern.startsWith("not ") || hasWildcard(serviceOf(pattern)) || serviceOf(pattern) === service;
  const via = withoutRepeats(shares.flatMap(({ matched, lead }) => describer.viaFor(holder, matched, lead))).map(
    (each) => ({
      ...each,
      actions: each.actions.filter(isOfService),
    }),
  );
  return {
    service: service.replace(new RegExp(`${UNNAMED}+`, "g"), "*"),
    classes: ACTION_CLASSES.filter((each) => shares.some(({ classes }) => classes.has(each))).reverse(),
    resources: [...new Set(via.flatMap(({ resources }) => resources))],
    conditions: [...new Set(via.flatMap(({ conditions }) => conditions))],
    example: (via[0] as Via).example,
    via,
  };
}
