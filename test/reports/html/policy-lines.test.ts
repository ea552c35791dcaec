import { expect, test } from "vitest";
import { policyLines } from "../../../reports/html/page/policy-lines.js";
import { parsePolicy } from "../../../shared/policy/source/parse.js";

const policy = {
  Version: "1",
  Statement: [{ Effect: "Allow", Resource: ['acs:oss:*:*:照片/😀, {"a"}: [\\'], Action: ["oss:*"], Condition: {} }],
};
const indented = JSON.stringify(policy, null, 2);

test.each([
  ["indented", indented],
  ["on one line", JSON.stringify(policy)],
  ["with CRLF and a byte-order mark", `\uFEFF${indented.replaceAll("\n", "\r\n")}`],
])("a document %s shows indented, with exactly the parser's span marked", (_, document) => {
  const { at } = parsePolicy(document).statements[0].actions.patterns[0];
  const lines = policyLines(document, [at, at]);
  expect(lines.map(({ pieces }) => pieces.map(({ text }) => text).join("")).join("\n")).toBe(indented);
  expect(lines.flatMap(({ pieces }) => pieces.filter(({ marked }) => marked))).toEqual([
    { text: '"oss:*"', marked: true },
  ]);
});
