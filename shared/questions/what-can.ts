import type { Permissions } from "../access/permissions.js";
import type { Identity } from "../account/account.js";
import { standIn } from "../account/account.js";
import { cached } from "../collections/cached.js";
import type { Step } from "../formats/finding.js";
import type { Language } from "../formats/language.js";
import { accountOfName } from "../formats/names.js";
import type { Gap } from "../formats/report.js";
import { withDefaults } from "../formats/settings.js";
import type { Snapshot } from "../formats/snapshot.js";
import { compareText } from "../formats/text-order.js";
import { compareSeverity } from "../formats/vocabulary.js";
import { stepInWords } from "../formats/words/steps.js";
import { createPathWriter } from "../graph/evidence.js";
import { Graph } from "../graph/graph.js";
import type { Path } from "../graph/path.js";
import { findReachable } from "../graph/reachable.js";
import { gapsAbout, type NotHeld, notHeldBy } from "./blind-spots.js";
import type { SnapshotAge } from "./known-accounts.js";
import { KnownAccounts } from "./known-accounts.js";
import type { Question } from "./question.js";
import type { RightsLister, ServiceRights } from "./service-rights.js";
import { createRightsLister } from "./service-rights.js";

export interface WhatCan {
  principal: string;
  /** For a person: whether one of the assigned roles is. */
  administrator: boolean;
  /** The ids of the accounts that it administers, or can come to. */
  administers: string[];
  /** Its own rights, gravest first. */
  services: ServiceRights[];
  /** The users, roles and groups whose rights it can get, nearest first. */
  canBecome: string[];
  /**
   * What each of those adds to it and to the ones before.
   * Of an account that it can freely come to administer, only the ways in are here, and none for its own.
   */
  adds: { name: string; path: Step[]; services: ServiceRights[] }[];
  /** Its way to an administrator. It is not `certain` when it ends in something that the snapshot does not show. */
  escalation?: { path: Step[]; certain: boolean };
  notHeld: NotHeld[];
  gaps: Gap[];
  snapshots: SnapshotAge[];
}

export interface WhatCanQuestion extends Question {
  /** `user/NAME`, `group/NAME` or `role/NAME`, after `ID:` where needed; an ARN; `sso-user/NAME` or `sso-group/NAME`. */
  principal: string;
}

/** Where a principal starts: as one identity, or for CloudSSO's as each role that it can sign in as. */
interface Start {
  name: string;
  held: Identity[];
  own?: Identity;
  signIns: Map<Identity, Step>;
}

/** All that one identity or person reaches. */
export function whatCan(snapshots: Snapshot | Snapshot[], question: WhatCanQuestion): WhatCan {
  const known = new KnownAccounts(snapshots);
  const homes = startOf(known, question.principal, "en").held.map(({ accountId }) => accountId);
  return answering(known, question, known.links.downstreamOf(homes))(question.principal);
}

/** The same for many principals, which then share the work. */
export function createWhatCan(
  snapshots: Snapshot | Snapshot[],
  question: Question = {},
): (principal: string) => WhatCan {
  return answering(new KnownAccounts(snapshots), question);
}

function startOf(known: KnownAccounts, principal: string, language: Language): Start {
  const person = known.ssoPrincipalNamed(principal);
  const signIns = person ? known.rolesOf(person, language) : new Map<Identity, Step>();
  if (person) return { name: person.name, held: [...signIns.keys()], signIns };
  const own = known.identityNamed(principal);
  return { name: known.nameOf(own), held: [own], own, signIns };
}

function answering(known: KnownAccounts, question: Question, only?: Set<string>): (principal: string) => WhatCan {
  const settings = withDefaults(question.settings);
  const { language } = settings;
  const permissions = known.permissions(settings, question.time ?? known.collectedAt, only);
  const graph = new Graph([...permissions.values()]);
  const inWords = createPathWriter((step) => stepInWords(step, language), known.isSeveral);
  const listers = new Map<string, RightsLister>();
  const listerOf = (id: string): RightsLister =>
    cached(listers, id, () => createRightsLister(permissions.get(id) as Permissions));

  function stepsOf(path: Path, { signIns }: Start): Step[] {
    return [...(path.needs ?? []).flatMap((role) => signIns.get(role) ?? []), ...inWords(path)];
  }

  function escalationOf(start: Start): WhatCan["escalation"] {
    const found = start.held.flatMap((role) => {
      const escalation = graph.escalationOf(role);
      return escalation ? { ...escalation, path: { ...escalation.path, needs: [role] } } : [];
    });
    const joint =
      !start.own &&
      found.every(({ severity }) => severity !== "critical") &&
      graph.planFrom(start.held, graph.administering());
    const together = joint && graph.pathOf(joint);
    if (together) return { path: stepsOf(together, start), certain: true };
    const [best] = found.sort(
      (a, b) => compareSeverity(a.severity, b.severity) || a.path.conditions - b.path.conditions,
    );
    return best && { path: stepsOf(best.path, start), certain: best.severity === "critical" };
  }

  /** Each account that it can come to administer, and whether it can do so without meeting a condition. */
  function administeredBy({ held }: Start, reached: Map<Identity, Path>): Map<string, boolean> {
    const administered = new Map<string, boolean>();
    const all = [...held.map((each) => graph.asCaller(each)), ...reached.keys()];
    const entered = new Set(all.map(({ accountId }) => accountId));
    for (const id of new Set([...entered].flatMap((each) => graph.targets.servedByCloudSsoOf(each)))) {
      const administrator = all.find(
        (each) => each.accountId === id && each.kind !== "group" && graph.isAdministrator(each),
      );
      const plan = administrator
        ? undefined
        : graph.planFrom(
            all.slice(0, held.length).filter((each) => !each.serviceLinked),
            graph.administering(id),
          );
      const path = plan ? graph.pathOf(plan) : administrator && reached.get(administrator);
      if (administrator || plan) administered.set(id, !path?.conditions);
    }
    return administered;
  }

  function addsOf(start: Start, paths: Map<Identity, Step[]>, administered: Map<string, boolean>): WhatCan["adds"] {
    const adders = new Map<string, (other: Identity) => ServiceRights[]>();
    return [...paths].flatMap(([other, path]) => {
      const { accountId } = other;
      const isHome = accountId === start.own?.accountId;
      const isWayIn = !isHome && accountOfName(path.at(-1)?.from ?? "") !== accountId;
      if (administered.get(accountId) && !isWayIn) return [];
      const add = cached(adders, accountId, () =>
        listerOf(accountId).addedTo(isHome && start.own ? start.own : standIn(accountId, [])),
      );
      const services = add(other);
      return services.length > 0 ? { name: known.nameOf(other), path, services } : [];
    });
  }

  return (principal) => {
    const start = startOf(known, principal, language);
    const { own, held, signIns } = start;
    const administrator = held.some((each) => graph.isAdministrator(each));
    const reached = findReachable(graph, held);
    const paths = new Map([
      ...[...signIns].map(([role, step]): [Identity, Step[]] => [role, [step]]),
      ...[...reached].map(([other, path]): [Identity, Step[]] => [other, stepsOf(path, start)]),
    ]);
    const administered = administeredBy(start, reached);
    const escalation = administrator ? undefined : escalationOf(start);
    const about = { storage: true, others: true, roles: false };
    return {
      principal: start.name,
      administrator,
      administers: [...administered.keys()].sort(compareText),
      services: own ? listerOf(own.accountId).of(own) : [],
      canBecome: [...paths.keys()].map((each) => known.nameOf(each)),
      adds: addsOf(start, paths, administered),
      ...(escalation && { escalation }),
      notHeld: [...new Set(known.accounts.flatMap((account) => notHeldBy(account, about)))].filter(
        (each) => each !== "root",
      ),
      gaps: [
        // What was not read of an account that seems out of reach may be a way into it.
        ...[...new Map([...known.permissions(settings, known.collectedAt), ...permissions])].flatMap(([id, each]) =>
          known.gapsInWords(id, gapsAbout(each, each.account.buckets ?? []), language),
        ),
        ...(own ? [] : known.gapsAboutPeople(language)),
      ],
      snapshots: known.ages,
    };
  };
}
