// Which steps towards an administrator the picture draws as arrows, and which identities share a node.

import type { Finding, Step } from "../../../shared/formats/finding.js";
import type { Report } from "../../../shared/formats/report.js";
import { distinctSorted } from "../../../shared/formats/text-order.js";
import { groupBy } from "../../group-by.js";
import { itemNumbers } from "../../item-numbers.js";
import { ROOT } from "../subjects.js";

/** `goal` is reached by making oneself an administrator; `thief` is whoever gets hold of a weak credential. */
export type NodeKind = "outsider" | "thief" | "user" | "role" | "administrator" | "goal";

export interface FoldedNode {
  key: string;
  kind: NodeKind;
  names: string[];
  /** The groups through which its users hold the cause, if all of them hold it so. */
  groups?: string[];
}

export interface Arrow {
  from: FoldedNode;
  to: FoldedNode;
  /** The policy, role or user to change in order to cut it. */
  cause: string;
  /** An action, or for a way in, its rule. */
  how: string;
  /** What a request must meet, such as MFA. */
  conditions: string[];
  /** Steps of a long chain that are not drawn. */
  skipped: number;
  /** The cause's number in the worklist. */
  item?: number;
  bestCut: boolean;
}

export interface Arrows {
  arrows: Arrow[];
  /** Identities with a path that found no room. */
  omitted: number;
}

const MOST_ARROWS = 16;
/** A longer chain is drawn as its first step and its last ones. */
const MOST_STEPS = 3;
const ENTRANCES = ["open-trust", "weak-credential"];
const GOAL = "administrator";

/** Each identity's steps to an administrator. An identity on another's path has the rest of that path. */
function pathsOf(findings: Finding[]): Map<string, Step[]> {
  const paths = new Map<string, Step[]>();
  for (const { path } of findings.filter(({ path }) => path.at(-1)?.to !== "unseen")) {
    path.forEach(({ from }, index) => {
      if (index === 0 || !paths.has(from)) paths.set(from, index === 0 ? path : path.slice(index));
    });
  }
  return paths;
}

class Folder {
  private readonly nodes = new Map<string, FoldedNode>();
  private readonly nodeByName = new Map<string, FoldedNode>();
  private readonly arrowFrom = new Map<FoldedNode, Arrow>();
  private readonly entrances = new Map<string, Arrow>();

  constructor(
    private readonly paths: Map<string, Step[]>,
    private readonly numbers: Map<string, number>,
  ) {}

  /** The arrows from an identity to an administrator. */
  chainOf(name: string): Arrow[] {
    const chain: Arrow[] = [];
    for (let arrow = this.arrowFrom.get(this.nodeOf(name)); arrow; arrow = this.arrowFrom.get(arrow.to))
      chain.push(arrow);
    return chain;
  }

  /** The way in that a finding about a trust policy or a credential opens. */
  entranceOf({ rule, subject, outsiders = [] }: Finding): Arrow {
    const from =
      rule === "open-trust" ? this.node("outsider", outsiders.join(), outsiders) : this.node("thief", "", []);
    const to = this.nodeOf(subject);
    const key = JSON.stringify([from.key, to.key]);
    const arrow =
      this.entrances.get(key) ?? this.arrow({ from, to, cause: subject, how: rule, conditions: [], skipped: 0 });
    this.entrances.set(key, arrow);
    return arrow;
  }

  /** Identities share a node when the same cause takes them to the same node on the same conditions. */
  private nodeOf(name: string, room = MOST_STEPS): FoldedNode {
    const known = this.nodeByName.get(name);
    if (known) return known;
    const path = this.paths.get(name) ?? [];
    const [first] = path;
    if (!first || room === 0) return this.node(name === GOAL ? "goal" : "administrator", name, [name]);

    const skipped = Math.max(0, path.length - MOST_STEPS);
    const to = this.nodeOf((path[skipped] as Step).to, room - 1);
    const cause = this.causeOf(first);
    const { action: how, conditions = [] } = first;
    const from = this.node(name.startsWith("role/") ? "role" : "user", JSON.stringify([cause, conditions, to.key]), []);
    from.names.push(name);
    this.nodeByName.set(name, from);
    if (!this.arrowFrom.has(from)) this.arrowFrom.set(from, this.arrow({ from, to, cause, how, conditions, skipped }));
    return from;
  }

  /** Of the texts that allow a step, the one that the worklist has first. */
  private causeOf({ from, locations }: Step): string {
    if (locations.length === 1) return locations[0]?.subject as string;
    const number = (subject: string): number => this.numbers.get(subject) ?? Number.MAX_SAFE_INTEGER;
    return locations.map(({ subject }) => subject).sort((a, b) => number(a) - number(b))[0] ?? from;
  }

  private node(kind: NodeKind, detail: string, names: string[]): FoldedNode {
    const key = `${kind} ${detail}`;
    const node = this.nodes.get(key) ?? { key, kind, names };
    this.nodes.set(key, node);
    return node;
  }

  private arrow(arrow: Omit<Arrow, "item" | "bestCut">): Arrow {
    return { ...arrow, item: this.numbers.get(arrow.cause), bestCut: false };
  }
}

function groupsOf({ from, cause }: Arrow, { identities, policies }: Report): string[] | undefined {
  if (from.kind !== "user" || from.names.length < 2) return undefined;
  const members = new Set(from.names);
  const holders = policies.find(({ subject }) => subject === cause)?.attachments.map(({ principal }) => principal);
  const through = identities
    .filter(({ name }) => members.has(name))
    .map(({ groups }) => groups?.find((group) => holders?.includes(group)));
  return through.every((group) => group !== undefined) ? distinctSorted(through) : undefined;
}

/** The arrows of the worklist's first items, for as long as there is room. */
export function arrowsOf(report: Report): Arrows {
  const { findings, identities, worklist = [] } = report;
  const paths = pathsOf(findings);
  const administrators = new Set([ROOT, ...identities.filter((each) => each.administrator).map(({ name }) => name)]);
  const isEntrance = ({ rule }: Finding): boolean => ENTRANCES.includes(rule);
  const leadsToAdministrator = (finding: Finding): boolean =>
    isEntrance(finding)
      ? paths.has(finding.subject) || administrators.has(finding.subject)
      : finding.path.length > 0 && paths.has(finding.subject);
  const open = findings.filter(
    (finding) => !finding.waiver && finding.severity !== "info" && leadsToAdministrator(finding),
  );

  const ids = new Set(open.map(({ id }) => id));
  const numberOfFinding = itemNumbers(worklist);
  const numberOfCause = new Map<string, number>();
  for (const [index, { subject, findings: cleared }] of worklist.entries()) {
    if (!numberOfCause.has(subject) && cleared.some((id) => ids.has(id))) numberOfCause.set(subject, index + 1);
  }

  const folder = new Folder(paths, numberOfCause);
  const shown = new Set<Arrow>();
  const left: Finding[] = [];
  const number = ({ id }: Finding): number => numberOfFinding.get(id) ?? 0;
  // Each item has one path drawn before any has a second, so that one item with many targets cannot fill the picture.
  const items = [...groupBy(open, (finding) => String(number(finding))).values()];
  const firsts = new Set(items.slice(0, MOST_ARROWS / 2).map(([first]) => first));
  const placeOf = (finding: Finding): number => number(finding) + (firsts.has(finding) ? 0 : worklist.length + 1);
  const queue = open.map((finding) => ({ finding, place: placeOf(finding) })).sort((a, b) => a.place - b.place);
  for (const { finding } of queue) {
    const chain = [...(isEntrance(finding) ? [folder.entranceOf(finding)] : []), ...folder.chainOf(finding.subject)];
    const added = chain.filter((arrow) => !shown.has(arrow));
    // Two ways in to one node share an arrow, which can name only one of them.
    const isUnnamed = isEntrance(finding) && chain[0]?.cause !== finding.subject;
    if (isUnnamed || shown.size + added.length > MOST_ARROWS) left.push(finding);
    else for (const arrow of added) shown.add(arrow);
  }

  const firstItem = Math.min(...[...shown].flatMap(({ item }) => item ?? []));
  for (const arrow of shown) {
    arrow.bestCut = arrow.item === firstItem;
    arrow.from.groups ??= groupsOf(arrow, report);
  }
  return { arrows: [...shown], omitted: new Set(left.map(({ subject }) => subject)).size };
}
