// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are HCL
import { expect, test } from "vitest";
import { check, document, policy, resource, role, statement } from "./checking.js";

const VARIABLES = 'variable "x" {}\nvariable "y" {}\ndata "alicloud_account" "me" {}\n';
const PROTECTED = '["oss:Delete*", "oss:PutBucket*"]';
const checked = (text, ...lines) => check(VARIABLES + policy("p", text, ...lines));
const bucket = (name, account = "*") => `["acs:oss:*:${account}:${name}", "acs:oss:*:${account}:${name}/*"]`;

test.each([
  ["var.x", "input"],
  ['"${var.x}\\n"', "input"],
  ["jsonencode(var.x.policy)", "input"],
  ["data.http.remote.body", "unread"],
  ["local.missing", "unread"],
  ['"{"', "unread"],
  [document(statement("var.x")), "unread"],
  [document(statement('"oss:${var.x}"')), "unread"],
  [document(statement('"ecs:Describe*"', '"*"', "${var.x}")), "unread"],
  [document(statement('"ecs:Describe*"', '"*"', "Allow", ", Condition = var.x")), "unread"],
  [document(`merge(${statement('"ecs:Describe*"')}, var.x)`), "unread"],
  [document("var.x"), "unread"],
  [document(statement('"oss:*"', '"acs:${var.x}"')), "unread"],
  [document(statement('"oss:*"', 'regex(".*", "*")')), "unread"],
  [document(statement('"oss:*"', 'strrev("*${var.x}")')), "unread"],
  [document(statement('"oss:*"', '"acs:oss:*:*:${md5("a")}"')), "read"],
  [document(statement('"oss:*"', '"acs:oss:*:*:${replace("a_b", "/_.*/", "-")}"')), "read"],
  [document(statement('"oss:*"', '"acs:oss:*:*:${strrev("a")}"')), "read"],
  [document(statement('"oss:*"', '"acs:oss:*:*:${replace("a", "/a/", "*")}"')), "unread"],
  [document(statement('"oss:*"', '"acs:oss:*:*:${file("absent")}"')), "unread"],
  [document(statement('replace("oss:A", "/A/", "B")')), "unread"],
])("%s is %s", async (text, state) => {
  const report = await checked(text);
  expect([report.states, report.run.complete]).toEqual([
    [`alicloud_ram_policy.p identity ${state}`],
    state !== "unread",
  ]);
});

test("what is known of an unread document is still judged, and the gap says what is missing", async () => {
  const report = await checked(document(statement('["ram:*", var.x]')));
  expect(report.find("full-control").severity).toBe("critical");
  expect(report.gaps).toMatchObject([{ subject: "policy/main.tf#alicloud_ram_policy.p", line: 5 }]);
  expect(report.messages[0]).toContain("Action depends on var.x, which has no value here");
});

test.each([
  ["the same name", bucket("${var.x}"), bucket("${var.x}"), false],
  ["the same name, not computed", bucket('${regex("a", "a")}'), bucket('${regex("a", "a")}'), false],
  ["another name, not computed", bucket('${regex("a", "a")}'), bucket('${regex("b", "b")}'), true],
  ["another name", bucket("${var.x}"), bucket("${var.y}"), true],
  ["a name that it may not be", bucket("photos"), bucket("${var.x}"), true],
  ["the same ARNs", "var.x", "var.x", false],
  ["the bucket without its objects", '"${var.x}/*"', "var.x", true],
  ["this account", bucket("a"), bucket("a", "${data.alicloud_account.me.id}"), false],
  ["some account", bucket("a"), bucket("a", "${var.x}"), true],
  ["the same branch", `var.x ? ${bucket("a")} : ${bucket("b")}`, `var.x ? ${bucket("a")} : ${bucket("b")}`, false],
  [
    "a branch of another condition",
    `var.x ? ${bucket("a")} : ${bucket("b")}`,
    `var.y ? ${bucket("a")} : ${bucket("b")}`,
    true,
  ],
])("a Deny on %s", async (_, allowed, denied, isReported) => {
  const report = await checked(document(statement('"oss:*"', allowed), statement(PROTECTED, denied, "Deny")));
  expect([Boolean(report.find("missing-deny-guard")), report.find("broad-wildcard"), report.gaps]).toEqual([
    isReported,
    undefined,
    [],
  ]);
});

test("a finding shows the expression where the rules saw a stand-in", async () => {
  const report = await checked(document(statement('"oss:*"', bucket("${var.x}"))));
  expect(report.find("missing-deny-guard").fix.statements[0].Resource).toContain("acs:oss:*:*:${var.x}");
  expect(JSON.stringify(report)).not.toMatch(/zq[a-p]{12}/);
});

test("a Deny on all but an unknown name is no guard", async () => {
  const deny = `{ Effect = "Deny", Action = "oss:*", NotResource = ${bucket("${var.x}")} }`;
  expect(
    (await checked(document(statement('"oss:*"', bucket("photos")), deny))).find("missing-deny-guard"),
  ).toBeDefined();
});

test("a trailing comma is noted at its place although the document has an unknown name", async () => {
  const statements = '[{"Effect": "Allow", "Action": "oss:ListObjects", "Resource": "acs:oss:*:*:${var.x}"}\n,]';
  const report = await checked(`<<E\n{"Version": "1", "Statement": ${statements}}\nE`);
  expect(report.underlined(report.find("invalid-policy"))).toBe("main.tf:7 ,");
});

test("an unknown ARN of RAM is some user or role", async () => {
  expect((await checked(document(statement('"ram:*"', "var.x")))).find("full-control")).toBeDefined();
});

test.each([
  ['{ RAM = "acs:ram::${data.alicloud_account.me.id}:root" }', undefined],
  ['{ RAM = "acs:ram::${var.x}:root" }', "acs:ram::${var.x}:root"],
  ["{ RAM = var.x }", "acs:ram::${var.x}:root"],
  ["{ Service = var.x }", undefined],
])("a role that trusts %s", async (principal, named) => {
  const report = await check(VARIABLES + role("r", principal));
  expect(report.findings.map(({ rule, message }) => [rule, message])).toEqual(
    named ? [["open-trust", expect.stringContaining(named)]] : [],
  );
});

test("an unknown network is one address, and a Deny under an unknown switch is no guard", async () => {
  const read = statement(
    '"oss:GetObject"',
    bucket("a"),
    "Allow",
    ', Condition = { IpAddress = { "acs:SourceIp" = var.x } }',
  );
  expect((await checked(document(read))).findings).toEqual([]);
  const deny = statement(PROTECTED, '"*"', "Deny", ', Condition = { Bool = { "acs:MFAPresent" = var.x } }');
  const report = await checked(document(statement('"oss:*"', bucket("a")), deny));
  expect([report.find("missing-deny-guard").severity, report.find("invalid-policy")]).toEqual(["medium", undefined]);
});

test.each(['var.x ? "ecs:DescribeInstances" : "ram:*"', 'var.x ? "ram:*" : "ecs:DescribeInstances"'])(
  "both branches of %s are checked",
  async (action) => {
    expect((await checked(document(statement(action)))).find("full-control").severity).toBe("critical");
  },
);

test("among many conditions, a grant meets the branch in which its guard is missing", async () => {
  const noise = Array.from({ length: 9 }, (_, n) =>
    policy(`n${n}`, document(statement(`var.x.n${n} ? "ecs:DescribeInstances" : "ecs:DescribeDisks"`))),
  );
  const grant = policy("grant", document(statement('var.x.grant ? "oss:GetBucketInfo" : "oss:*"', bucket("a"))));
  const guard = policy("guard", document(statement(PROTECTED, `var.x.guard ? ${bucket("b")} : ["*"]`, "Deny")));
  const attachments = ["grant", "guard"].map((name) =>
    resource("ram_user_policy_attachment", name, 'user_name = "amy"', `policy_name = alicloud_ram_policy.${name}.id`),
  );
  expect(
    (await check([VARIABLES, ...noise, grant, guard, ...attachments].join(""))).find("missing-deny-guard"),
  ).toBeDefined();
});

test.each([
  ["count = 0", "[0]"],
  ["count = var.x", "[0]"],
  ["for_each = {}", ""],
  ["for_each = var.x", ""],
])("%s hides nothing", async (line, index) => {
  expect((await checked(document(statement('"*"')), line)).find("full-control").subject).toBe(
    `policy/main.tf#alicloud_ram_policy.p${index}`,
  );
});

test("a finding says which defaults it rests on, and no others", async () => {
  const variables = 'variable "all" { default = true }\nvariable "bucket" { default = "photos" }\n';
  const main =
    variables +
    policy(
      "p",
      document(statement('var.all ? "ram:*" : "ram:GetUser"'), statement('"oss:ListObjects"', bucket("${var.bucket}"))),
    );
  expect((await check(main)).find("full-control")).toMatchObject({
    defaults: ["var.all"],
    message: expect.stringMatching(/default of var\.all\.$/),
  });
  expect((await check(main, ["."], { settings: { language: "zh" } })).find("full-control").message).toContain(
    "var.all 的默认值",
  );
  expect(
    (await check({ "main.tf": main, "terraform.tfvars": "all = true" })).find("full-control").defaults,
  ).toBeUndefined();
});

test.each([
  ['""', "var.blank", "input"],
  ["null", "var.blank", "input"],
  ["[]", "var.blank[0].document", "input"],
  ["[]", document(statement("var.blank")), "unread"],
  ["[]", document(statement('"oss:*"', "var.blank")), "read"],
  ['""', document(statement('"oss:*"', '"acs:oss:*:*:${var.blank}/*"')), "read"],
])("the default %s waits for the caller in %s", async (value, text, state) => {
  const report = await check(`variable "blank" { default = ${value} }\n${policy("p", text)}`);
  expect([report.states[0].split(" ")[2], report.find("invalid-policy")]).toEqual([state, undefined]);
  expect(Boolean(report.find("missing-deny-guard"))).toBe(state === "read");
});
