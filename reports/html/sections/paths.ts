import type { Audit } from "../audit.js";
import type { Label, Picture, Point } from "../picture/picture.js";
import { fragment } from "../route.js";
import { type Child, h, hWith, type Tree } from "../tree.js";
import { chip, link } from "./labels.js";

type Edge = Picture["edges"][number];

const ARROW = 8;

export function drawLabel({ kind, x, y, width, height, lines, title, route }: Label): Tree {
  const line = (selector: string, offset: number, content: string): Tree =>
    hWith(selector, { x, y: y + offset, "text-anchor": "middle" }, content);
  return hWith(
    `${route ? "a" : "g"}.${kind}`,
    { href: route && fragment(route) },
    h("title", title),
    hWith("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: kind === "cause" ? 4 : 10 }),
    line("text.first", -3, lines[0]),
    line("text.second", 12, lines[1]),
  );
}

function arrow({ points, conditional, bestCut }: Edge): Tree {
  const curves = points.map(({ x, y }, index) => {
    const before = points[index - 1];
    if (!before) return `M${x} ${y}`;
    const end = index === points.length - 1 ? x - ARROW : x;
    const middle = (before.x + end) / 2;
    return `C${middle} ${before.y} ${middle} ${y} ${end} ${y}`;
  });
  const tip = points.at(-1) as Point;
  // Not a marker: the record holds a hidden copy of the picture, and a hidden marker of the same id draws nothing.
  const head = `M${tip.x} ${tip.y}l${-ARROW - 1} -5v10z`;
  return h(
    bestCut ? "g.arrow.best-cut" : "g.arrow",
    hWith("path", { d: curves.join(""), "stroke-dasharray": conditional && "6 4" }),
    hWith("path.head", { d: head }),
  );
}

function cause({ label: box, bestCut }: Edge, { text }: Audit): Child {
  if (!bestCut) return drawLabel(box);
  const above = { x: box.x, y: box.y - box.height / 2 - 3, "text-anchor": "middle" };
  return h("g.best-cut", drawLabel(box), hWith("text.mark", above, text.paths.cutHere));
}

function edgeEntry({ from, to, label: { title, route }, bestCut }: Edge, { text }: Audit): Tree {
  const cause = title.replaceAll("\n", " · ");
  return h(
    "li.entry",
    h("p", h("strong", from), " → ", h("strong", to)),
    h("p", route ? link(route, cause) : cause, " ", bestCut && chip("fail", text.paths.cutHere)),
  );
}

/** The ways to an administrator, as inline SVG. */
export function pathsPicture(audit: Audit): Child {
  const { picture, text, run } = audit;
  if (!picture) return h("p.empty", run.complete ? text.paths.none : text.paths.noneInPart);
  const { width, height, nodes, edges, omitted } = picture;
  const cutsLast = [...edges].sort((a, b) => Number(a.bestCut) - Number(b.bestCut));
  return [
    h("p.note", text.paths.howToRead),
    hWith(
      "div.picture",
      { role: "group", "aria-label": text.view.paths, tabindex: 0 },
      hWith(
        "svg",
        { width, height, viewBox: `0 0 ${width} ${height}` },
        cutsLast.map(arrow),
        nodes.map(drawLabel),
        edges.map((edge) => cause(edge, audit)),
      ),
    ),
    h(
      "ul.rows.ways",
      edges.map((edge) => edgeEntry(edge, audit)),
    ),
    omitted > 0 && h("p.note", text.paths.omitted(omitted)),
  ];
}
