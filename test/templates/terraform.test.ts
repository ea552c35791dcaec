// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are HCL
import { describe, expect, test } from "vitest";
import { attach, check, document, policy, resource, role, statement } from "./checking.js";

const RAM = '{"Version": "1", "Statement": [{"Effect": "Allow", "Resource": "*",\n  "Action": "ram:*"}]}';
const ALL_RAM = document(statement('"ram:*"'));
const PHOTOS = '["acs:oss:*:*:photos", "acs:oss:*:*:photos/*"]';
const PROTECTED = '["oss:Delete*", "oss:PutBucket*"]';
const OWNER = policy("owner", document(statement('"oss:*"', PHOTOS)), 'policy_name = "owner"');
const GUARD = policy("guard", document(statement(PROTECTED, PHOTOS, "Deny")), 'policy_name = "guard"');
const USER = resource("ram_user", "amy", 'name = "amy"');
const held = (name, ...lines) =>
  attach(name, "user", "alicloud_ram_user.amy.name", `alicloud_ram_policy.${name}.name`, ...lines);

describe("a finding underlines the text that it is about", () => {
  test.each([
    ["a heredoc", { "main.tf": `# 运维 😀\r\n${policy("p", `<<-E\n    ${RAM}\n    E`)}` }, 'main.tf:5 "ram:*"'],
    ["a quoted string", { "main.tf": policy("p", JSON.stringify(RAM)) }, 'main.tf:2 \\"ram:*\\"'],
    [
      "a local in another file",
      { "a.tf": 'locals {\n  a = ["ram:*"]\n}', "b.tf": policy("p", document(statement("local.a"))) },
      'a.tf:2 "ram:*"',
    ],
    ["a file", { "main.tf": policy("p", 'file("${path.module}/p.json")'), "p.json": RAM }, 'p.json:2 "ram:*"'],
    [
      "a template's argument",
      {
        "main.tf": policy("p", 'templatefile("p.json", { a = ["ram:*"] })'),
        "p.json": RAM.replace('"ram:*"', "${jsonencode(a)}"),
      },
      'main.tf:2 "ram:*"',
    ],
    [
      "old statement blocks",
      {
        "main.tf": resource(
          "ram_policy",
          "p",
          'statement = [{ effect = "Allow", action = ["ram:*"], resource = ["*"] }]',
        ),
      },
      'main.tf:2 "ram:*"',
    ],
    [
      "dynamic blocks",
      {
        "main.tf": `data "alicloud_ram_policy_document" "d" {
          dynamic "statement" {
            for_each = ["ram:*"]
            iterator = each_action
            content {
              action   = [each_action.value]
              resource = ["*"]
            }
          }
        }\n${policy("p", "data.alicloud_ram_policy_document.d.document")}`,
      },
      'main.tf:3 "ram:*"',
    ],
    [
      ".tf.json",
      {
        "main.tf.json": {
          locals: { a: "ram:*" },
          resource: { alicloud_ram_policy: { p: { document: `\${${document(statement("local.a"))}}` } } },
        },
      },
      'main.tf.json:3 "ram:*"',
    ],
    [
      "a system policy's attachment",
      { "main.tf": attach("a", "user", '"amy"', '"AliyunRAMFullAccess"') },
      'main.tf:3 "AliyunRAMFullAccess"',
    ],
  ])("%s", async (_, files, place) => {
    const report = await check(files);
    expect([report.messages, report.policies.length]).toEqual([[], 1]);
    expect(report.underlined(report.find("full-control"))).toBe(place);
  });
});

test("every resource that holds a document is listed with its kind, and only some are judged", async () => {
  const open = document(statement('"*"'));
  const report = await check(
    resource("resource_manager_control_policy", "c", `policy_document = ${open}`) +
      resource("kms_key", "k", `policy = ${open}`) +
      resource("kms_key", "none") +
      resource("ram_role", "r", 'services = ["ecs.aliyuncs.com"]') +
      resource(
        "oss_bucket_policy",
        "b",
        'bucket = "b"',
        `policy = ${document(statement('"oss:*"', '"*"', "Deny", ', Principal = ["*"]'))}`,
      ) +
      `provider "alicloud" {\n assume_role {\n policy = ${open}\n}\n}`,
  );
  expect(report.states).toEqual([
    "alicloud_resource_manager_control_policy.c control read",
    "alicloud_kms_key.k other read",
    "alicloud_ram_role.r trust read",
    "alicloud_oss_bucket_policy.b bucket read",
    "provider.alicloud.assume_role other read",
  ]);
  expect(report.findings).toEqual([]);
});

describe("a folder is one account", () => {
  test.each([
    ["no guard", "", true],
    ["a guard by reference", held("guard"), false],
    ["a guard by name", attach("guard", "user", '"AMY"', '"guard"', 'policy_type = "Custom"'), false],
    ["another user's guard", attach("guard", "user", '"bob"', '"guard"'), true],
    [
      "a group's guard",
      attach("guard", "group", '"all"', '"guard"') +
        resource("ram_group_membership", "m", 'group_name = "all"', 'user_names = ["amy"]'),
      false,
    ],
    ["a guard that is switched off", held("guard", "count = 0"), true],
    ["a guard that may be switched off", `variable "on" {}\n${held("guard", "count = var.on ? 1 : 0")}`, true],
  ])("%s", async (_, more, isReported) => {
    const report = await check({ "a.tf": OWNER + GUARD, "b.tf": USER + held("owner") + more });
    expect(report.find("missing-deny-guard")?.holders).toEqual(
      isReported ? ["user/b.tf#alicloud_ram_user.amy"] : undefined,
    );
  });

  test.each(["", "default = false"])("a grant and its guard under one switch (%s) go together", async (value) => {
    const count = "count = var.on ? 1 : 0";
    const report = await check(
      `variable "on" { ${value} }\n${OWNER + GUARD + USER + held("owner", count) + held("guard", count)}`,
    );
    expect([report.find("full-control")?.severity, report.find("missing-deny-guard")]).toEqual(["high", undefined]);
  });

  test("an escalation is followed through references", async () => {
    const report = await check(
      `data "alicloud_account" "me" {}\n${USER}` +
        role("admin", '{ RAM = "acs:ram::${data.alicloud_account.me.id}:root" }') +
        attach("admin", "role", "alicloud_ram_role.admin.id", '"AdministratorAccess"') +
        policy("assume", document(statement('"sts:AssumeRole"', "alicloud_ram_role.admin.arn"))) +
        held("assume"),
    );
    expect(report.find("open-trust")).toBeUndefined();
    expect(report.find("full-control").subject).toBe("policy/.#AdministratorAccess");
    expect(report.find("privilege-escalation")).toMatchObject({
      subject: "user/main.tf#alicloud_ram_user.amy",
      severity: "critical",
      path: [{ to: "role/main.tf#alicloud_ram_role.admin", locations: [{ file: "main.tf" }, { file: "main.tf" }] }],
    });
  });

  test("a policy that nothing attaches is judged as held, and a system policy outside the table is named", async () => {
    const report = await check(
      policy("p", ALL_RAM) + attach("a", "role", '"r"', '"AliyunNewFullAccess"', 'policy_type = "System"'),
    );
    expect([report.find("full-control").severity, report.find("unused-policy"), report.gaps]).toEqual([
      "critical",
      undefined,
      [],
    ]);
    expect(report.policies[1]).toMatchObject({
      subject: "policy/.#AliyunNewFullAccess",
      type: "System",
      document: null,
    });
  });

  test("an attachment in a resource group is narrower, and one on the account's id is not", async () => {
    const attached = (group) =>
      check(
        `data "alicloud_account" "me" {}\n` +
          resource(
            "resource_manager_policy_attachment",
            "a",
            'policy_name = "AliyunECSFullAccess"',
            'principal_type = "IMSUser"',
            'principal_name = "amy@1.onaliyun.com"',
            `resource_group_id = ${group}`,
          ),
      );
    expect((await attached('"rg-1"')).policies[0].attachments).toEqual([
      { principal: "user/.#amy", resourceGroup: "rg-1" },
    ]);
    expect((await attached("data.alicloud_account.me.id")).policies[0].attachments[0].resourceGroup).toBeNull();
  });

  test("a waiver names a resource by its subject", async () => {
    const waivers = [
      { rule: "full-control", subject: 'policy/infra/main.tf#alicloud_ram_policy.p["a"]', reason: "known" },
    ];
    const report = await check({ "infra/main.tf": policy("p", ALL_RAM, 'for_each = toset(["a", "b"])') }, ["infra"], {
      settings: { waivers },
    });
    expect(report.findings.filter(({ rule }) => rule === "full-control").map(({ waiver }) => waiver?.reason)).toEqual([
      "known",
      undefined,
    ]);
  });
});

describe("modules", () => {
  const team = {
    "team/main.tf": `variable "actions" {}\nvariable "admin" { default = false }\noutput "name" { value = alicloud_ram_policy.p.name }
      ${policy("p", document(statement("var.actions")))}${attach("a", "user", '"bob"', '"AdministratorAccess"', "count = var.admin ? 1 : 0")}`,
  };
  const call = (...lines) => `module "team" {\n source = "./team"\n${lines.join("\n")}\n}\n`;

  test("a local module is read through its calls, with Terraform's addresses", async () => {
    const main =
      call('for_each = { ops = "ram:*" }', "actions = [each.value]") +
      attach("a", "user", '"amy"', 'module.team["ops"].name');
    const report = await check({ ...team, "main.tf": main });
    expect(report.states).toEqual(['module.team["ops"].alicloud_ram_policy.p identity read']);
    expect(report.find("full-control")).toMatchObject({
      subject: 'policy/team/main.tf#module.team["ops"].alicloud_ram_policy.p',
      holders: ["user/.#amy"],
      locations: [{ file: "main.tf", line: 3 }],
    });
  });

  test.each([
    ["", false],
    ["admin = true", true],
    ["admin = var.admin", true],
  ])("an attachment that the call leaves off for good is left out: %j", async (argument, isReported) => {
    const main = `variable "admin" { default = false }\n${call('actions = ["ecs:DescribeInstances"]', argument)}`;
    expect(Boolean((await check({ ...team, "main.tf": main })).find("full-control", "#AdministratorAccess"))).toBe(
      isReported,
    );
  });

  test("a module from a registry is not read, but a policy that is handed to it is", async () => {
    const remote = (name, source, line = "") => `module "${name}" {\n source = "${source}"\n ${line}\n}\n`;
    const main =
      USER +
      remote("a", "acme/ram-role/alicloud") +
      remote("b", "acme/x/alicloud", `document = ${ALL_RAM}`) +
      remote("c", "acme/vpc/alicloud");
    const report = await check(main);
    expect(report.states).toEqual(["module.a other input", "module.b.document identity read"]);
    expect(report.find("full-control").subject).toBe("policy/main.tf#module.b.document");
  });
});

describe("a remote module", () => {
  const call = (source, line) => `module "m" {\n source = "${source}"\n ${line}\n}\n`;
  const GIT = "git::https://example.com/access.git";

  test.each([
    [call("acme/ram-policy/alicloud", `policy = ${ALL_RAM}`), "module.m.policy identity read"],
    [call(GIT, `json = ${ALL_RAM}`), "module.m.json identity read"],
    [call(GIT, `roles = { ops = { inline = [${ALL_RAM}] } }`), 'module.m.roles["ops"]["inline"][0] identity read'],
    [call("acme/ram-role/alicloud", ""), "module.m other input"],
  ])("is looked at in a folder that has no resource of the provider: %#", async (main, state) => {
    const report = await check(main);
    expect([report.states, Boolean(report.find("full-control"))]).toEqual([[state], state.endsWith("read")]);
  });

  test("is reached through a local one", async () => {
    const files = {
      "main.tf": call("./wrap", `text = ${ALL_RAM}`),
      "wrap/main.tf": `variable "text" {}\n${call(GIT, "policy = var.text")}`,
    };
    expect((await check(files)).find("full-control").subject).toBe("policy/wrap/main.tf#module.m.module.m.policy");
  });

  test("is looked at in any file that is given by name", async () => {
    const files = { "main.tf": call("acme/role/cloud", ""), "broken/main.tf": "resource {{{" };
    const report = await check(files, Object.keys(files));
    expect([report.states, report.gaps.map(({ subject }) => subject)]).toEqual([
      ["module.m other input"],
      ["policy/broken/main.tf"],
    ]);
  });
});

describe("a file of values in another folder", () => {
  const root = (name) =>
    `variable "${name}" { default = "ecs:DescribeInstances" }\n${policy("p", document(statement(`var.${name}`)))}`;
  const roots = { "a/main.tf": root("x"), "b/main.tf": root("x"), "c/main.tf": root("y") };

  test.each([
    ["a/envs/prod.tfvars", "x", ["."], ["a"]],
    ["a/envs/prod/terraform.tfvars", "x", ["."], ["a"]],
    ["envs/prod.tfvars", "x", ["."], ["a", "b"]],
    ["envs/prod.tfvars", "y", ["a", "c", "envs/prod.tfvars"], ["c"]],
    ["aws/envs/prod.tfvars", "x", ["."], []],
  ])("%s, which sets %s, in %j is an environment of %j", async (path, name, paths, expected) => {
    const report = await check({ ...roots, "aws/main.tf": "", [path]: `${name} = "ram:*"` }, paths);
    const found = report.findings.filter(({ rule }) => rule === "full-control");
    expect([
      found.map(({ subject, locations }) => [subject.split("/")[1], locations[0].file]).sort(),
      report.gaps,
    ]).toEqual([expected.map((folder) => [folder, path]), []]);
  });

  test.each([
    ["z = 1", "sets no variable of a root module"],
    ["x = {{{", "this file of values cannot be read"],
  ])("is a gap when it is given by name and says %s", async (text, reason) => {
    const report = await check({ ...roots, "envs/prod.tfvars": text }, ["a", "b", "envs/prod.tfvars"]);
    expect(report.messages).toEqual([expect.stringContaining(reason)]);
  });
});

test("what never names the provider is passed over unparsed", async () => {
  const report = await check({
    "main.tf": policy("p", ALL_RAM),
    "aws.tf": "resource {{{",
    "other/main.tf": "resource {{{",
    "ci.yml": "# Looks for ROSTemplateFormatVersion: in files\na: [",
    ".terraform/modules/m/main.tf": policy("cached", ALL_RAM),
  });
  expect([report.states, report.gaps]).toEqual([["alicloud_ram_policy.p identity read"], []]);
});

test("a document that no resource takes is judged by itself", async () => {
  const report = await check(
    'data "alicloud_ram_policy_document" "d" {\n statement {\n action = ["*"]\n resource = ["*"]\n}\n}',
  );
  expect(report.find("full-control").subject).toBe("policy/main.tf#data.alicloud_ram_policy_document.d");
});
