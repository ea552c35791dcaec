// The analysis takes shortcuts for speed. Each property here asks the same in a way that leaves no room for one.
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze } from "../../../shared/analyzer/analyze.js";
import { SEVERITIES } from "../../../shared/formats/vocabulary.js";
import { allow, deny, notFromIp, oss, ram } from "../../statements.js";
import { audit, snapshotOf, TIME } from "../accounts.js";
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

test("documents with the same text get what they would get with texts of their own", () => {
  fc.assert(
    fc.property(statements, guards, guards, (p, g0, g1) => {
      const shared = snapshotOf({
        policies: { p0: p, p1: p, p2: p, p3: p, g0, copy: g0, g1 },
        held: { "user/0": ["p0", "g0"], "user/1": ["p1", "copy", "g1"], "user/2": ["p2@rg", "g1"], "user/3": ["p3"] },
      });
      const apart = shared.policies.map((each, place) => ({ ...each, document: each.document + " ".repeat(place) }));
      const findingsOf = (snapshot) => analyze(snapshot, { runId: "run", time: TIME }).findings;
      expect(findingsOf(shared)).toEqual(findingsOf({ ...shared, policies: apart }));
    }),
    few,
  );
});

test("a network limit that is judged once for all Allows clears what trying each would", () => {
  const networks = fc.subarray(["203.0.113.0/24", "8.0.0.0/8", "9.0.0.0/8", "2001::/16"], { minLength: 1 });
  const trusted = fc.constantFrom([], ["203.0.113.0/24"]);
  fc.assert(
    fc.property(statements, networks, trusted, (p, ranges, trustedNetworks) => {
      const findingUnder = (action) => {
        const account = {
          policies: { p, g: [deny(action, "*", notFromIp(...ranges))] },
          held: { "user/u": ["p", "g"] },
        };
        return audit(account, { settings: { trustedNetworks } }).findings.find(
          ({ rule }) => rule === "missing-ip-limit",
        );
      };
      // `?*` is every action too, but not at a glance.
      expect(findingUnder("*")).toEqual(findingUnder("?*"));
    }),
    few,
  );
});

test("identities that hold the same policies get the escalation that each would get alone", () => {
  const ways = [
    [allow(["ram:CreateRole", "ram:AttachPolicyToRole"])],
    [
      allow(
        ["ram:CreateUser", "ram:CreateAccessKey", "ram:AttachPolicyToUser"],
        [ram("user/new-*"), "acs:ram::system:policy/*"],
      ),
    ],
    [allow("ram:AttachPolicyToUser", [ram("user/1"), "acs:ram::system:policy/*"])],
  ];
  fc.assert(
    fc.property(fc.constantFrom(...ways), guards, (p, g) => {
      const holds = [["p"], ["p"], ["p", "g"], ["p", "g"]];
      const pathsFor = (users) => {
        const held = Object.fromEntries(users.map((user) => [`user/${user}`, holds[user]]));
        const { findings } = audit({ policies: { p, g }, held });
        return users.map(
          (user) => findings.find(({ subject, path }) => subject === `user/${user}` && path.length > 0)?.path,
        );
      };
      const together = pathsFor([0, 1, 2, 3]);
      expect(together[1]).toHaveLength(1);
      expect(together).toEqual([0, 1, 2, 3].flatMap((user) => pathsFor([user])));
    }),
    few,
  );
});
