import type { Audit, Medium } from "../audit.js";
import type { PageFinding } from "../page-data.js";
import { type Child, h, type Tree } from "../tree.js";
import { expiry } from "./evidence.js";
import { facts, titled } from "./labels.js";

export function waivedFindings(findings: PageFinding[], { text, rules }: Audit, { list, finding }: Medium): Tree {
  return titled(
    text.waivers.waived,
    findings.length,
    h("p.note", text.waivers.waivedNote),
    list(findings, (each) => [h("p.rule-title", rules[each.rule].title), finding(each)]),
  );
}

export function idleWaivers({ waivers, text }: Pick<Audit, "waivers" | "text">, { list }: Pick<Medium, "list">): Child {
  return (["expired", "unused"] as const).map(
    (kind) =>
      waivers[kind].length > 0 &&
      titled(
        text.waivers[kind],
        waivers[kind].length,
        h("p.note", text.waivers[`${kind}Note`]),
        list(waivers[kind], (waiver) =>
          h(
            "div.entry",
            facts(
              [text.field.rule, h("code", waiver.rule)],
              [text.field.subject, h("code", waiver.subject)],
              [text.field.holders, waiver.holders && h("code", waiver.holders.join(", "))],
              [text.field.waiver, `${waiver.reason} · ${expiry(waiver, text)}`],
            ),
          ),
        ),
      ),
  );
}
