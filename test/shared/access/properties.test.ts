import fc from "fast-check";
import { expect, test } from "vitest";
import { decide } from "../../../shared/access/decide.js";
import { Permissions } from "../../../shared/access/permissions.js";
import { readAccount } from "../../../shared/account/from-snapshot.js";
import { actionNamed } from "../../../shared/catalog/expand.js";
import { DEFAULT_SETTINGS } from "../../../shared/formats/settings.js";
import { ACCOUNT, allow, OFFICE, oss, ram } from "../../statements.js";
import { audit, bucketOf, directoryOf, snapshotOf, TIME } from "../accounts.js";
import { condition, runs, words } from "../analyzer/generators.js";
import { statementsFrom } from "../policy/generators.js";
import { referenceDecisionIn } from "../policy/reference.js";

const USER = { arn: ram("user/Amy"), id: "200000000000000001" };
const actions = words("* oss:* oss:Get* oss:Delete* oss:GetObject oss:DeleteBucket");
const resources = fc.oneof(fc.constant("*"), words("* a a/* a* a/logs/* *s/* ?/*.txt b b/*").map(oss));
const tests = [
  condition("IpAddress NotIpAddress", "acs:SourceIp", OFFICE),
  condition("Bool", "acs:MFAPresent", "true false"),
];
const statements = statementsFrom(actions, resources, tests);
const control = statementsFrom(actions, resources, [
  ...tests,
  condition("StringLike StringNotLike", "acs:PrincipalARN", "acs:ram:*:*:user/amy acs:ram:*:*:role/*"),
]);
const level = fc.tuple(control, fc.boolean()).map(([some, isOpen]) => (isOpen ? [allow("*"), ...some] : some));
const bucketPolicy = fc
  .tuple(statements, fc.infiniteStream(words(`* ${USER.id} 42`)))
  .map(([some, principals]) =>
    some.filter((each) => each.Resource).map((each) => ({ ...each, Principal: [principals.next().value] })),
  );
const accounts = fc.record({
  own: statements,
  levels: fc.array(level, { maxLength: 2 }),
  buckets: fc.record({ a: bucketPolicy }),
});

const described = ({ own, levels, buckets }) => ({
  policies: { own },
  users: { Amy: { id: USER.id } },
  held: { "user/Amy": ["own"] },
  directory: directoryOf(...levels.map((each) => [each])),
  buckets: Object.entries(buckets).map(([name, each]) => bucketOf(name, each.length > 0 ? each : undefined)),
});

const PLACES = {
  "oss:DeleteBucket": ["a", "b"],
  "oss:GetObject": ["a/x.txt", "a/logs/x", "b/x"],
  "oss:DeleteObject": ["a/logs/x"],
};
const CONTEXTS = ["203.0.113.7", "198.51.100.7"].flatMap((address) =>
  ["true", "false"].map((mfa) => ({ "acs:SourceIp": address, "acs:MFAPresent": mfa })),
);

test("under control and bucket policies, decisions and searches agree with the reference", () => {
  const seen = new Set();
  fc.assert(
    fc.property(accounts, (account) => {
      const permissions = new Permissions(readAccount(snapshotOf(described(account))), DEFAULT_SETTINGS, TIME);
      const [user] = permissions.account.identities;
      for (const [action, paths] of Object.entries(PLACES)) {
        for (const resource of paths.map((path) => `acs:oss:cn-hangzhou:${ACCOUNT}:${path}`)) {
          const expected = CONTEXTS.map((context) => referenceDecisionIn(account, USER, { action, resource, context }));
          expect(CONTEXTS.map((context) => decide(permissions, user, { action, resource, context }).decision)).toEqual(
            expected,
          );
          const grants = [
            permissions.of(user),
            permissions.under(user, permissions.guards.buckets.allowsToAnyone(user)),
          ].flatMap((access) => access.grantsOf(actionNamed(action), { resources: { arn: resource } }));
          expect(grants.length > 0, `${action} ${resource}`).toBe(expected.some((each) => !each.endsWith("deny")));
          for (const decision of expected) seen.add(decision);
        }
      }
    }),
    { ...runs, numRuns: runs.numRuns * 2 },
  );
  expect(seen.size).toBe(4);
});

test("no finding's example is refused by a guard from outside", () => {
  let examples = 0;
  fc.assert(
    fc.property(accounts, (account) => {
      const { findings, gaps } = audit(described(account));
      expect(gaps).toEqual([]);
      for (const { example } of findings.filter((each) => each.example && each.exampleHolder === "user/Amy")) {
        examples++;
        expect(referenceDecisionIn(account, USER, example), JSON.stringify(example)).not.toMatch(/deny$/);
      }
    }),
    runs,
  );
  expect(examples).toBeGreaterThan(runs.numRuns / 2);
});
