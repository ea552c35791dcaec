import type { SourceState } from "../../../shared/formats/vocabulary.js";
import { sourceStates } from "../../source-states.js";
import type { Audit } from "../audit.js";
import { type Child, h, hWith } from "../tree.js";
import { chip } from "./labels.js";

const TONE: Record<SourceState, string> = { read: "pass", partial: "unknown", unavailable: "unknown", off: "plain" };

/** Which sources were read besides RAM's own lists, and what to do about those that should have been. */
export function sourcesLine(audit: Audit): Child {
  const { text } = audit;
  const known = sourceStates(audit);
  const states = known.map(({ name, state, message }) =>
    hWith(
      "span",
      { "data-source": name, title: message },
      `${text.source[name]} `,
      chip(TONE[state], text.sourceState[state]),
    ),
  );
  const lacking = known.filter(({ isLacking }) => isLacking);
  return (
    known.length > 0 &&
    h(
      "section.sources",
      h("p.pointers", h("strong", text.sources), states),
      lacking.map(({ message }) => h("p.muted", message)),
    )
  );
}
