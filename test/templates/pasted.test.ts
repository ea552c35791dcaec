// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are HCL
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { check, document, policy, statement } from "./checking.js";

const YAML = `ROSTemplateFormatVersion: '2015-09-01'
Parameters:
  Target:
    Default: '*'
Resources:
  All:
    Type: ALIYUN::RAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: '1'
        Statement:
          - Effect: Allow
            Action: oss:*
            Resource:
              Ref: Target
  Amy:
    Type: ALIYUN::RAM::User
    Properties:
      PolicyAttachments:
        System:
          - AdministratorAccess
  Photos:
    Type: ALIYUN::OSS::Bucket
    Properties:
      AccessControl: public-read
`;
const HCL = `variable "target" {
  default = "*"
}
resource "alicloud_instance" "web" {
  user_data = <<-EOF
    echo
  EOF
}
resource "alicloud_ram_policy" "all" {
  policy_document = <<-EOF
    {"Version": "1", "Statement": [{"Effect": "Allow", "Action": "oss:*", "Resource": "\${var.target}"}]}
  EOF
}
`;
const SAMPLES = {
  "stack.yml": YAML,
  "stack.json": JSON.stringify(parse(YAML), null, 2),
  "main.tf": HCL,
  "main.tf.json": JSON.stringify({ resource: { alicloud_oss_bucket: { photos: { acl: "public-read" } } } }, null, 2),
};

/** The findings and the gaps. When nothing at all could be read, the gaps are the error's. */
const outcome = (files, paths?) =>
  check(files, paths).then(
    ({ findings, messages }) => ({ found: findings.map(({ id, severity }) => id + severity), messages }),
    (error) => ({ found: [], messages: error.faults }),
  );
const codeOf = (char) => `U+${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;

describe.each(Object.entries(SAMPLES))("%s is read as before, or a gap names the character", (name, whole) => {
  test.each([
    ...[..."\xa0\u2003\u202f\u3000"].map((char) => [codeOf(char), "indentation", /^ /gm, char]),
    ...[..."\u200b\ufeff"].map((char) => [codeOf(char), "the start of a line", /^(?=.)/gm, char]),
    ["U+00A0", "place of a space", /(?<=[:=-]) /g, "\xa0"],
    ["U+200B", "the end of a name", /(?<=\w)(?="?:\s| +=|" )/g, "\u200b"],
    ["U+FF1A", "place of a colon", /:(?=\s)/g, "："],
    ["U+FF1A", "place of a colon and its space", /: /g, "："],
    ["U+FF0D", "place of a dash", /(?<=[ c])-/g, "－"],
    ["U+2013", "place of a dash", /(?<=[ c])-/g, "–"],
  ])("%s in %s", async (code, _, places, char) => {
    const plain = await outcome({ [name]: whole });
    expect([plain.found.length > 0, plain.messages]).toEqual([true, []]);
    const singly = [...whole.matchAll(places)].map(
      ({ index, 0: old }) => whole.slice(0, index) + char + whole.slice(index + old.length),
    );
    for (const text of [whole.replace(places, char), ...singly]) {
      const pasted = await outcome({ [name]: text });
      if (pasted.messages.length > 0) expect(pasted.messages.join(), text).toContain(code);
      else expect(pasted.found, text).toEqual(expect.arrayContaining(plain.found));
    }
  });
});

test("a pasted template is one gap, which says where and what to do", async () => {
  const head = "ROSTemplateFormatVersion: '2015-09-01'\nResources:\n";
  const report = await check({ "stack.yml": `${head}\xa0 Amy:\n\xa0   Type: ALIYUN::RAM::User\n` }, ["stack.yml"]);
  expect(report.messages).toEqual([
    "stack.yml:3:1: this holds a no-break space (U+00A0): replace it with a plain space",
  ]);
});

test.each([
  ["stack.yml", "RAM::User", "RAM::User\u200b", "U+200B"],
  ["stack.yml", "Type: ALIYUN::RAM::User", "Тype: ALIYUN::RAM::User", "U+0422"],
  ["stack.yml", "AdministratorAccess", "AdministratorAccess\u3000", "U+3000"],
  ["stack.yml", "Ref: Target", "Ref: Tar\xadget", "U+00AD"],
  ["stack.yml", "Default: '*'", "Default：全部", "U+FF1A"],
  ["stack.json", "RAM::User", "RAM：：User", "U+FF1A"],
  ["main.tf", "var.target", "var.ｔarget", "U+FF54"],
  ["main.tf", "var.target", "var.\u200btarget", "U+200B"],
  ["main.tf", "alicloud_", "ali\u200bcloud_", "U+200B"],
])("in %s, %j as %j is a gap", async (name, old, pasted, code) => {
  const { messages } = await outcome({ [name]: SAMPLES[name].replaceAll(old, pasted) });
  expect(messages).toEqual([expect.stringContaining(code)]);
});

test.each([
  ["variables.tf", 'variable "x" {\n  default ＝ "*"\n}', "U+FF1D"],
  ["variables.tf", 'variable "x" { default = }', "not valid HCL"],
  ["prod.tfvars", 'x ＝ "secret"', "U+FF1D"],
  ["data.yml", "a:\n\xa0 b: secret", "U+00A0"],
])("%s with %j, which a policy needs, is a gap", async (name, text, reason) => {
  const value = name === "data.yml" ? 'yamldecode(file("data.yml")).a.b' : "var.x";
  const main = policy("p", document(statement('"oss:*"', value)));
  const { messages } = await check({ "variables.tf": 'variable "x" {}', "main.tf": main, [name]: text });
  expect(messages).toEqual([expect.stringContaining(reason)]);
  expect(messages[0]).not.toContain("secret");
});

test.each([
  ["stack.yml", "Here it is:\n```yaml\n", "```\nDone."],
  ["stack.json", "```json\n", "\n```"],
  ["stack.json", "// Ours\n/* and theirs */\n", ""],
])("%s between %j and %j is read", async (name, before, after) => {
  const whole = SAMPLES[name];
  expect(await outcome({ [name]: before + whole + after })).toEqual(await outcome({ [name]: whole }));
});

test("prose, scripts and Chinese names keep their characters", async () => {
  const prose = "Description: Note：it’s\xa0fine\nOutputs:\n  地址（公网）：:\n    Value: |\n      \u3000ECS：echo\n";
  const tags = '# 注释：\xa0\nlocals { tags = { "名称：" = "a\u3000b" } }\n';
  const plain = await outcome({ "stack.yml": YAML, "main.tf": HCL });
  expect(await outcome({ "stack.yml": YAML + prose, "main.tf": HCL + tags })).toEqual(plain);
});

test.each([
  ["Resources:", "Resource:", "Resource is not a section of a ROS template: did you mean Resources?"],
  ["  Photos:", "Photos:", "Photos is not a section of a ROS template: check its indentation"],
  ["Resources:", "Metadata:\n Resources:", "Resources is indented under Metadata"],
  [/Resources:.*/s, "Resources: [Amy]", "Resources is not a mapping"],
  ["    Type: ALIYUN::RAM::User\n", "", "the resource Amy has no Type"],
  ["  Amy:", "  Bob:\n  Amy:", "the resource Bob has no Type"],
  ["ALIYUN::RAM::User", "Aliyun::RAM::User", "the Type of Amy must be written ALIYUN::RAM::User"],
  ["User\n", "User\n    Type: ALIYUN::ECS::VPC\n", "the key Type is repeated"],
  ["      AccessControl", "    AccessControl", "AccessControl is not a key of a resource, so Photos is not fully read"],
  ["AccessControl: ", "AccessControl=", "Properties of Photos is not a mapping"],
  ["PolicyDocument", "Document", "All is not fully read: it has no policy document"],
  ["PolicyAttachments:", "Policies:", "Amy/1 is not fully read: it has no policy document"],
  ["  Amy:", "  Net:\n    Type: ALIYUN::ECS::VPC\n    Bob: { Type: ALIYUN::RAM::User }\n  Amy:", "Bob is not a key"],
  ["Resources:", "Workspace: { main.TF: '' }\nResources:", "Terraform ignores a file that ends in .TF"],
])("a template with %s as %j is never clean", async (old, typed, message) => {
  expect((await check({ "stack.yml": YAML.replace(old, typed) })).messages).toEqual([expect.stringContaining(message)]);
});

describe("an ending in upper case", () => {
  test.each([
    ["main.TF", ".TF: end its name with .tf"],
    ["main.TF.JSON", ".TF.JSON: end its name with .tf.json"],
    ["main.tf.JSON", ".tf.JSON: end its name with .tf.json"],
  ])("makes a gap of %s, by name or in a folder", async (name, advice) => {
    const files = { [name]: SAMPLES[name.toLowerCase()], "stack.yml": YAML };
    for (const paths of [[name], ["."]]) {
      expect((await outcome(files, paths)).messages).toEqual([
        `${name}: Terraform ignores a file that ends in ${advice}`,
      ]);
    }
  });

  test.each([
    ["PROD.TFVARS", 'x = "ram:*"'],
    ["PROD.TFVARS.JSON", '{"x": "ram:*"}'],
    ["STACK.YML", YAML],
    ["STACK.JSON", SAMPLES["stack.json"]],
  ])("does not hide %s", async (name, text) => {
    const main = `variable "x" { default = "ecs:DescribeInstances" }\n${policy("p", document(statement("var.x")))}`;
    const report = await check({ "main.tf": main, [name]: text });
    expect([report.find("full-control").severity, report.gaps]).toEqual(["critical", []]);
  });
});
