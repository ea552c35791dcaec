import type { GuideExample, RuleGuide } from "../../shared/analyzer/rule-guide.js";
import type { AnswerStyle } from "./answers.js";
import { painter } from "./paint.js";
import { TERMINAL_WORDS } from "./words.js";

export function renderRuleList(guides: RuleGuide[], style: AnswerStyle): string {
  const paint = painter(style);
  return guides
    .map(({ id, title, cis }) => `${paint("strong", id.padEnd(24))}${title}${cis ? ` (CIS ${cis})` : ""}`)
    .join("\n");
}

export function renderRuleGuide(guide: RuleGuide, style: AnswerStyle): string {
  const paint = painter(style);
  const words = TERMINAL_WORDS[style.language];
  const example = (label: string, { statements, heldBy }: GuideExample): string =>
    statements.length === 0
      ? `${paint("strong", label)}: ${words.deleted}`
      : [
          `${paint("strong", label)} (${words.heldBy[heldBy]}):`,
          ...statements.map((each) => `  ${JSON.stringify(each)}`),
        ].join("\n");
  return [
    `${paint("strong", guide.id)}: ${guide.title}`,
    guide.why,
    `${paint("strong", words.severity)}: ${guide.severity}\n${paint("strong", words.quiet)}: ${guide.quiet}`,
    ...(guide.cis ? [words.cis(guide.cis)] : []),
    example(words.before, guide.before),
    example(words.after, guide.after),
  ].join("\n\n");
}
