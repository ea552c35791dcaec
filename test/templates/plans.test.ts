import { expect, test } from "vitest";
import { renderFindings } from "../../reports/terminal/findings.js";
import { check } from "./checking.js";

const document = (Action, Effect = "Allow") =>
  JSON.stringify({ Version: "1", Statement: [{ Effect, Action, Resource: "*" }] });
const typeOf = (address) => /alicloud_\w+/.exec(address)[0];
const change = (address, after, after_unknown = {}) => ({
  address,
  mode: "managed",
  type: typeOf(address),
  change: { after, after_unknown },
});
const plan = (resource_changes, root_module = {}) => ({
  "plan.json": { format_version: "1.2", planned_values: {}, resource_changes, configuration: { root_module } },
});
const ALIASES = { document: true, statement: true, name: true, id: true };

test("a plan is judged by what it leaves", async () => {
  const report = await check(
    plan([
      change("alicloud_ram_policy.new", { document: document("*") }, { policy_document: true }),
      change("alicloud_ram_policy.later", {}, { policy_document: true, ...ALIASES }),
      change("alicloud_ram_policy.gone", null),
      { ...change("alicloud_ram_policy.deposed", { document: document("*") }), deposed: "1" },
      { ...change("data.alicloud_ram_policy.read", { document: document("*") }), mode: "data" },
    ]),
  );
  expect(report.states).toEqual(["alicloud_ram_policy.new identity read", "alicloud_ram_policy.later identity unread"]);
  expect(report.underlined(report.find("full-control"))).toMatch(/^plan\.json:\d+ \\"\*\\"$/);
});

test("the attribute that the author wrote wins over an alias that is out of date", async () => {
  const after = { policy_document: document("ecs:DescribeInstances"), document: document("*") };
  const resources = [{ address: "alicloud_ram_policy.p", expressions: { document: {} } }];
  expect(
    (await check(plan([change("alicloud_ram_policy.p", after)], { resources }))).find("full-control"),
  ).toBeDefined();
});

test("statement blocks that the author wrote win over the document of the last run", async () => {
  const statement = [{ effect: "Allow", action: ["*"], resource: ["*"] }];
  const changes = [change("alicloud_ram_policy.p", { policy_document: document("ecs:DescribeInstances"), statement })];
  const resources = [{ address: "alicloud_ram_policy.p", expressions: { statement: [] } }];
  expect((await check(plan(changes, { resources }))).find("full-control")).toBeDefined();
});

test("a policy that the provider will fill in is none of the author's", async () => {
  const resources = [{ address: "alicloud_kms_key.k", expressions: { description: {} } }];
  expect(await check(plan([change("alicloud_kms_key.k", {}, { policy: true })], { resources }))).toMatchObject({
    states: [],
    gaps: [],
  });
});

test("an attachment whose names are not known yet is joined by its references, through a module", async () => {
  const attachment = {
    address: "alicloud_ram_user_policy_attachment.a",
    expressions: { policy_name: { references: ["var.policy"] } },
  };
  const call = {
    expressions: { policy: { references: ["alicloud_ram_policy.p.name", "alicloud_ram_policy.p"] } },
    module: { resources: [attachment] },
  };
  const changes = [
    change("alicloud_ram_policy.p", { policy_document: document("*") }, ALIASES),
    change(`module.team["a.b"].${attachment.address}`, { user_name: "amy" }, { policy_name: true, policy_type: true }),
  ];
  expect((await check(plan(changes, { module_calls: { team: call } }))).find("full-control").holders).toEqual([
    "user/plan.json#amy",
  ]);
});

const values = { policy_name: "p", secret: "hunter2", policy_document: document("*"), statement: [] };
const shown = { address: 'module.m.alicloud_ram_policy.p["a"]', mode: "managed", type: "alicloud_ram_policy", values };
const stored = {
  module: "module.m",
  mode: "managed",
  type: "alicloud_ram_policy",
  name: "p",
  instances: [{ index_key: "a", attributes: values }],
};

test.each([
  [
    "state.json",
    {
      format_version: "1.0",
      terraform_version: "1.8.4",
      values: { root_module: { child_modules: [{ resources: [shown] }] } },
    },
  ],
  ["terraform.tfstate", { version: 4, terraform_version: "1.8.4", lineage: "a", resources: [stored] }],
])("of %s on one line, only the policy is quoted", async (name, state) => {
  const report = await check({ [name]: JSON.stringify(state).replace('}]}"', '}]}","next":"hunter2"') }, [name]);
  expect(report.find("full-control").subject).toBe(`policy/${name}#${shown.address}`);
  const printed = renderFindings(report, { colour: false, sourceLine: report.sourceLine });
  expect(printed).toContain('\\"*\\"');
  expect(printed + JSON.stringify(report)).not.toContain("hunter2");
});

test.each([
  ['{"format_version": "2.0", "planned_values": {}}', "only format_version 0 and 1"],
  ['{"format_version": "1.2", "planned_values": {}, "errored": true}', "this plan failed"],
  [
    '{"terraform_version": "1.8.4", "password" "hunter2"}',
    /^plan\.json:1:43: this plan or state is not valid JSON[^"]*$/,
  ],
])("%s is refused", async (text, message) => {
  await expect(check({ "plan.json": text })).rejects.toThrow(message);
});
