// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are HCL
import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { check, document, policy, resource, statement } from "./checking.js";

const SOUND = policy("sound", document(statement('"ram:*"')));
const times = (count, write) => Array.from({ length: count }, (_, n) => write(n)).join("\n");
const chain = (count, first, next) =>
  `locals {\n l0 = ${first}\n${times(count, (n) => `l${n + 1} = ${next(`local.l${n}`)}`)}\n}\n${policy("p", `jsonencode(local.l${count})`)}`;

test.each([
  ["a text that doubles", chain(60, '"a"', (last) => `"\${${last}}\${${last}}"`), "larger than the limit"],
  ["a list that doubles", chain(60, "1", (last) => `[${last}, ${last}]`), "larger than the limit"],
  ["a long chain", chain(5000, "1", (last) => last), "references go deeper"],
  ["a circle", chain(2, "local.l2", (last) => last), "depends on itself"],
  ["deep brackets", policy("p", `${"[".repeat(3000)}${"]".repeat(3000)}`), "nests deeper"],
  ["a long sum", policy("p", `1${" + 1".repeat(5000)}`), "nests deeper"],
  ["a long path", policy("p", `var.x${".a".repeat(20_000)}`), "references go deeper"],
  [
    "nested loops",
    policy("p", "[for a in range(1000) : [for b in range(1000) : 1 if length([for c in range(1000) : c]) == 0]]"),
    "steps",
  ],
  ["a product", policy("p", "setproduct(range(1000), range(1000), range(1000))"), "steps"],
  [
    "a wide argument list",
    policy("p", "anytrue(flatten(setproduct(range(2, 302), range(2, 302))))"),
    "p is not fully read",
  ],
  ["a huge count", policy("p", "1", "count = 1000000000"), "instances"],
  [
    "many conditions",
    `variable "x" {}\n${policy("p", `"${times(30, (n) => `\${var.x.n${n} ? 1 : 2}`).replaceAll("\n", "")}"`)}`,
    "cases",
  ],
  ["a template that includes itself", policy("p", 'templatefile("self.tpl", {})'), "references go deeper"],
  ["a module that calls itself", 'module "a" { source = "./loop" }', "modules nest deeper"],
  ["an attribute that is set twice", policy("p", '"a"', 'policy_document = "b"'), "set twice"],
  ["broken syntax", `${policy("p", "1")}\nresource "a" "b" { x = }`, /^bad\.tf:5:\d+: this is not valid HCL/],
  ["a flood of broken syntax", `# alicloud_\n${'{ [ "${ ( = '.repeat(2000)}`, "not valid HCL"],
  ["a huge file", `# alicloud_${" ".repeat(1e6)}`, "longer than the limit"],
])("%s is a gap, and the rest is checked", async (_, text, message) => {
  const loop = '# alicloud_\nmodule "a" { source = "./" }';
  const report = await check({
    "bad.tf": text,
    "sound.tf": SOUND,
    "self.tpl": '${templatefile("self.tpl", {})}',
    "loop/main.tf": loop,
  });
  expect(report.messages[0]).toMatch(message);
  expect(report.find("full-control", "sound")).toBeDefined();
});

test("modules that multiply use up the folder's steps", async () => {
  const report = await check('# alicloud_\nmodule "a" {\n source = "./"\n count = 1000\n}');
  expect(report.messages.join()).toContain("the whole takes more than the limit");
  expect(report.gaps.length).toBeLessThan(5);
});

test.each([
  [
    "aliases that multiply",
    `a0: &a0 [x]\n${times(60, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`)}`,
    "larger than the limit",
  ],
  ["deep brackets", `a: ${"[".repeat(20_000)}`, "nest deeper"],
])("YAML with %s is a gap", async (_, text, message) => {
  const report = await check({ "stack.yml": `ROSTemplateFormatVersion: '2015-09-01'\n${text}`, "sound.tf": SOUND });
  expect(report.messages).toEqual([expect.stringContaining(message)]);
});

const PRIVATE = {
  "private/p.txt": "hunter2",
  "private/main.tf": policy("hunter2", '"x"'),
  "infra/.terraform/p.txt": "hunter2",
};

test.each([
  policy("p", 'file("../private/p.txt")'),
  policy("p", 'file("../private/absent.txt")'),
  policy("p", 'try(file("link.txt"), "{}")'),
  policy("p", 'templatefile("${path.module}/.terraform/p.txt", {})'),
  policy("p", 'file(one(fileset("../private", "*.txt")))'),
  `# alicloud_\nmodule "m" { source = "../private" }`,
])("what is outside the paths being checked is not read: %s", async (main) => {
  const prepare = () => symlinkSync("../private/p.txt", "infra/link.txt");
  const report = await check({ ...PRIVATE, "infra/main.tf": main }, ["infra"], { prepare });
  expect(report.messages).toEqual([expect.stringContaining("the paths being checked")]);
  expect(JSON.stringify(report)).not.toContain("hunter2");
});

test("of a file of values, only what a finding points at is shown", async () => {
  const main = `variable "a" {}\n${policy("p", document(statement("var.a")))}`;
  const report = await check({
    "main.tf": main,
    "terraform.tfvars.json": '{"before":"hunter2","a":"ram:*","after":"hunter2"}',
  });
  expect(report.sourceLine("terraform.tfvars.json", 1).trim()).toBe('"ram:*"');
  const broken = await check({ "main.tf": main, "terraform.tfvars.json": '{"a" "hunter2"}' });
  expect(broken.messages).toContain("terraform.tfvars.json:1:6: this file of values cannot be read");
});

test("an attachment whose policy cannot be worked out is a gap", async () => {
  const report = await check(
    resource("ram_user_policy_attachment", "a", 'user_name = "amy"', 'policy_name = strrev("x")'),
  );
  expect(report.messages).toEqual([expect.stringContaining("the function strrev is not supported")]);
});
