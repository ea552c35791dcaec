// The analysis takes shortcuts for speed. Each property here asks the same in a way that leaves no room for one.
import fc from "fast-check";
import { expect, test } from "vitest";
import { SEVERITIES } from "../../../shared/formats/vocabulary.js";
import { allow, deny, oss } from "../../statements.js";
import { audit } from "../accounts.js";
import { runs, statements } from "./generators.js";

const guards = statements.map((policy) => policy.map((each) => ({ ...each, Effect: "Deny" })));
const few = { ...runs, numRuns: runs.numRuns / 2 };
const LISTING = ["broad-wildcard", "missing-deny-guard"];
const findingsOn = (account, subject) => audit(account).findings.filter((each) => each.subject === subject);

/** What some findings of one policy say between them: each rule's gravest severity, holders and actions. */
function together(findings) {
  const rules = [...new Set(findings.map(({ rule }) => rule))].sort();
  return rules.map((rule) => {
    const own = findings.filter((each) => each.rule === rule);
    const all = (key) => [...new Set(own.flatMap((each) => each[key]))].sort();
    const severity = SEVERITIES.find((each) => all("severity").includes(each));
    return { rule, severity, holders: all("holders"), actions: LISTING.includes(rule) && all("actions") };
  });
}

test("holders judged together get what each would get alone", () => {
  // Each user is under all the guards of an earlier one, and more.
  const guardsOf = [[], ["g0"], ["g1"], ["g0", "g1"]];
  fc.assert(
    fc.property(statements, guards, guards, fc.subarray([0, 1, 2, 3], { minLength: 2 }), (p, g0, g1, users) => {
      const held = (some) => Object.fromEntries(some.map((user) => [`user/${user}`, ["p", ...guardsOf[user]]]));
      const findingsFor = (some) => findingsOn({ policies: { p, g0, g1 }, held: held(some) }, "policy/p");
      expect(together(findingsFor(users))).toEqual(together(users.flatMap((user) => findingsFor([user]))));
    }),
    few,
  );
});

test("policies judged together get what each would get alone", () => {
  fc.assert(
    fc.property(fc.array(statements, { minLength: 3, maxLength: 3 }), (policies) => {
      const account = (places) => ({
        policies: Object.fromEntries(places.map((place) => [`p${place}`, policies[place]])),
        held: Object.fromEntries(places.map((place) => [`user/${place}`, [`p${place}`]])),
      });
      expect(findingsOn(account([0, 1, 2]), "policy/p2")).toEqual(findingsOn(account([2]), "policy/p2"));
    }),
    few,
  );
});

test("statements found through the index are those that trying each would find", () => {
  const padding = Array.from({ length: 50 }, (_, index) => oss(`zz-${index}`)).flatMap((bucket) => [
    allow("oss:GetBucketAcl", bucket),
    deny("oss:GetBucketInfo", bucket),
  ]);
  const grantRules = (p) =>
    together(
      findingsOn({ policies: { p }, held: { "user/u": ["p"] } }, "policy/p").filter(({ rule }) =>
        /^(full|broad|missing)/.test(rule),
      ),
    );
  fc.assert(
    fc.property(statements, (policy) => {
      expect(grantRules([...policy, ...padding])).toEqual(grantRules(policy));
    }),
    few,
  );
});
