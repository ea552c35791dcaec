import { cached } from "../../policy/cached.js";
import type { Clause } from "../../policy/clause.js";
import type { Identity } from "../account.js";
import type { Audit } from "../audit.js";
import type { Moves } from "./moves.js";
import { Powers } from "./powers.js";
import type { Move, Route } from "./route.js";
import { JOIN_GROUP, type Technique, techniquesTo } from "./techniques.js";

/**
 * Finds routes of two steps whose first only clears the way: shedding a Deny, joining a group that has the other half
 * of a step, or empowering whom one will become.
 */
export function createDetours(
  { account: { identities }, reasoner }: Audit,
  moves: Moves,
  administrators: Identity[],
): (powers: Powers) => Route | undefined {
  const known = new Map<Technique, Map<Clause | undefined, Set<Identity>>>();

  /** Whom a technique might be used on. Each statement meets the account once, however many callers hold it. */
  function withinReach(powers: Powers, technique: Technique): Set<Identity>[] {
    const [action, operand] = technique.needs[0] as Technique["needs"][number];
    const pathsOf = (identity: Identity): string[] => {
      if (technique.effect === "empower") return moves.levers(identity, technique.target);
      return moves.entrances.isOpen(identity, technique) ? [identity.name] : [];
    };
    const byClause = cached(known, technique, () => new Map<Clause | undefined, Set<Identity>>());
    return (operand === "target" ? powers.allowsOf(action) : [undefined]).map((clause) =>
      cached(byClause, clause, () => {
        const names = (path: string): boolean => clause?.resources.has(moves.arnOf(path)) ?? true;
        return new Set(identities.filter((identity) => pathsOf(identity).some(names)));
      }),
    );
  }

  function afterShedding(powers: Powers): Route | undefined {
    for (const { move, freed } of moves.sheddings(powers)) {
      const next = moves.direct(new Powers(freed, reasoner));
      if (next) return twoSteps(move, next);
    }
    return undefined;
  }

  function afterJoining(powers: Powers): Route | undefined {
    const { identity } = powers;
    if (identity.kind !== "user" || !powers.mayUse(JOIN_GROUP)) return undefined;
    for (const group of new Set(withinReach(powers, JOIN_GROUP).flatMap((groups) => [...groups]))) {
      const move = !identity.groups.includes(group) && moves.become(powers, JOIN_GROUP, group);
      if (!move) continue;
      const holdings = [...identity.holdings, ...group.holdings.map((holding) => ({ ...holding, through: group }))];
      const member = new Powers({ ...identity, holdings, groups: [...identity.groups, group] }, reasoner);
      const next = moves.direct(member) ?? becomeAdministrator(member);
      if (next) return twoSteps(move, next);
    }
    return undefined;
  }

  function becomeAdministrator(powers: Powers): Move | undefined {
    for (const technique of techniquesTo("become").filter((each) => powers.mayUse(each))) {
      for (const target of administrators.filter((each) => moves.entrances.isOpen(each, technique))) {
        const move = moves.become(powers, technique, target);
        if (move) return move;
      }
    }
    return undefined;
  }

  function throughAnother(powers: Powers): Route | undefined {
    const usable = techniquesTo("empower").filter((technique) => moves.mayEmpower(powers, technique));
    const beneficiaries = usable.flatMap((technique) => withinReach(powers, technique)).filter(({ size }) => size > 0);
    if (beneficiaries.length === 0) return undefined;
    for (const technique of techniquesTo("become").filter((each) => powers.mayUse(each))) {
      for (const target of inBoth(withinReach(powers, technique), beneficiaries)) {
        const becoming = moves.become(powers, technique, target);
        const empowering = becoming && moves.empower(powers, target);
        if (empowering) return twoSteps(empowering, becoming);
      }
    }
    return undefined;
  }

  return (powers) => afterShedding(powers) ?? afterJoining(powers) ?? throughAnother(powers);
}

function twoSteps(first: Move, second: Move): Route {
  return {
    move: { ...first, to: first.from },
    rest: { move: second, length: 1, severity: "critical" },
    length: 2,
    severity: "critical",
  };
}

function* inBoth(left: Set<Identity>[], right: Set<Identity>[]): Generator<Identity> {
  for (const one of left) {
    for (const other of right) {
      const [smaller, larger] = one.size < other.size ? [one, other] : [other, one];
      for (const identity of smaller) if (larger.has(identity)) yield identity;
    }
  }
}
