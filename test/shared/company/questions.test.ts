import { expect, test } from "vitest";
import { simulate, whatCan, whoCan } from "../../../shared/index.js";
import { allow, oss, ram } from "../../statements.js";
import { bucketOf } from "../accounts.js";
import { CI, DEV, from, intern, into, MANAGEMENT, management, member, PROD, prod, ssoRole } from "./accounts.js";

const names = (list) => list.map(({ name }) => name);
const customers = (...statements) => ({
  buckets: [bucketOf("customers", statements.length > 0 ? statements : undefined)],
});
const READING = { action: "oss:GetObject", resource: "oss://customers" };
const administrator = member(DEV, { users: { boss: { id: "77" } }, held: { "user/boss": ["AdministratorAccess"] } });
const forBoss = { ...allow("oss:GetObject", oss("customers/*")), Principal: ["77"] };

test.each([
  ["oss:GetObject", `acs:oss:cn-hangzhou:${PROD}:customers/a`, "allow", undefined],
  ["oss:PutObject", `acs:oss:cn-hangzhou:${PROD}:customers/a`, "implicit-deny", "owner"],
  ["oss:PutObject", "acs:oss:cn-hangzhou::customers/a", "implicit-deny", "owner"],
  ["oss:GetObject", `acs:oss:cn-hangzhou:${PROD}:unlisted/a`, "depends", undefined],
  ["ecs:DeleteInstance", `acs:ecs:cn-hangzhou:${PROD}:instance/i-1`, "implicit-deny", "owner"],
  ["sts:AssumeRole", ram("role/deploy", PROD), "implicit-deny", "trust"],
  ["sts:AssumeRole", ram("role/deploy", CI), "depends", undefined],
])("dev's administrator asks %s on %s: %s", (action, resource, decision, kind) => {
  const answer = simulate([administrator, prod(from(CI), undefined, customers(forBoss))], {
    principal: "user/boss",
    action,
    resource,
  });
  expect([answer.decision, answer.refusedBy?.kind]).toEqual([decision, kind]);
});

test("an administrator of one account has nothing of another's", () => {
  const accounts = [administrator, prod(from(CI), undefined, customers())];
  for (const question of [READING, { action: "ecs:*", resource: `acs:ecs:*:${PROD}:instance/*` }]) {
    const { principals, indirect } = whoCan(accounts, question);
    expect([names(principals), indirect]).toEqual([[`${PROD}:role/deploy`], []]);
  }
});

test("a path goes on from a change in one account through the doors of others", () => {
  const dev = member(DEV, { policies: { p: [allow("ram:AttachPolicyToUser")] }, held: { "user/u": ["p"] } });
  const ci = member(CI, {
    policies: { p: into(PROD, "deploy") },
    roles: { runner: from(DEV) },
    held: { "role/runner": ["p"] },
  });
  const { indirect } = whoCan([dev, ci, prod(from(CI, "role/runner"), undefined, customers())], READING);
  expect(indirect[0].path.map(({ from, technique, to }) => `${from} ${technique} ${to}`)).toEqual([
    `${DEV}:user/u attach-policy ${DEV}:user/u`,
    `${DEV}:user/u assume-role ${CI}:role/runner`,
    `${CI}:role/runner assume-role ${PROD}:role/deploy`,
  ]);
});

test("a person gets there with two roles that get nowhere alone", () => {
  const [first, second] = ["AliyunReservedSSO-Grant", "AliyunReservedSSO-View"];
  const account = member(PROD, {
    policies: { p: [allow("ram:AttachPolicyToRole", [ram(`role/${second}`, PROD), ram("policy/*", "system")])] },
    roles: { [first]: ssoRole(PROD), [second]: ssoRole(PROD) },
    held: { [`role/${first}`]: ["p"] },
    ...customers(),
  });
  const accounts = [management({ both: [`${PROD} Grant`, `${PROD} View`], one: [`${PROD} Grant`] }), account];
  const { indirect } = whoCan(accounts, READING);
  expect(indirect.map(({ name, path }) => [name, ...path.map(({ technique }) => technique)])).toEqual([
    ["sso-user/both", "sign-in", "sign-in", "attach-policy"],
  ]);
  expect(["both", "one"].map((name) => whatCan(accounts, { principal: `sso-user/${name}` }).administers)).toEqual([
    [PROD],
    [],
  ]);
});

test("whoever may assign access in CloudSSO administers every member", () => {
  const top = management(
    {},
    { policies: { p: [allow("cloudsso:CreateAccessAssignment")] }, held: { "user/hr": ["p"] } },
  );
  expect(whatCan([top, member(PROD)], { principal: "user/hr" }).administers).toEqual([PROD, MANAGEMENT]);
});

test("what a leaked key reaches in an account that it can administer starts with the way in", () => {
  const { adds, snapshots } = whatCan([intern, prod(from(DEV))], { principal: "user/intern" });
  expect([names(adds), snapshots.map(({ accountId }) => accountId)]).toEqual([[`${PROD}:role/deploy`], [DEV, PROD]]);
});

test.each([
  [[intern, { ...intern, accountId: CI }], "user/intern", `say which: ${DEV}:user/intern, ${CI}:user/intern`],
  [[intern, member(CI)], `${PROD}:user/intern`, `no snapshot is of the account ${PROD}`],
  [[intern, intern], "user/intern", `two snapshots of the account ${DEV}`],
  [[intern, member(CI)], "sso-user/amy", "no snapshot holds CloudSSO's people"],
])("a principal that cannot be placed is an error (%#)", (accounts, principal, message) => {
  expect(() => whatCan(accounts, { principal })).toThrow(message);
});
