import type { Identity } from "../../account/account.js";
import { Trie } from "../../collections/trie.js";
import type { Step } from "../../formats/finding.js";
import type { Language } from "../../formats/language.js";
import type { Goal } from "../../graph/goal.js";
import type { Graph } from "../../graph/graph.js";
import type { Path } from "../../graph/path.js";
import type { KnownAccounts } from "../known-accounts.js";

export interface NamedPath {
  name: string;
  path: Step[];
}

export interface Routes {
  /** The steps on from each identity that gets there; none for one that is there. */
  steps: Map<Identity, Step[]>;
  /** A path that takes several roles at once, if some do get there together. */
  together?(roles: Identity[]): { needs: Identity[]; steps: Step[] } | undefined;
}

/** The people of CloudSSO's who get somewhere, each with the easiest path. */
export function peopleWithAPath(known: KnownAccounts, routes: Routes, language: Language): NamedPath[] {
  return known.ssoPrincipals.flatMap((person) => {
    if (!person.isPerson) return [];
    const signIns = known.rolesOf(person, language);
    const [easiest] = [...signIns]
      .flatMap(([role, signIn]) => (routes.steps.has(role) ? [[signIn, ...(routes.steps.get(role) as Step[])]] : []))
      .sort((a, b) => conditionsIn(a) - conditionsIn(b) || a.length - b.length);
    if (easiest) return { name: person.name, path: easiest };
    const joint = routes.together?.([...signIns.keys()]);
    if (!joint) return [];
    return { name: person.name, path: [...joint.needs.flatMap((role) => signIns.get(role) ?? []), ...joint.steps] };
  });
}

/** For roles that do not meet a goal alone. What all of them cannot do together, no person can. */
export function createTogether(
  graph: Graph,
  goal: Goal,
  roles: Identity[],
  inWords: (path: Path) => Step[],
): Routes["together"] {
  if (roles.length < 2 || !graph.planFrom(roles, goal)) return undefined;
  const found = new Trie<Path | null>();
  const all = new Set(roles);
  return (assigned) => {
    const held = assigned.filter((role) => all.has(role));
    if (held.length < 2) return undefined;
    const path = found.along(held).remember(() => {
      const plan = graph.planFrom(held, goal);
      return (plan && graph.pathOf(plan)) ?? null;
    });
    return path ? { needs: path.needs ?? [], steps: inWords(path) } : undefined;
  };
}

function conditionsIn(steps: Step[]): number {
  return steps.flatMap(({ conditions = [] }) => conditions).length;
}
