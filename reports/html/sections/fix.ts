import { diffLines } from "diff";
import type { Fix } from "../../../shared/formats/finding.js";
import { DEFAULT_SETTINGS } from "../../../shared/formats/settings.js";
import type { Audit, Medium } from "../audit.js";
import type { PageFinding } from "../page-data.js";
import { type Child, h, hWith, type Tree } from "../tree.js";
import type { PageText } from "../words/page-text.js";
import { chip, facts, shortList } from "./labels.js";

const NAMES_SHOWN = 12;
/** RAM refuses a longer document. */
const LONGEST_POLICY = 6144;

const indented = (value: unknown): string => JSON.stringify(value, null, 2);

/** Both sides of a diff are laid out alike, so that only what differs in content is marked. */
function laidOut(document: string): string {
  try {
    return indented(JSON.parse(document));
  } catch {
    return document.trimEnd();
  }
}

function policyDiff(document: string, replacement: object): Tree {
  const lines = diffLines(`${laidOut(document)}\n`, `${indented(replacement)}\n`).flatMap(
    ({ added, removed, value }) => {
      const tag = added ? "ins" : removed ? "del" : "span";
      return value.split(/(?<=\n)/).map((line) => h(`${tag}.line`, line));
    },
  );
  return hWith("pre.policy.diff", { tabindex: 0 }, lines);
}

function replacementOf({ subject, fix }: PageFinding, audit: Audit, { copyable, actions }: Medium): Child {
  const { text, run, policies } = audit;
  if (!fix.replacement) return undefined;
  const policy = policies.find((each) => each.subject === subject);
  const readable = indented(fix.replacement);
  const value = readable.length > LONGEST_POLICY ? JSON.stringify(fix.replacement) : readable;
  const listed = (["removed", "givenUp", "keptUnseen"] as const).map((key) => {
    const names = fix[key] ?? [];
    return names.length > 0 && h("div.block", h("p.muted", text.fix[key]), actions(names));
  });
  return [
    copyable(text.fix.replacement, policyDiff(policy?.document ?? "", fix.replacement), {
      label: text.fix.copyNew,
      value,
    }),
    h("p.note", text.fix.caveat(run.usageDays ?? DEFAULT_SETTINGS.usageDays)),
    listed,
  ];
}

export function breakage({ breaks = [] }: Fix, text: PageText): Child {
  const items = breaks.map(({ summary, actions, holders }) =>
    h(
      "li",
      summary,
      facts(
        [text.field.actions, shortList(actions, NAMES_SHOWN, text)],
        [text.field.holders, shortList(holders, NAMES_SHOWN, text)],
      ),
    ),
  );
  return items.length > 0 && h("div.notice", h("strong", text.field.breaks), h("ul", items));
}

export function fixPlace({ where }: Fix, text: PageText): Child {
  return where && [chip("plain", text.where[where]), " "];
}

/** What there is to copy, and what following the advice would break. */
export function fixDetails(finding: PageFinding, audit: Audit, medium: Medium): Child {
  const { statements } = finding.fix;
  const { text } = audit;
  return [
    replacementOf(finding, audit, medium),
    statements.length > 0 && medium.statements(statements),
    breakage(finding.fix, text),
  ];
}
