import { expect, test } from "vitest";
import { allow, ram, trusting } from "../../../statements.js";
import { callsForMessage, nights, runNight, told } from "./nights.js";

const policies = {
  attach: [allow("ram:AttachPolicyToUser")],
  AdministratorAccess: [allow("*")],
  quiet: [allow("ecs:List*")],
};
const holding = (policy, name, id) => ({ policies, users: { [name]: { id } }, held: { [`user/${name}`]: [policy] } });
const statusesOf = ({ findings }) => [...new Set(findings.map(({ status }) => status))];

test.each(["attach", "AdministratorAccess"])("renaming a user who holds %s fixes nothing, and is no news", (policy) => {
  const first = runNight(holding(policy, "amy", "21"));
  const { report } = runNight(holding(policy, "amy-li", "21"), first);
  expect([report.fixed, report.closed, report.changes, statusesOf(report)]).toEqual([[], [], [], ["unchanged"]]);
  expect(new Set(report.findings.map(({ firstSeen }) => firstSeen))).toEqual(new Set([first.report.run.time]));
  expect(callsForMessage(report)).toBe(false);
});

test("a renamed user is known without the previous snapshot", () => {
  const { report } = runNight(holding("attach", "amy", "21"));
  expect(runNight(holding("attach", "amy-li", "21"), { report }).report.fixed).toEqual([]);
});

test("another user under a new name is a fix and a new finding", () => {
  const { fixed } = nights(holding("attach", "amy", "21"), holding("attach", "bob", "22"));
  expect(told(fixed, "rule", "subject")).toContain("privilege-escalation user/amy");
});

test("what a renamed user loses on the same night is fixed", () => {
  const { fixed } = nights(holding("attach", "amy", "21"), holding("quiet", "amy-li", "21"));
  expect(told(fixed, "rule", "subject")).toContain("privilege-escalation user/amy-li");
});

test("a user who takes the name of a deleted one keeps its own findings", () => {
  const both = {
    policies,
    users: { amy: { id: "21" }, bob: { id: "22" } },
    held: { "user/amy": ["attach"], "user/bob": ["quiet"] },
  };
  const { findings, fixed } = nights(both, holding("attach", "bob", "21"));
  expect(told(findings, "rule", "subject", "status")).toContain("privilege-escalation user/bob unchanged");
  expect(told(fixed, "rule", "subject")).toEqual(["direct-user-attachment user/bob (deleted)"]);
});

test("a role with the same id is followed too", () => {
  const named = (name) => {
    const account = {
      policies,
      roles: { [name]: [trusting({ RAM: ram("root", "42") })] },
      held: { [`role/${name}`]: ["quiet"] },
    };
    return { ...account, beside: { roles: runNight(account).snapshot.roles.map((role) => ({ ...role, id: "31" })) } };
  };
  const report = nights(named("partner"), named("supplier"));
  expect(told(report.findings, "rule", "subject", "status")).toContain("open-trust role/supplier unchanged");
  expect(report.fixed).toEqual([]);
});
