import type { Grant } from "../access/access.js";
import { Permissions } from "../access/permissions.js";
import { ASSUME_ROLE } from "../access/trust/trust.js";
import type { Identity } from "../account/account.js";
import { readAccount } from "../account/from-snapshot.js";
import { ACTION_CLASSES, type ActionClass } from "../catalog/classes.js";
import type { Action } from "../catalog/expand.js";
import { serviceOf } from "../catalog/names.js";
import { cached } from "../collections/cached.js";
import type { Step } from "../formats/finding.js";
import type { Gap } from "../formats/report.js";
import { withDefaults } from "../formats/settings.js";
import type { Snapshot } from "../formats/snapshot.js";
import { gapsInWords } from "../formats/words/gaps.js";
import { stepInWords } from "../formats/words/steps.js";
import { createPathWriter } from "../graph/evidence.js";
import { Graph } from "../graph/graph.js";
import type { Path } from "../graph/path.js";
import { findReachable } from "../graph/reachable.js";
import { type Clause, coversAction } from "../policy/clause.js";
import { hasWildcard, UNNAMED } from "../policy/glob.js";
import type { Request } from "../policy/request.js";
import type { MatchedAllow } from "./allow-finder.js";
import { AllowFinder } from "./allow-finder.js";
import { gapsAbout, type NotHeld, notHeldBy } from "./blind-spots.js";
import { identityNamed, type Question } from "./question.js";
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

export interface WhatCan {
  principal: string;
  administrator: boolean;
  /** Its own rights, gravest first. */
  services: ServiceRights[];
  /** The users, roles and groups whose rights it can get, nearest first. */
  canBecome: string[];
  /** What each of those adds to it and to the ones before. Empty when it is, or can freely become, an administrator. */
  adds: { name: string; path: Step[]; services: ServiceRights[] }[];
  /** Its way to an administrator. It is not `certain` when it ends in something that the snapshot does not show. */
  escalation?: { path: Step[]; certain: boolean };
  notHeld: NotHeld[];
  gaps: Gap[];
}

export interface WhatCanQuestion extends Question {
  /** `user/NAME`, `group/NAME` or `role/NAME`. */
  principal: string;
}

/** One right's part in one service. */
interface Share {
  matched: MatchedAllow;
  lead: Grant;
  classes: Set<ActionClass>;
}

/** All that one identity reaches. */
export function whatCan(snapshot: Snapshot, question: WhatCanQuestion): WhatCan {
  return createWhatCan(snapshot, question)(question.principal);
}

/** The same for many identities of one account, which then share the work. */
export function createWhatCan(snapshot: Snapshot, question: Question = {}): (principal: string) => WhatCan {
  const settings = withDefaults(question.settings);
  const account = readAccount(snapshot);
  const permissions = new Permissions(account, settings, question.time ?? snapshot.collectedAt);
  const finder = new AllowFinder(permissions, new Requests({ action: "*" }));
  const describer = new Describer(finder);
  const wholeShares = new WeakMap<MatchedAllow, Share[]>();
  const graph = new Graph([permissions]);
  const inWords = createPathWriter((step) => stepInWords(step, settings.language));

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

  function addsOf(identity: Identity, reached: Map<Identity, Path>): WhatCan["adds"] {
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
    return [...reached].flatMap(([other, path]) => {
      const services = servicesOf(other, added);
      return services.length > 0 ? [{ name: other.name, path: inWords(path), services }] : [];
    });
  }

  return (principal) => {
    const identity = identityNamed(account, principal);
    const administrator = graph.isAdministrator(identity);
    const reached = findReachable(graph, identity);
    const escalation = administrator ? undefined : graph.escalationOf(identity);
    const certain = escalation?.severity === "critical";
    const hasEverything = administrator || (certain && escalation.path.conditions === 0);
    return {
      principal: identity.name,
      administrator,
      services: servicesOf(identity, (matched) =>
        cached(wholeShares, matched, () => sharesOf(matched, matched.grants())),
      ),
      canBecome: [...reached.keys()].map(({ name }) => name),
      adds: hasEverything ? [] : addsOf(identity, reached),
      ...(escalation && { escalation: { path: inWords(escalation.path), certain } }),
      notHeld: notHeldBy(account, { storage: true, others: true, roles: false }).filter((each) => each !== "root"),
      gaps: gapsInWords(gapsAbout(permissions, account.buckets ?? []), settings.language),
    };
  };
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
