import { expect, test } from "vitest";
import { csvPieces } from "../../reports/csv.js";
import { finding, report } from "./fixtures.js";

const renderCsv = (some) => [...csvPieces(some)].join("");
/** Reads RFC 4180 into an object for each row. */
function rows(csv: string) {
  const table: string[][] = [[]];
  for (const [, cell, end] of csv.matchAll(/"((?:[^"]|"")*)"(,|\r\n)/g)) {
    table.at(-1).push(cell.replaceAll('""', '"'));
    if (end !== ",") table.push([]);
  }
  const [head, ...body] = table.slice(0, -1);
  return body.map((row) => Object.fromEntries(head.map((name, index) => [name, row[index]])));
}

const rowOf = (some) => rows(renderCsv(report({ findings: [finding(some)] })))[0];

test("a row holds the finding, dated in the report's time zone", () => {
  expect(rowOf({})).toMatchObject({
    Severity: "high",
    Status: "new",
    Rule: "full-control",
    Subject: "policy/ops",
    Holders: "group/dev, user/alice",
    Location: "ops:6:17",
    Action: "oss:DeleteBucket",
    "First seen": "2026-12-22",
    Account: "acs:ram::1000000000000001:root",
  });
});

test("Chinese comes behind a byte-order mark", () => {
  const csv = renderCsv(report({ findings: [finding({ message: "允许全部操作" })], run: { language: "zh" } }));
  expect([...Buffer.from(csv).subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  expect(rows(csv)[0]).toMatchObject({ 风险等级: "高危", 风险描述: "允许全部操作" });
});

test.each(["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", "  =1", "\u200b=1", "＝1", "1234567890123456", "12e45"])(
  "%j stays text",
  (message) => expect(rowOf({ message }).Finding).toBe(`'${message}`),
);

test("quotes, commas and line breaks stay in their cell", () => {
  const message = 'a","=1\r\nb';
  expect(rowOf({ message })).toMatchObject({ Finding: message, "Holder count": "2" });
});

test("no cell passes Excel's limit", () => {
  const holders = Array.from({ length: 5000 }, (_, index) => `user/number-${index}`);
  const row = rowOf({ holders, message: "x".repeat(40_000) });
  expect(row["Holder count"]).toBe("5000");
  expect(row.Holders).toMatch(/user\/number-99, and 4,900 more$/);
  expect(row.Finding.length).toBeLessThan(32_767);
});

test("a waived finding says so, and why", () => {
  const waiver = { rule: "full-control", subject: "policy/*", reason: "break glass", expires: "2027-03-31" };
  expect(rowOf({ waiver })).toMatchObject({ Status: "waived", Waiver: "break glass", "Waiver expires": "2027-03-31" });
});

test("a row names its item of the worklist, where the fix goes and what it would break", () => {
  const fix = { summary: "s", where: "attachments", statements: [], breaks: [{ summary: "the clean-up job" }] };
  const worklist = [{ findings: [] }, { findings: ["a"] }];
  expect(rows(renderCsv(report({ findings: [finding({ id: "a", fix })], worklist })))[0]).toMatchObject({
    "Worklist item": "2",
    "Where to fix": "attachments",
    "What would stop working": "the clean-up job",
  });
});
