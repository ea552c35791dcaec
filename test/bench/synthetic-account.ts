// A seeded account of any size; at scale 1 it has RAM's quotas: 1,500 policies, 5,000 users, 300 groups, 1,000 roles.
import { actionsOf } from "../../shared/catalog/names.js";

const ACCOUNT = "1000000000000001";
const TYPES = { ecs: "instance", rds: "dbinstance", kms: "secret", log: "project", fc: "functions", vpc: "vpc" };

export function seededRandom(seed) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  return { next, below, pick: (items) => items[below(items.length)] };
}

export function syntheticAccount(scale) {
  const { next, below, pick } = seededRandom(7);
  const [policyCount, userCount, groupCount, roleCount] = [1500, 5000, 300, 1000].map((quota) =>
    Math.round(quota * scale),
  );
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const office = () => [`203.0.${below(200)}.0/24`, `198.51.100.${below(250)}`];
  const names = (service) => times(2 + below(10), () => pick([...actionsOf(service).values()]));
  const bucket = () => {
    const name = `acs:oss:*:*:bucket-${below(policyCount)}`;
    return [name, `${name}/${pick(["", "", "logs/", `team-${below(50)}/`])}*`];
  };
  const resource = (service) =>
    next() < 0.3 ? "*" : `acs:${service}:*:*:${TYPES[service]}/${pick([`r-${below(9999)}`, `app${below(99)}-*`])}`;
  const condition = () =>
    pick([
      ...times(7, () => undefined),
      { IpAddress: { "acs:SourceIp": office() } },
      { Bool: { "acs:MFAPresent": "true" } },
      { StringEquals: { "acs:ResourceTag/team": `team-${below(50)}` } },
    ]);
  const allow = () => {
    const service = pick(Object.keys(TYPES));
    const [Action, Resource] = pick([
      () => [names("oss"), bucket()],
      () => [["oss:Get*", "oss:List*"], bucket()],
      () => [pick(["oss:*", "oss:Put*", "oss:*Object"]), bucket()],
      () => [names(service), resource(service)],
      () => [names(service), resource(service)],
      () => [[`${service}:Describe*`, `${service}:List*`, `${service}:Get*`], "*"],
      () => [`${service}:${pick(["*", "De*", "Modify*", "Create*"])}`, resource(service)],
      () => ["sts:AssumeRole", `acs:ram::${ACCOUNT}:role/role-${below(roleCount)}`],
    ])();
    return { Effect: "Allow", Action, Resource, Condition: condition() };
  };
  const deny = () =>
    pick([
      () => ({ Effect: "Deny", Action: ["oss:DeleteBucket", "oss:DeleteObject"], Resource: bucket() }),
      () => ({
        Effect: "Deny",
        Action: ["ecs:Delete*", "rds:Delete*", "oss:Delete*"],
        Resource: "*",
        Condition: { Bool: { "acs:MFAPresent": "false" } },
      }),
      () => ({ Effect: "Deny", Action: "*", Resource: "*", Condition: { NotIpAddress: { "acs:SourceIp": office() } } }),
    ])();
  const statements = (index) => {
    if (index % 300 === 0) return [{ Effect: "Allow", Action: "*", Resource: "*" }];
    if (index % 300 === 1) return [{ Effect: "Allow", Action: ["ram:PassRole", "fc:CreateFunction"], Resource: "*" }];
    return [...times(1 + below(5), allow), ...(next() < 0.1 ? [deny()] : [])];
  };
  const document = (Statement) => JSON.stringify({ Version: "1", Statement }, null, 2);
  const attach = (principal, count) =>
    [...new Set(times(count, () => below(policyCount)))].map((policy) => ({
      policy: `policy-${policy}`,
      policyType: "Custom",
      principal,
      resourceGroup: next() < 0.05 ? `rg-${below(10)}` : null,
    }));
  const groups = times(groupCount, (index) => ({ name: `group-${index}`, members: [] }));
  const users = times(userCount, (index) => ({ name: `user-${index}` }));
  for (const { name } of users) {
    const first = below(groupCount);
    for (const group of [first, (first + 1 + below(groupCount - 1)) % groupCount]) groups[group].members.push(name);
  }
  const roles = times(roleCount, (index) => {
    const Principal = pick([
      { RAM: `acs:ram::${ACCOUNT}:root` },
      { RAM: `acs:ram::${ACCOUNT}:role/role-${below(roleCount)}` },
      { Service: "fc.aliyuncs.com" },
    ]);
    const trustPolicy = document([{ Effect: "Allow", Action: "sts:AssumeRole", Principal }]);
    return { name: `role-${index}`, description: "", serviceLinked: false, trustPolicy };
  });
  return {
    schemaVersion: 1,
    accountId: ACCOUNT,
    collectedAt: "2026-12-21T18:00:00Z",
    policies: times(policyCount, (index) => ({
      name: `policy-${index}`,
      type: "Custom",
      description: "",
      document: document(statements(index)),
    })),
    attachments: [
      ...groups.flatMap(({ name }) => attach(`group/${name}`, 2 + below(7))),
      ...roles.flatMap(({ name }) => attach(`role/${name}`, 1 + below(3))),
      ...users.flatMap(({ name }) => attach(`user/${name}`, next() < 0.05 ? 1 : 0)),
    ],
    users,
    groups,
    roles,
    gaps: [],
  };
}
