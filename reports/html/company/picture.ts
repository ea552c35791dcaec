// The accounts and the ways between them, as inline SVG. It takes in the gravest ways while it stays readable.
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Severity } from "../../../shared/formats/vocabulary.js";
import { splitName } from "../../account-names.js";
import { groupBy } from "../../group-by.js";
import { labelOf } from "../picture/layout.js";
import type { Label, Point } from "../picture/picture.js";
import { drawLabel } from "../sections/paths.js";
import { type Child, h, hWith, type Tree } from "../tree.js";
import type { Company, JudgedDoor } from "./company.js";

import { findingRoute } from "./links.js";

/** All the doors by which one account enters another, or the people's sign-in to an account. */
interface Way {
  from: string;
  to: string;
  label?: Label;
  severity?: Severity;
}

interface Drawing {
  width: number;
  height: number;
  nodes: Label[];
  arrows: (Way & { points: Point[] })[];
}

const PEOPLE = "people";
const MOST_WAYS = 16;
/** A company this small is drawn whole, with the accounts that no way touches. */
const FEW_ACCOUNTS = 8;
/** The page scales a wider picture down, and past this its text would be too small. */
const WIDEST = 1400;
const TALLEST = 900;
const NODE_HEIGHT = 42;
const EDGE_HEIGHT = 36;
const COLUMNS = 24;
const ARROW = 9;

/** `doors` come gravest first, and so do the ways. */
function waysOf(doors: JudgedDoor[]): { from: string; to: string; doors: JudgedDoor[] }[] {
  const entries = doors.flatMap((door) => {
    const { accountId: to = "" } = splitName(door.subject);
    return door.from.filter((from) => from !== to).map((from) => ({ from, to, door }));
  });
  return [...groupBy(entries, ({ from, to }) => `${from} ${to}`).values()].map((same) => {
    const { from, to } = same[0] as (typeof entries)[number];
    return { from, to, doors: same.map(({ door }) => door) };
  });
}

function labelled({ from, to, doors }: ReturnType<typeof waysOf>[number], company: Company): Way {
  const { text } = company;
  const { subject, finding } = doors[0] as JudgedDoor;
  const severity = finding && !finding.waiver ? finding.severity : undefined;
  const verdict = severity ? text.severity[severity] : finding ? text.status.waived : text.summary.noFinding;
  const lines: Label["lines"] = [
    splitName(subject).local,
    doors.length > 1 ? `${verdict} · ${text.andMore(doors.length - 1)}` : verdict,
  ];
  const wording = {
    kind: "cause",
    lines,
    details: doors.map((door) => door.subject),
    route: findingRoute(finding?.id, company),
  };
  return { from, to, severity, label: labelOf(wording, EDGE_HEIGHT, COLUMNS, text) };
}

function nodeLabel(id: string, { text, accountById, people = [] }: Company): Label {
  const name = accountById.get(id)?.name;
  const lines: Label["lines"] =
    id === PEOPLE
      ? [text.summary.peopleCount(people.length), text.where.cloudsso]
      : name
        ? [name, id]
        : [id, text.field.account];
  return labelOf({ kind: id === PEOPLE ? PEOPLE : "account", lines }, NODE_HEIGHT, COLUMNS, text);
}

function draw(ways: Way[], rankdir: GraphLabel["rankdir"], company: Company): Drawing {
  const { accounts, people = [] } = company;
  const idle = accounts.length <= FEW_ACCOUNTS ? accounts.map(({ accountId }) => accountId) : [];
  const ids = new Set([...ways.flatMap(({ from, to }) => [from, to]), ...idle]);
  const assigned = new Set(people.flatMap((person) => person.assigned));
  const signIns = [...ids].filter((id) => assigned.has(id)).map((to): Way => ({ from: PEOPLE, to }));
  if (signIns.length > 0) ids.add(PEOPLE);

  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir, nodesep: 18, edgesep: 14, ranksep: 50, marginx: 4, marginy: 4 });
  const nodes = new Map([...ids].map((id) => [id, nodeLabel(id, company)]));
  for (const [id, { width, height }] of nodes) graph.setNode(id, { width, height });
  const all = [...signIns, ...ways];
  for (const { from, to, label, severity } of all) {
    // A heavier edge is drawn straighter.
    graph.setEdge(from, to, {
      width: label?.width ?? 0,
      height: label?.height ?? 0,
      labelpos: "c",
      weight: severity ? 4 : 1,
    });
  }
  layout(graph);

  const placed = (label: Label, { x = 0, y = 0 }: Partial<Point>): Label => ({ ...label, x, y });
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes: [...nodes].map(([id, label]) => placed(label, graph.node(id))),
    arrows: all.map((way) => {
      const edge = graph.edge(way.from, way.to);
      return { ...way, label: way.label && placed(way.label, edge), points: edge.points ?? [] };
    }),
  };
}

/** The drawing of as many of the first ways as fit, across the page or else down it. */
function largestThatFits(ways: Way[], company: Company): Drawing {
  const fits = ({ width, height }: Drawing): boolean => width <= WIDEST && height <= TALLEST;
  const across = draw(ways, "LR", company);
  if (fits(across) || ways.length <= 1) return across;
  const down = draw(ways, "TB", company);
  return fits(down) ? down : largestThatFits(ways.slice(0, -1), company);
}

function arrow({ points, severity, from }: Drawing["arrows"][number]): Tree {
  const at = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const [before, tip] = points.slice(-2) as [Point, Point];
  const bends = points.slice(1, -1).map((bend, index) => {
    const next = points[index + 2] as Point;
    return `Q${at(bend)} ${at({ x: (bend.x + next.x) / 2, y: (bend.y + next.y) / 2 })}`;
  });
  const angle = Math.atan2(tip.y - before.y, tip.x - before.x);
  const base = { x: tip.x - ARROW * Math.cos(angle), y: tip.y - ARROW * Math.sin(angle) };
  return h(
    severity ? `g.arrow.open.${severity}` : "g.arrow",
    hWith("path", {
      d: `M${at(points[0] as Point)}${bends.join("")}L${at(base)}`,
      "stroke-dasharray": from === PEOPLE && "2 4",
    }),
    hWith("path.head", {
      d: `M0 0l${-ARROW - 1} -5v10z`,
      transform: `translate(${at(tip)}) rotate(${(angle * 180) / Math.PI})`,
    }),
  );
}

export function accountsPicture(doors: JudgedDoor[], company: Company): Child {
  const { text, accounts } = company;
  const ways = waysOf(doors);
  if (ways.length === 0) return undefined;
  const candidates = ways.slice(0, MOST_WAYS).map((way) => labelled(way, company));
  const { width, height, nodes, arrows } = largestThatFits(candidates, company);
  const drawn = arrows.filter(({ label }) => label).length;
  const drawnAccounts = nodes.filter(({ kind }) => kind !== PEOPLE).length;
  return h(
    "div.wide-screen",
    h("p.note", text.summary.howToRead, nodes.length > drawnAccounts && [" ", text.summary.signInLines]),
    hWith(
      "div.picture.accounts",
      { role: "group", "aria-label": text.summary.ways },
      hWith(
        "svg",
        { width, height, viewBox: `0 0 ${width} ${height}` },
        arrows.map(arrow),
        nodes.map(drawLabel),
        arrows.map(({ label, severity }) => label && h(severity ? `g.open.${severity}` : "g", drawLabel(label))),
      ),
    ),
    (drawn < ways.length || drawnAccounts < accounts.length) &&
      h("p.note", text.summary.drawn(drawn, ways.length, drawnAccounts, accounts.length)),
  );
}
