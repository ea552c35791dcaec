import { expect, test } from "vitest";
import { checkPolicies } from "../../../shared/analyzer/check.js";
import { SYSTEM_POLICIES, systemPolicy } from "../../../shared/catalog/system-policies.js";
import { parsePolicy } from "../../../shared/policy/source/parse.js";

test("no entry of the table has a mistake", () => {
  const files = SYSTEM_POLICIES.map(({ name, text }) => ({ name, policy: parsePolicy(text) }));
  const { findings } = checkPolicies(files, { runId: "run", time: "2026-12-21T00:00:00Z" });
  expect(findings.filter(({ rule }) => /invalid|unknown|ineffective/.test(rule))).toEqual([]);
});

test("a name is found in any case, and is never guessed at", () => {
  expect(systemPolicy("aliyunossfullaccess").name).toBe("AliyunOSSFullAccess");
  expect(systemPolicy("AliyunEIPFullAccess")).toBeUndefined();
});
