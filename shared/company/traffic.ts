// Who gets through each door of a company, and what each person can come to.
import { isCloudSsoRole } from "../account/made-by.js";
import type { SsoPrincipal } from "../account/people.js";
import { cached } from "../collections/cached.js";
import type { Language } from "../formats/language.js";
import { accountOfName, bareName, qualified } from "../formats/names.js";
import type { Door, Person } from "../formats/summary.js";
import { compareText, distinctSorted } from "../formats/text-order.js";
import { signInStep } from "../formats/words/steps.js";
import type { Border, Entry } from "./border.js";
import type { Accident, Crossing } from "./crossings.js";
import { Network, type Route, routeOf } from "./network.js";

/** Those who get through a door in one of the two ways: by accident, or on purpose. */
export interface Party {
  holders: string[];
  easiest: Route;
  effort: number;
  /** By their subjects. */
  accidents: Map<string, Accident>;
}

export interface DoorTraffic {
  door: Door;
  /** Absent for a bucket. */
  entry?: Entry;
  byAccident?: Party;
  onPurpose?: Party;
}

export interface Traffic {
  doors: DoorTraffic[];
  people: Person[];
}

/** Someone who may get through a door: a user or role, a person, or whoever has a token of a provider's. */
interface Origin {
  name: string;
  held: Map<string, Route>;
}

const GRAVEST_FIRST: Door["leadsTo"][] = ["administrator", "data", "other"];

export function findTraffic(borders: Border[], people: SsoPrincipal[], language: Language): Traffic {
  const network = new Network(borders.flatMap(({ crossings }) => crossings));
  const entries = new Map(borders.flatMap((border) => border.entries.map((each) => [each.name.toLowerCase(), each])));
  const entryOf = (name: string): Entry | undefined => entries.get(name.toLowerCase());
  const directoryAdministrators = new Set(borders.flatMap((border) => border.directoryAdministrators));
  const doors = new Map<string, DoorTraffic>();
  const sources = new Map<string, Set<string>>();

  function leadsTo(subject: string): Door["leadsTo"] {
    const worths = [entryOf(subject)?.leadsTo];
    network.follow(itself(subject).held, ({ door, grave }) => worths.push(grave ? "data" : entryOf(door)?.leadsTo));
    return GRAVEST_FIRST.find((each) => worths.includes(each)) ?? "other";
  }

  function visit({ name, held }: Origin): Map<string, Route> {
    const used = new Map<string, Crossing[]>();
    const entered = network.follow(held, (crossing) =>
      cached(used, crossing.door, (): Crossing[] => []).push(crossing),
    );
    const isExempt = [...held, ...entered].some(
      ([each, { accident }]) => !accident && directoryAdministrators.has(each),
    );
    for (const [subject, route] of entered) {
      if (accountOfName(subject) === accountOfName(name)) continue;
      const traffic = cached(
        doors,
        subject,
        (): DoorTraffic => ({
          door: { subject, leadsTo: leadsTo(subject), from: [], entrants: [] },
          entry: entryOf(subject),
        }),
      );
      const crossings = used.get(subject) ?? [];
      traffic.door.entrants.push(name);
      if (crossings.some(({ grave }) => grave)) traffic.door.leadsTo = "data";
      for (const { from } of crossings)
        cached(sources, subject, () => new Set()).add(accountOfName(from[0] ?? "") ?? "");
      if (!isExempt && !crossings.some(({ named, from }) => named && from[0] === name)) join(traffic, name, route);
    }
    return entered;
  }

  for (const origin of [...network.leavers.map(itself), ...providersIn(borders)]) visit(origin);
  const listed = people
    .filter(({ isPerson }) => isPerson)
    .map(({ name, assignments }): Person => {
      const roles = assignments.toReversed().flatMap(({ accountId, role, group }): [string, Route][] => {
        const entry = entryOf(qualified(accountId, role));
        return entry ? [[entry.name, routeOf([], [signInStep(name, entry.name, group, language)])]] : [];
      });
      const entered = visit({ name, held: new Map(roles) });
      const accountsWhere = (names: string[], test: keyof Entry): string[] =>
        distinctSorted(names.flatMap((each) => (entryOf(each)?.[test] && accountOfName(each)) || []));
      const own = roles.map(([role]) => role);
      const administers = accountsWhere(own, "isAdministrator");
      const reached = accountsWhere([...own, ...entered.keys()], "canAdminister");
      // Who administers the management account can assign themselves any access to its members.
      const members = borders.filter(({ managementAccountId = "" }) => reached.includes(managementAccountId));
      const all = distinctSorted([...reached, ...members.map(({ accountId }) => accountId)]);
      return {
        name,
        assigned: distinctSorted(assignments.map(({ accountId }) => accountId)),
        administers,
        canAdminister: all.filter((id) => !administers.includes(id)),
      };
    });

  for (const { door, byAccident, onPurpose } of doors.values()) {
    door.from = distinctSorted([...(sources.get(door.subject) ?? [])]);
    for (const names of [door.entrants, byAccident?.holders, onPurpose?.holders]) names?.sort(compareText);
  }
  return { doors: [...doors.values()].sort((a, b) => compareText(a.door.subject, b.door.subject)), people: listed };
}

function itself(name: string): Origin {
  return { name, held: new Map([[name, routeOf([], [])]]) };
}

function providersIn(borders: Border[]): Origin[] {
  const providers = new Map<string, Origin>();
  for (const step of borders.flatMap(({ tokens }) => tokens)) {
    const { held } = cached(providers, step.from, (name) => ({ name, held: new Map() }));
    held.set(step.to, routeOf([], [step], { kind: "oidc", subject: step.to }));
  }
  return [...providers.values()];
}

/** Nobody holds one of CloudSSO's roles without signing in, so the same path from a person comes first. */
function effortOf(name: string, { cost }: Route): number {
  return isCloudSsoRole({ name: bareName(name) }) ? cost + 1.5 : cost;
}

function join(traffic: DoorTraffic, name: string, route: Route): void {
  const { accident } = route;
  const key = accident ? "byAccident" : "onPurpose";
  const party: Party = traffic[key] ?? {
    holders: [],
    easiest: route,
    effort: effortOf(name, route),
    accidents: new Map(),
  };
  traffic[key] = party;
  party.holders.push(name);
  if (effortOf(name, route) < party.effort) Object.assign(party, { easiest: route, effort: effortOf(name, route) });
  if (accident) party.accidents.set(accident.subject, accident);
}
