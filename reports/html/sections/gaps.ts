import type { Audit, Medium } from "../audit.js";
import { type Child, h } from "../tree.js";
import { banner } from "./header.js";
import { facts, link, subjectLink, titled } from "./labels.js";

const IN_BANNER = 3;

export function gapsBanner({ run, gaps, text }: Audit): Child {
  const items: Child[] = gaps.slice(0, IN_BANNER).map(({ message }) => message);
  if (gaps.length > IN_BANNER) items.push(link({ view: "gaps" }, text.gaps.seeAll));
  return !run.complete && banner(text.gaps.banner(gaps.length), text.gaps.warning, items);
}

export function gapsSection({ gaps, text }: Audit, { list }: Medium): Child {
  return titled(
    text.view.gaps,
    gaps.length,
    gaps.length > 0 && h("p.note", text.gaps.warning),
    list(gaps, ({ message, subject, rule, action }) =>
      h(
        "div.entry",
        h("p", message),
        facts(
          [text.field.subject, subject && subjectLink(subject)],
          [text.field.rule, rule],
          [text.gaps.grant, action && h("code", action)],
        ),
      ),
    ),
  );
}
