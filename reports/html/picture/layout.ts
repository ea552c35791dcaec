import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Report } from "../../../shared/formats/report.js";
import { groupBy } from "../../group-by.js";
import { widthOf } from "../../terminal/paint.js";
import type { Route } from "../route.js";
import { shortList } from "../sections/labels.js";
import { viewOf } from "../subjects.js";
import { type PageText, pageText } from "../words/page-text.js";
import { type Arrow, arrowsOf, type FoldedNode } from "./arrows.js";
import type { Box, Label, Picture, Point } from "./picture.js";

/** No font is at hand where the page is written, so text is measured in terminal columns of this many pixels. */
const COLUMN = 6.7;
const PADDING = 20;
const NODE_HEIGHT = 42;
const EDGE_HEIGHT = 36;
/** Labels share this many columns across the picture, so that a deep one is no wider than a shallow one. */
const COLUMNS_ACROSS = 140;
/** And the lines between them this many pixels, where each gap is half of a `ranksep`. */
const GAPS_ACROSS = 640;
const FEWEST_COLUMNS = 18;
const MORE_FOR_CAUSES = 4;
const MOST_COLUMNS = 40;
const NAMES_IN_NODE = 2;
const NAMES_IN_TITLE = 20;
/** The longest-path ranker lines the administrators up on the right. */
const GRAPH: GraphLabel = {
  rankdir: "LR",
  ranker: "longest-path",
  nodesep: 14,
  edgesep: 14,
  marginx: 4,
  marginy: 12,
};

type Wording = Pick<Label, "kind" | "lines" | "route"> & { details?: string[] };

/** Names often differ only at their ends, so the middle gives way. */
function fitted(line: string, columns: number): string {
  if (widthOf(line) <= columns) return line;
  const characters = [...line];
  const cut = (kept: number): string =>
    `${characters.slice(0, Math.ceil(kept / 2)).join("")}…${characters.slice(-Math.floor(kept / 2)).join("")}`;
  let kept = Math.min(columns, characters.length) - 1;
  while (widthOf(cut(kept)) > columns) kept -= 1;
  return cut(kept);
}

function nodeWording({ kind, names, groups }: FoldedNode, text: PageText, arrow?: Arrow): Wording {
  const words = text.paths;
  const [first = ""] = names;
  if (kind === "goal") return { kind, lines: [text.finding.administrator, words.ownGrant] };
  if (kind === "thief") return { kind, lines: [words.thief, words.thiefHow] };
  if (kind === "outsider") {
    const who = names.map((name) => (name === "*" ? words.anyone : name));
    return { kind, lines: [words.outsider, text.list(who)] };
  }
  const bare = names.map((name) => name.slice(name.indexOf("/") + 1));
  if (kind === "administrator" || names.length === 1) {
    const what = kind === "administrator" ? words.administrator(first.split("/")[0] as string) : words[kind](1);
    return { kind, lines: [bare[0] as string, what], route: { view: viewOf(first), subject: first } };
  }
  const many = words[kind](names.length);
  const lines: Wording["lines"] = [many, shortList(groups ?? bare, NAMES_IN_NODE, text)];
  const route: Route = { view: "findings", rule: "privilege-escalation", subject: arrow?.cause };
  return { kind, lines, details: names, route };
}

function arrowWording({ cause, how, conditions, skipped, item }: Arrow, { paths: words }: PageText): Wording {
  const entrances: Record<string, string> = words.entrance;
  const name = cause.replace(/^policy\//, "");
  const step = entrances[how] ?? how;
  return {
    kind: "cause",
    details: conditions,
    lines: [item ? `#${item} ${name}` : name, skipped > 0 ? words.andSteps(step, skipped) : step],
    route: item ? { view: "worklist", item: cause } : { view: viewOf(cause), subject: cause },
  };
}

export function labelOf(
  { details = [], lines, ...rest }: Wording,
  height: number,
  columns: number,
  text: PageText,
): Label {
  const short: Label["lines"] = [fitted(lines[0], columns), fitted(lines[1], columns)];
  const width = Math.ceil(Math.max(...short.map(widthOf)) * COLUMN) + PADDING;
  const title = [...lines, ...(details.length > 0 ? [shortList(details, NAMES_IN_TITLE, text)] : [])].join("\n");
  return { ...rest, lines: short, title, x: 0, y: 0, width, height };
}

/** Gives the labels of each column the width of its widest. */
function evenOut<Item>(labels: Map<Item, Label>, columnOf: (item: Item) => number): void {
  for (const column of groupBy([...labels], ([item]) => String(columnOf(item))).values()) {
    const width = Math.max(...column.map(([, label]) => label.width));
    for (const [, label] of column) label.width = width;
  }
}

/** The line leaves and meets each box in the middle of a side, and runs straight behind its label. */
function lineThrough(start: Box, cause: Box, end: Box, bends: Point[]): Point[] {
  const left = ({ x, y, width }: Box): Point => ({ x: x - width / 2, y });
  const right = ({ x, y, width }: Box): Point => ({ x: x + width / 2, y });
  const clear = bends.filter(({ x }) => Math.abs(x - cause.x) > cause.width / 2);
  return [right(start), ...clear, left(cause), right(cause), left(end)].sort((a, b) => a.x - b.x);
}

export function pictureOf(report: Report): Picture | undefined {
  const { arrows, omitted } = arrowsOf(report);
  if (arrows.length === 0) return undefined;
  const text = pageText(report.run.language);
  const arrowsFrom = (node: FoldedNode): Arrow[] => arrows.filter(({ from }) => from === node);
  const stepsFrom = (node: FoldedNode): number => Math.max(0, ...arrowsFrom(node).map(({ to }) => 1 + stepsFrom(to)));
  const labelsAcross = 2 * Math.max(...arrows.map(({ from }) => stepsFrom(from))) + 1;
  const columns = Math.min(MOST_COLUMNS, Math.max(FEWEST_COLUMNS, Math.floor(COLUMNS_ACROSS / labelsAcross)));

  const nodeLabel = (node: FoldedNode): Label =>
    labelOf(nodeWording(node, text, arrowsFrom(node)[0]), NODE_HEIGHT, columns, text);
  const nodes = new Map(arrows.flatMap(({ from, to }) => [from, to]).map((node) => [node, nodeLabel(node)]));
  const causes = new Map(
    arrows.map((arrow) => [arrow, labelOf(arrowWording(arrow, text), EDGE_HEIGHT, columns + MORE_FOR_CAUSES, text)]),
  );
  evenOut(nodes, stepsFrom);
  evenOut(causes, ({ to }) => stepsFrom(to));

  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>().setGraph({
    ...GRAPH,
    ranksep: GAPS_ACROSS / (labelsAcross + 1),
  });
  for (const [{ key }, { width, height }] of nodes) graph.setNode(key, { width, height });
  for (const [{ from, to }, { width, height }] of causes)
    graph.setEdge(from.key, to.key, { width, height, labelpos: "c" });
  layout(graph);

  const place = (label: Label, { x = 0, y = 0 }: Partial<Point>): Label => Object.assign(label, { x, y });
  for (const [{ key }, label] of nodes) place(label, graph.node(key));
  const inWords = (node: FoldedNode): string => text.paths.described(...nodeWording(node, text).lines);
  const edges = [...causes].map(([{ from, to, conditions, bestCut }, label]) => {
    const edge = graph.edge(from.key, to.key);
    const points = lineThrough(
      nodes.get(from) as Label,
      place(label, edge),
      nodes.get(to) as Label,
      edge.points?.slice(1, -1) ?? [],
    );
    return { from: inWords(from), to: inWords(to), label, points, conditional: conditions.length > 0, bestCut };
  });
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, nodes: [...nodes.values()], edges, omitted };
}
