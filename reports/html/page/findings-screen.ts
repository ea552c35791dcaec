import { RULE_IDS } from "../../../shared/formats/rule-ids.js";
import { SEVERITIES, STATUSES } from "../../../shared/formats/vocabulary.js";
import { type Audit, causesOf } from "../audit.js";
import type { PageFinding } from "../page-data.js";
import type { Route } from "../route.js";
import { findingsByRule } from "../sections/findings.js";
import { waivedFindings } from "../sections/waivers.js";
import { h } from "../tree.js";
import { findingRow } from "./finding-row.js";
import { hasWords, type Screen, type ScreenContext, searchWords } from "./screen.js";

/** One account's report cannot judge this rule, and an empty list would say that it had. */
const JUDGED_IN_SUMMARY = "cross-account-path";

type Test = (finding: PageFinding) => boolean;

function heldBy({ holders }: Audit, accepts: (name: string) => boolean): Test {
  const accepted = Uint8Array.from(holders.names, (name) => Number(accepts(name)));
  if (!accepted.includes(1)) return () => false;
  return (finding) => holders.numbers(finding.holders).some((number) => accepted[number] === 1);
}

/** A whole name means that holder alone, so that `user/li` does not bring in `user/liu`. */
function holderTest(audit: Audit, holder: string): Test {
  const wanted = holder.trim();
  const whole = audit.holders.names.includes(wanted);
  const words = searchWords(wanted);
  return heldBy(audit, (name) => (whole ? name === wanted : hasWords(words, name)));
}

function wordTest(audit: Audit, word: string): Test {
  const held = heldBy(audit, (name) => hasWords([word], name));
  return (finding) => {
    const { id, rule, subject, message, actions, example } = finding;
    const texts = [id, rule, audit.rules[rule].title, subject, ...causesOf(finding), message, ...actions];
    return hasWords([word], ...texts, example?.action, example?.resource) || held(finding);
  };
}

function hasStatus({ status, waiver, reassessed }: PageFinding, wanted: string): boolean {
  if (waiver) return wanted === "waived";
  return wanted === (reassessed ? "reassessed" : status);
}

export function findingTest(audit: Audit, route: Omit<Route, "view">): Test {
  const { severity, rule, status, subject, finding: id, holder, item, q } = route;
  const tests = searchWords(q).map((word) => wordTest(audit, word));
  if (holder) tests.push(holderTest(audit, holder));
  if (item) {
    const cleared = new Set(audit.tasks.filter((task) => task.subject === item).flatMap((task) => task.findings));
    tests.push((finding) => cleared.has(finding));
  }
  return (finding) =>
    (!id || finding.id === id) &&
    (!severity || finding.severity === severity) &&
    (!rule || finding.rule === rule) &&
    (!status || hasStatus(finding, status)) &&
    (!subject || finding.subject === subject || causesOf(finding).includes(subject)) &&
    tests.every((test) => test(finding));
}

export function findingsScreen(context: ScreenContext): Screen {
  const { audit, medium } = context;
  const { text, rules, holders } = audit;
  const statuses = STATUSES.map((each): [string, string] => [each, text.status[each]]);
  if (audit.open.some(({ reassessed }) => reassessed)) statuses.push(["reassessed", text.reassessed]);
  return {
    count: audit.open.length,
    controls: [
      { filter: "q", label: text.filter.search, hint: text.filter.findingsHint },
      {
        filter: "severity",
        label: text.field.severity,
        options: SEVERITIES.map((each) => [each, text.severity[each]]),
      },
      { filter: "rule", label: text.field.rule, options: RULE_IDS.map((each) => [each, rules[each].title]) },
      { filter: "status", label: text.field.status, options: statuses },
      { filter: "holder", label: text.field.holder, hint: text.filter.holderHint, suggestions: holders.names },
    ],
    draw(route) {
      if (route.rule === JUDGED_IN_SUMMARY) return { shown: 0, content: h("p.empty", text.summary.notJudgedHere) };
      const test = findingTest(audit, route);
      const open = audit.open.filter(test);
      const waived = audit.waived.filter(test);
      const rows = {
        ...medium,
        finding: (each: PageFinding) => findingRow(each, each.id === route.finding, context),
      };
      const onlyWaived = open.length === 0 && waived.length > 0 && audit.open.length > 0;
      return {
        shown: open.length,
        content: [
          !onlyWaived && findingsByRule(open, audit, rows),
          waived.length > 0 && waivedFindings(waived, audit, rows),
        ],
      };
    },
  };
}
