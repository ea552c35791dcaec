import { type Child, h } from "../tree.js";
import type { PageText } from "../words/page-text.js";

const AT_FIRST = 10;

/** The first rows, and the others folded away. `all` also counts those that the page has no room for. */
export function foldedRows(rows: Child[], text: PageText, all = rows.length): Child {
  const items = rows.map((row) => h("li", row));
  const later = items.slice(AT_FIRST);
  return [
    h("ul.rows", items.slice(0, AT_FIRST)),
    later.length > 0 && h("details.more", h("summary", text.filter.showMore(later.length)), h("ul.rows", later)),
    all > rows.length && h("p.note", text.record.omitted(all - rows.length)),
  ];
}
