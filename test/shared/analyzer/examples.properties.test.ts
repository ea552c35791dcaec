import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze, simulate } from "../../../shared/index.js";
import { allow, fromIp, notFromIp, OFFICE, oss, ram, trusting, withoutMfa } from "../../statements.js";
import { bucketOf, directoryOf, snapshotOf, TIME } from "../accounts.js";
import { runs } from "./generators.js";

const one = fc.constantFrom;
const some = (maxLength, item) => fc.array(item, { minLength: 1, maxLength, size: "max" });
const Condition = one(undefined, undefined, fromIp("0.0.0.0/1"), notFromIp(OFFICE), withoutMfa);
const Effect = one("Allow", "Allow", "Allow", "Deny");
const ROLES = [ram("role/r0"), ram("role/r1"), ram("role/example"), ram("role/*"), ram("role/r0", "42")];
const statement = fc.oneof(
  fc.record({ Effect, Action: one("sts:AssumeRole", "sts:*", "*"), Resource: some(2, one(...ROLES)), Condition }),
  fc.record({
    Effect,
    Action: one("*", "oss:*", "oss:Delete*", "oss:GetObject"),
    Resource: some(2, one("*", oss("b*"), oss("b/*"), oss("b1/*"), "acs:oss:*:b2/*")),
    Condition,
  }),
);
const trust = some(
  2,
  fc
    .tuple(one(ram("root"), ram("user/u0"), ram("root", "42")), Condition, Effect)
    .map(([RAM, condition, effect]) => ({ ...trusting({ RAM }, condition), Effect: effect })),
);
const held = some(2, one("p0", "p1", "p2@rg-1"));
const shutOut = (name) =>
  bucketOf(name, [{ Effect: "Deny", Principal: ["*"], Action: "oss:*", Resource: "*", Condition: notFromIp(OFFICE) }]);
/** The second list is too long for its Denies to be listed, and has the names that examples try first. */
const buckets = one(["b1"], ["b", "bexample", "example", ...Array.from({ length: 30 }, (_, index) => `b${index}`)]);

const accounts = fc
  .record({
    policies: fc.record({ p0: some(2, statement), p1: some(2, statement), p2: some(2, statement) }),
    held: fc.record({ "user/u0": held, "group/g": held, "role/r0": held }),
    roles: fc.record({ r0: trust, r1: trust, example: trust }),
    buckets: buckets.map((names) => names.map(shutOut)),
    directory: fc.option(
      statement.map((each) => directoryOf([[allow("*"), each]])),
      { nil: undefined, freq: 2 },
    ),
  })
  .map((account) => snapshotOf({ ...account, groups: { g: ["u1"] } }));

test("simulate allows every example of an account's findings to its holder", () => {
  const actions = new Set();
  fc.assert(
    fc.property(accounts, (snapshot) => {
      const { findings, gaps } = analyze(snapshot, { runId: "run", time: TIME });
      expect(gaps).toEqual([]);
      for (const { rule, example, exampleHolder: principal } of findings.filter((each) => each.exampleHolder)) {
        actions.add(example.action);
        const { decision } = simulate(snapshot, { principal, ...example });
        expect(decision, JSON.stringify([rule, principal, example])).toBe("allow");
      }
    }),
    runs,
  );
  expect([...actions]).toEqual(expect.arrayContaining(["sts:AssumeRole", "oss:GetObject", "oss:DeleteObject"]));
});
