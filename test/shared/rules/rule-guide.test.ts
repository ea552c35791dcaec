import { describe, expect, test } from "vitest";
import { RULE_IDS } from "../../../shared/formats/rule-ids.js";
import { analyze, judgeCompany } from "../../../shared/index.js";
import { ruleGuide } from "../../../shared/rules/rules.js";
import { documentOf } from "../../statements.js";
import { snapshotOf, TIME } from "../accounts.js";

function accountOf({ statements, heldBy, holder }) {
  if (heldBy === "trust") return snapshotOf({ roles: { r: statements } });
  if (heldBy === "bucket") {
    return {
      ...snapshotOf({}),
      buckets: [{ name: "photos", region: "cn-hangzhou", policy: documentOf(...statements) }],
    };
  }
  const held = { group: { "group/g": ["p"] }, user: { "user/u": ["p"] }, nobody: {} }[heldBy];
  return {
    ...snapshotOf({ policies: statements.length > 0 ? { p: statements } : {}, groups: { g: ["u"] }, held }),
    users: [{ name: "u", credentials: holder?.credentials }],
    usage: holder?.services && [{ principal: "user/u", readAt: TIME, services: holder.services }],
  };
}

function judge(example, options) {
  if (!example.neighbour) return analyze(accountOf(example), options);
  const neighbour = { ...accountOf({ statements: example.neighbour, heldBy: "user" }), accountId: "1000000000000002" };
  return judgeCompany([accountOf(example), neighbour], options);
}

describe.each(RULE_IDS)("%s", (id) => {
  const { before, after } = ruleGuide(id, "en");
  const findings = (example, language = "en") =>
    judge(example, { runId: "run", time: TIME, settings: { language } }).findings.filter(({ rule }) => rule === id);

  test("fires before and not after", () => expect([findings(before).length, findings(after).length]).toEqual([1, 0]));

  test("speaks Chinese", () => {
    const [{ message, fix }] = findings(before, "zh");
    for (const text of [message, fix.summary]) expect(text).toMatch(/\p{Script=Han}/u);
  });
});

const SETTINGS = {
  group: "",
  user: ", attached to a user",
  nobody: ", attached to nobody",
  trust: ", in a trust policy",
  bucket: ", in a bucket's policy",
};

function section(id) {
  const { title, why, severity, quiet, cis, before, after } = ruleGuide(id, "en");
  const plain = (text) => text.replace(/[*<]/g, "\\$&");
  const example = (label, { statements, heldBy, holder, neighbour }) => {
    if (statements.length === 0) return `${label}: the policy is deleted.`;
    const setting = heldBy === "group" && before.heldBy !== "group" ? ", attached to a group" : SETTINGS[heldBy];
    const having = holder ? ` with \`${JSON.stringify(holder)}\`` : "";
    const beside = neighbour ? `, while a user of that account holds \`${JSON.stringify(neighbour[0])}\`` : "";
    return `${label}${setting}${having}${beside}:\n\n\`\`\`json\n${statements.map((each) => JSON.stringify(each)).join("\n")}\n\`\`\``;
  };
  const facts = [
    `- **Severity:** ${plain(severity)}`,
    `- **Stays quiet for:** ${plain(quiet)}`,
    ...(cis ? [`- **CIS Alibaba Cloud Foundation Benchmark:** ${cis}`] : []),
  ];
  return [
    `## ${id}`,
    `**${title}.** ${plain(why)}`,
    facts.join("\n"),
    example("Before", before),
    example("After", after),
  ].join("\n\n");
}

test("the rules page is current (npx vitest run rule-guide --update writes it)", async () => {
  const page = [
    "# Rules",
    "<!-- Written from each rule's guide.ts by `npx vitest run rule-guide --update`. -->",
    "`ram-audit rules RULE` prints the same, in Chinese with `--lang zh`. [Policy semantics](semantics.md#what-rules-ask) defines the terms used here, and says when a severity is lowered.",
    ...RULE_IDS.map(section),
  ];
  await expect(`${page.join("\n\n")}\n`).toMatchFileSnapshot("../../../docs/rules.md");
});
