import type { Identity } from "../account.js";
import type { Audit } from "../audit.js";
import type { Severity } from "../vocabulary.js";
import { CallerIndex } from "./caller-index.js";
import { Moves } from "./moves.js";
import { Powers } from "./powers.js";
import type { Move, Route } from "./route.js";
import { TECHNIQUES, type Technique, techniquesTo } from "./techniques.js";

/** A place that the search spreads from: an administrator, or an identity with a route. */
type Seed = [Identity, Route | undefined];

/** The shortest route to an administrator for everyone who has one: a breadth-first search backwards from the ends. */
export function findRoutes(audit: Audit): Map<Identity, Route> {
  const { identities } = audit.account;
  const moves = new Moves(audit);
  const routes = new Map<Identity, Route>();
  const attempt = <Found>(powers: Powers, find: () => Found): Found | undefined =>
    audit.decide("privilege-escalation", powers.identity.name, find);
  const administrators = identities.filter((identity) => audit.isAdministrator(identity));
  const callers = identities
    .filter((identity) => !audit.isAdministrator(identity) && !identity.serviceLinked)
    .map((identity) => new Powers(identity, audit.reasoner))
    .filter((powers) => attempt(powers, () => TECHNIQUES.some((technique) => powers.mayUse(technique))));
  const byName = new Map(callers.map((powers) => [powers.identity.name.toLowerCase(), powers]));
  const isDone = (powers: Powers): boolean => routes.has(powers.identity);
  const indexes = techniquesTo("become").map((technique): [Technique, CallerIndex] => [
    technique,
    new CallerIndex(
      technique,
      callers.filter((powers) => attempt(powers, () => powers.mayUse(technique))),
    ),
  ]);

  function* stepsInto(target: Identity): Generator<[Identity, Move]> {
    for (const [technique, index] of indexes) {
      if (
        technique.target !== target.kind ||
        !audit.decide("privilege-escalation", target.name, () => moves.isOpenTo(technique, target))
      )
        continue;
      const named = technique.trusts === "caller" ? moves.namedCallers(target) : undefined;
      for (const powers of named?.flatMap((name) => byName.get(name) ?? []) ?? index.callersOf(target.name, isDone)) {
        const move = !isDone(powers) && attempt(powers, () => moves.become(powers, technique, target));
        if (move) yield [powers.identity, move];
      }
    }
  }

  /** `levels[n]` holds the seeds whose routes have n steps. */
  function spread(levels: Seed[][], severity: Severity): void {
    let frontier = levels[0] ?? [];
    for (let length = 1; length < levels.length || frontier.length > 0; length++) {
      const next: Seed[] = [];
      const reach = (identity: Identity, route: Route | undefined): void => {
        if (!route || routes.has(identity)) return;
        routes.set(identity, route);
        next.push([identity, route]);
      };
      for (const [identity, route] of levels[length] ?? []) reach(identity, route);
      for (const [target, rest] of frontier) {
        for (const [identity, move] of stepsInto(target)) reach(identity, { move, rest, length, severity });
      }
      frontier = next;
    }
  }

  const oneStep: Seed[] = [];
  const twoSteps: Seed[] = [];
  for (const powers of callers) {
    const move = attempt(
      powers,
      () => moves.empower(powers, powers.identity) ?? moves.create(powers) ?? moves.shed(powers),
    );
    const route = move
      ? { move, length: 1, severity: "critical" as const }
      : attempt(powers, () => empowerAnother(powers, identities, moves));
    if (route) (move ? oneStep : twoSteps).push([powers.identity, route]);
  }
  spread([administrators.map((identity) => [identity, undefined]), oneStep, twoSteps], "critical");

  const prizes = [...administrators, ...routes.keys()].filter((role) => role.kind === "role" && !role.serviceLinked);
  const served = new Map<string, boolean>();
  const hasPrize = (service: string): boolean =>
    served.get(service) ??
    (served
      .set(
        service,
        prizes.some((role) => moves.trustsService(role, service)),
      )
      .get(service) as boolean);
  const gambles: Record<"high" | "low", Seed[]> = { high: [], low: [] };
  for (const powers of callers.filter((each) => !isDone(each))) {
    const gamble = attempt(powers, () => moves.gamble(powers, hasPrize));
    const severity = gamble?.onEvery ? "high" : "low";
    if (gamble) gambles[severity].push([powers.identity, { move: gamble.move, length: 1, severity }]);
  }
  spread([[], gambles.high], "high");
  spread([[], gambles.low], "low");
  return routes;
}

/** Makes an administrator of some identity that the caller can then become. */
function empowerAnother(powers: Powers, identities: Identity[], moves: Moves): Route | undefined {
  if (!techniquesTo("empower").some((technique) => powers.mayUse(technique))) return undefined;
  for (const technique of techniquesTo("become").filter((each) => powers.mayUse(each))) {
    for (const target of identities) {
      const becoming = moves.become(powers, technique, target);
      const empowering = becoming && moves.empower(powers, target);
      if (!empowering) continue;
      const rest: Route = { move: becoming, length: 1, severity: "critical" };
      return { move: { ...empowering, to: powers.identity.name }, rest, length: 2, severity: "critical" };
    }
  }
  return undefined;
}
