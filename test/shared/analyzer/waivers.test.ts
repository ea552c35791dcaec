import { expect, test } from "vitest";
import { applyWaivers } from "../../../shared/analyzer/waivers.js";

const NOW = "2027-03-31T18:00:00Z";
const finding = (holders, subject = "policy/ops") => ({ rule: "full-control", subject, holders, waiver: null });
const waiver = (fields) => ({ rule: "full-control", subject: "policy/ops", reason: "agreed", ...fields });
const apply = (found, waivers, timeZone = "UTC") => applyWaivers([found], waivers, NOW, timeZone);

test.each([
  ["any holder", {}, finding(["user/a"]), true],
  ["another rule", { rule: "open-trust" }, finding(["user/a"]), false],
  ["a subject pattern", { subject: "policy/{ops,dev}*" }, finding([]), true],
  ["every subject", { subject: "*" }, finding([]), true],
  ["a star stops at a slash", { subject: "policy/*" }, finding([], "policy/team/a.json"), false],
  ["two stars do not", { subject: "policy/**" }, finding([], "policy/.team/a.json"), true],
  ["a path with pattern syntax", { subject: "policy/[old] a (1).json" }, finding([], "policy/[old] a (1).json"), true],
  ["every holder", { holders: ["group/dev", "user/*-dev"] }, finding(["group/dev", "user/web-dev"]), true],
  ["a new holder", { holders: ["role/break-glass"] }, finding(["role/break-glass", "user/a"]), false],
  ["an excluded holder", { holders: ["user/*", "!user/intern"] }, finding(["user/a", "user/intern"]), false],
  ["an exclusion adds no holder", { holders: ["user/*", "!user/intern"] }, finding(["user/a", "role/b"]), false],
  ["holders that have gone", { holders: ["user/a"] }, finding([]), false],
])("%s", (_, fields, found, covered) => {
  expect(apply(found, [waiver(fields)]).findings[0].waiver).toEqual(covered ? waiver(fields) : null);
});

test("waivers cover holders together, and the one that ends first is shown", () => {
  const waivers = [waiver({ holders: ["user/a"] }), waiver({ holders: ["user/b"], expires: "2027-05-01" })];
  expect(apply(finding(["user/a", "user/b"]), waivers)).toMatchObject({
    findings: [{ waiver: waivers[1] }],
    unused: [],
  });
});

test("a waiver holds through its last day in the configured time zone", () => {
  const waivers = [waiver({ expires: "2027-03-31" })];
  expect(apply(finding([]), waivers)).toMatchObject({ findings: [{ waiver: waivers[0] }], expired: [] });
  expect(apply(finding([]), waivers, "Asia/Shanghai")).toEqual({
    findings: [finding([])],
    expired: waivers,
    unused: [],
  });
});

test.each([
  ["Pacific/Kiritimati", "2027-03-31T10:00:00Z", "2027-04-01"],
  ["Pacific/Pago_Pago", "2027-03-31T10:59:59Z", "2027-03-30"],
])("in %s, where %s is on %s, exactly the earlier days have expired", (timeZone, time, today) => {
  const days =
    "2020-01-01 2027-03-27 2027-03-28 2027-03-29 2027-03-30 2027-03-31 2027-04-01 2027-04-04 2099-01-01".split(" ");
  const { expired } = applyWaivers(
    [],
    days.map((expires) => waiver({ expires })),
    time,
    timeZone,
  );
  expect(expired.map(({ expires }) => expires)).toEqual(days.filter((day) => day < today));
});

test("a waiver is unused when it touches no finding, not when a new holder has outgrown it", () => {
  const waivers = [
    waiver({ holders: ["user/a"] }),
    waiver({ holders: ["user/gone"] }),
    waiver({ subject: "policy/x" }),
  ];
  expect(apply(finding(["user/a", "user/b"]), waivers).unused).toEqual(waivers.slice(1));
});

test("a finding carried over from an earlier run loses a waiver that no longer holds", () => {
  expect(apply({ ...finding([]), waiver: waiver({}) }, []).findings[0].waiver).toBeNull();
});
