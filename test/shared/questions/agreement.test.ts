// Accounts over so few names that a short list of requests stands for every request.
import fc from "fast-check";
import { expect, test } from "vitest";
import { decide } from "../../../shared/access/decide.js";
import { Permissions } from "../../../shared/access/permissions.js";
import { readAccount } from "../../../shared/account/from-snapshot.js";
import { classOf } from "../../../shared/catalog/classes.js";
import { DEFAULT_SETTINGS } from "../../../shared/formats/settings.js";
import { simulate, whoCan } from "../../../shared/index.js";
import { createWhatCan } from "../../../shared/questions/what-can.js";
import { ACCOUNT, allow, fromIp, notFromIp, OFFICE, oss, ram, trusting, withoutMfa } from "../../statements.js";
import { snapshotOf, TIME } from "../accounts.js";
import { runs } from "../analyzer/generators.js";
import { bucketOf, directoryOf } from "./sources.js";

const arn = (service, path) => `acs:${service}:cn-hangzhou:${ACCOUNT}:${path}`;
const pairs = (actions, resources) => actions.flatMap((action) => resources.map((resource) => ({ action, resource })));
const CONTEXTS = ["203.0.113.7", "192.0.2.1"].flatMap((address) =>
  ["true", "false"].flatMap((mfa) =>
    ["rg-1", "rg-2"].map((group) => ({ "acs:SourceIp": address, "acs:MFAPresent": mfa, "acs:ResourceGroupId": group })),
  ),
);
const REQUESTS = [
  ...pairs(
    ["oss:GetObject", "oss:PutObject", "oss:DeleteObject", "oss:DeleteObjectTagging", "oss:RestoreObject"],
    ["a/x/1", "a/y", "b/y", "bz/y", "z/y"].map((path) => arn("oss", path)),
  ),
  ...pairs(
    ["oss:DeleteBucket", "oss:DeleteBucketCors"],
    ["a", "b", "bz", "z"].map((path) => arn("oss", path)),
  ),
  ...pairs(
    ["ecs:StopInstance"],
    ["instance/i-1", "instance/i-2"].map((path) => arn("ecs", path)),
  ),
  ...pairs(
    ["sts:AssumeRole"],
    ["role/r0", "role/r1", "role/unlisted"].map((path) => ram(path)),
  ),
].flatMap((request) => CONTEXTS.map((context) => ({ ...request, context })));

/** Each question, and what its requests look like as `ACTION RESOURCE`. */
const QUESTIONS: [string, string, RegExp][] = [
  ["oss:GetObject", "oss://a", /GetObject .*:a\//],
  ["oss:GetObject", arn("oss", "a/x/1"), /GetObject .*:a\/x\/1/],
  ["oss:Delete*", "oss://b", /Delete.*:b\b/],
  ["oss:Delete*", arn("oss", "a/x/*"), /Delete.*:a\/x\//],
  ["oss:*Object", arn("oss", "*"), /Object /],
  ["oss:DeleteBucket", "*", /DeleteBucket /],
  ["ecs:StopInstance", "*", /StopInstance/],
  ["sts:AssumeRole", ram("role/r0"), /role\/r0/],
  ["sts:*Role", ram("role/r*"), /role\/r\d/],
  ["sts:AssumeRole", "*", /AssumeRole/],
];

const one = fc.constantFrom;
const upTo = (maxLength, item, minLength = 0) => fc.array(item, { minLength, maxLength, size: "max" });
const Condition = one(undefined, undefined, undefined, fromIp(OFFICE), notFromIp(OFFICE), withoutMfa);
const Effect = one("Allow", "Allow", "Deny");
const STORAGE_ACTIONS = ["oss:*", "oss:Delete*", "oss:*Object", "oss:GetObject", "oss:DeleteBucket"];
const STORAGE_ARNS = ["*", oss("a"), oss("a/*"), oss("a/x/*"), oss("b*")];
const Action = upTo(2, one<string[]>("*", "ecs:*", "sts:AssumeRole", "sts:AssumeRole", ...STORAGE_ACTIONS), 1);
const Resource = upTo(2, one("*", "acs:ecs:*:*:instance/i-1", ram("role/r0"), ram("role/*"), ...STORAGE_ARNS), 1);
const onActions = one(
  { StringLike: { Action: "oss:Get*" } },
  { StringNotLike: { Action: ["oss:Delete*", "sts:*"] } },
  { StringEquals: { Action: "oss:DeleteBucket" } },
);
const statement = fc.oneof(
  { weight: 3, arbitrary: fc.record({ Effect, Action, Resource, Condition }) },
  fc.record({ Effect, NotAction: Action, Resource, Condition }),
  fc.record({ Effect, Action, Resource, Condition: onActions }),
);

const exempting = { StringNotLike: { "acs:PrincipalARN": "acs:ram:*:*:role/r0" } };
const level = fc
  .tuple(
    fc.boolean(),
    upTo(2, fc.record({ Effect, Action, Resource, Condition: fc.oneof(Condition, one(exempting)) }), 1),
  )
  .map(([isOpen, statements]) => (isOpen ? [allow("*"), ...statements] : statements));
const bucketStatement = fc.record({
  Effect,
  Principal: upTo(2, one("*", "200", "77", `arn:sts::${ACCOUNT}:assumed-role/r0/*`), 1),
  Action: one(...STORAGE_ACTIONS),
  Resource: upTo(2, one(...STORAGE_ARNS), 1),
  Condition,
});
const bucket = fc.tuple(
  upTo(2, bucketStatement),
  fc.record({ acl: one("private", "private", "private", "public-read-write"), blockPublicAccess: fc.boolean() }),
);
const trust = upTo(
  2,
  fc
    .tuple(one(ram("root"), ram("root"), ram("user/u0"), ram("role/r0")), Condition, Effect)
    .map(([RAM, condition, effect]) => ({ ...trusting({ RAM }, condition), Effect: effect })),
  1,
);
const held = upTo(2, one("p0", "p1", "p2", "p2@rg-1", "enter"));
const policy = upTo(3, statement, 1);

const account = fc
  .record({
    policies: fc.record({ p0: policy, p1: policy, p2: policy, enter: fc.constant([allow("sts:AssumeRole")]) }),
    held: fc.record({ "user/u0": held, "user/u1": held, "group/g": held, "role/r0": held, "role/r1": held }),
    roles: fc.record({ r0: trust, r1: trust }),
    levels: upTo(2, level),
    a: bucket,
    b: bucket,
  })
  .map(({ levels, a, b, ...rest }) => ({
    ...snapshotOf({ ...rest, groups: { g: ["u1"] } }),
    users: [
      { name: "u0", id: "200" },
      { name: "u1", id: "201" },
    ],
    buckets: [bucketOf("a", ...a), bucketOf("b", ...b)],
    directory: directoryOf(...levels),
  }));

/** With every key given, `depends` is left only where the vendor does not say, and who-can must name those too. */
const MAY = ["allow", "depends"];

test("who-can, simulate and what-can agree", { timeout: 180_000 }, () => {
  const seen = { direct: 0, indirect: 0, absent: 0 };
  fc.assert(
    fc.property(account, one(undefined, { "acs:SourceIp": "192.0.2.1" }), (snapshot, context) => {
      const permissions = new Permissions(readAccount(snapshot), DEFAULT_SETTINGS, TIME);
      const whatCan = createWhatCan(snapshot);
      const identities = permissions.account.identities.map((identity) => ({
        name: identity.name,
        allowed: REQUESTS.filter((request) => MAY.includes(decide(permissions, identity, request).decision)),
        reach: whatCan(identity.name),
      }));
      const expectAllowed = (principal, request) =>
        expect(MAY, JSON.stringify([principal, request])).toContain(
          simulate(snapshot, { principal, ...request }).decision,
        );

      for (const [action, resource, shape] of QUESTIONS) {
        const { principals, indirect } = whoCan(snapshot, { action, resource, context });
        const isAsked = (request) =>
          shape.test(`${request.action} ${request.resource}`) &&
          (!context || request.context["acs:SourceIp"] === context["acs:SourceIp"]);
        const expected = identities.filter(({ allowed }) => allowed.some(isAsked)).map(({ name }) => name);
        expect([action, resource, principals.map(({ name }) => name)]).toEqual([action, resource, expected]);
        for (const { name, via } of principals) expectAllowed(name, via[0].example);

        for (const { name, reach } of identities.filter((each) => ![...expected, "group/g"].includes(each.name))) {
          const getsThere = reach.canBecome.some((other) => !other.startsWith("group/") && expected.includes(other));
          if (getsThere) expect([action, resource, ...indirect.map((each) => each.name)]).toContain(name);
          seen[getsThere ? "indirect" : "absent"]++;
        }
        seen.direct += expected.length;
      }

      for (const { name, allowed, reach } of identities) {
        const listed = reach.services.flatMap(({ service, classes }) => classes.map((each) => `${service} ${each}`));
        const shown = new Set(allowed.map(({ action }) => `${action.split(":")[0]} ${classOf(action)}`));
        expect(listed).toEqual(expect.arrayContaining([...shown]));
        for (const { example } of reach.services.slice(0, 4)) expectAllowed(name, example);
      }
      for (const service of ["oss", "ecs", "sts"]) {
        const withService = identities.filter(({ reach }) => reach.services.some((each) => each.service === service));
        const { principals } = whoCan(snapshot, { action: `${service}:*` });
        expect([service, withService.map(({ name }) => name)]).toEqual([service, principals.map(({ name }) => name)]);
      }
    }),
    { ...runs, numRuns: runs.numRuns / 2, endOnFailure: true },
  );
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(20);
});
