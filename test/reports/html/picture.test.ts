import { expect, test } from "vitest";
import { arrowsOf } from "../../../reports/html/picture/arrows.js";
import { pictureOf } from "../../../reports/html/picture/layout.js";
import { finding, report } from "../fixtures.js";

/** `stops` alternates identities and the policies that lead from one to the next. */
function escalation(...stops) {
  const path = [];
  for (let at = 0; at + 2 < stops.length; at += 2) {
    path.push({ from: stops[at], to: stops[at + 2], action: "a:B", locations: [{ subject: stops[at + 1] }] });
  }
  return finding({ rule: "privilege-escalation", severity: "critical", subject: stops[0], path });
}

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const item = (subject, findings) => ({ subject, findings: findings.map(({ id }) => id) });
const drawn = (some) =>
  arrowsOf(report(some)).arrows.map(
    ({ from, to, cause, bestCut }) =>
      `${from.groups ?? from.kind} ${from.names.length} ${bestCut ? "=" : "-"}${cause}> ${to.names[0]}`,
  );

test("forty users with one cause are one node, named after their group", () => {
  const findings = many(40, (index) => escalation(`user/${index}`, "policy/keys", "user/boss"));
  const identities = findings.map(({ subject }) => ({ name: subject, groups: ["group/all", "group/staff"] }));
  const policies = [{ subject: "policy/keys", attachments: [{ principal: "group/staff" }] }];
  expect(drawn({ findings, identities, policies, worklist: [item("policy/keys", findings)] })).toEqual([
    "group/staff 40 =policy/keys> user/boss",
  ]);
});

test("a way in is drawn only where it leads to an administrator, and the worklist picks the cut", () => {
  const climb = escalation("role/ci", "policy/attach", "administrator");
  const [open, harmless] = ["role/ci", "role/logs"].map((subject) =>
    finding({ rule: "open-trust", subject, outsiders: ["*"] }),
  );
  const worklist = [item("role/logs", [harmless]), item("role/ci", [open]), item("policy/attach", [climb])];
  expect(drawn({ findings: [climb, open, harmless], worklist })).toEqual([
    "outsider 1 =role/ci> role/ci",
    "role 1 -policy/attach> administrator",
  ]);
});

test("what is waived, or ends at an unseen target, is not drawn", () => {
  const waived = { ...escalation("user/a", "policy/p", "administrator"), waiver: { reason: "r" } };
  expect(drawn({ findings: [waived, escalation("user/b", "policy/p", "unseen")] })).toEqual([]);
});

test("a long chain is drawn as its first step and its last two", () => {
  const stops = [...many(20, (index) => [`role/${index}`, `policy/${index}`]).flat(), "administrator"];
  const { arrows } = arrowsOf(report({ findings: [escalation(...stops)] }));
  expect(arrows.map(({ cause, skipped }) => [cause, skipped])).toEqual([
    ["policy/0", 17],
    ["policy/18", 0],
    ["policy/19", 0],
  ]);
});

test("a thousand causes give a picture of one screen, in which nothing overlaps and the rest is counted", () => {
  const findings = many(1000, (index) =>
    escalation(
      `user/${"名".repeat(40)}${index}`,
      `policy/${index}`,
      `role/${index % 7}`,
      `policy/r${index % 7}`,
      "administrator",
    ),
  );
  const worklist = findings.map((each, index) => item(`policy/${index}`, [each]));
  const { width, height, nodes, edges, omitted } = pictureOf(report({ findings, worklist }));
  expect(Math.max(width / 1400, height / 900)).toBeLessThan(1);
  expect(omitted + nodes.filter(({ kind }) => kind === "user").length).toBe(1000);
  const boxes = [...nodes, ...edges.map(({ label }) => label)];
  const overlap = (a, b) =>
    Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
});

test("a user who needs MFA is not folded with one who does not, and its arrow says so", () => {
  const findings = ["user/a", "user/b"].map((name) => escalation(name, "policy/keys", "user/boss"));
  findings[1].path[0].conditions = ["Bool acs:MFAPresent true"];
  expect(pictureOf(report({ findings })).edges).toMatchObject([
    { conditional: false },
    { conditional: true, label: { title: expect.stringContaining("acs:MFAPresent") } },
  ]);
});

test("a second way in to a folded node is counted as not drawn", () => {
  const findings = ["role/a", "role/b"].flatMap((subject) => [
    escalation(subject, "policy/attach", "administrator"),
    finding({ rule: "open-trust", subject, outsiders: ["*"] }),
  ]);
  expect(arrowsOf(report({ findings }))).toMatchObject({ arrows: [{}, { cause: "role/a" }], omitted: 1 });
});
