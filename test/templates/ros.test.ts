// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are ROS's
import { expect, test } from "vitest";
import { parse } from "yaml";
import { check, document, policy, statement } from "./checking.js";

const HEAD = `ROSTemplateFormatVersion: '2015-09-01'
Parameters:
  Name: { Type: String }
  Wide: { Type: Boolean, Default: true }
  Actions: { Type: CommaDelimitedList, Default: "ecs:DescribeInstances,ram:*" }
  Level: { Type: String, AllowedValues: ["ecs:DescribeInstances", "ram:*"] }
Mappings: { Rights: { ops: { action: "ram:*" } } }
Conditions:
  IsNamed: { "Fn::Not": { "Fn::Equals": [{ Ref: Name }, ""] } }
  IsWide: { "Fn::Equals": [{ Ref: Wide }, true] }
  IsNarrow: { "Fn::Not": [IsWide] }
Resources:
`;
const managed = (name, action, resource = '"*"', effect = "Allow", more = "") => `  ${name}:
    Type: ALIYUN::RAM::ManagedPolicy
    Properties:
      ${more}
      PolicyDocument:
        Version: 1
        Statement:
          - Effect: ${effect}
            Action: ${action}
            Resource: ${resource}
`;
const stack = (...resources) => check({ "stack.yml": HEAD + resources.join("") });

test.each([
  ["ram:*", undefined],
  ["!Ref Actions", ["Actions"]],
  ["!Ref Level", undefined],
  ["!If [IsNamed, ecs:DescribeInstances, ram:*]", undefined],
  ['[{ "Fn::If": [IsWide, "ram:*", !Ref "ALIYUN::NoValue"] }]', ["Wide"]],
  ["!FindInMap [Rights, ops, action]", undefined],
  ["!Select [1, !Split ['|', 'a|ram:*']]", undefined],
  ["!Join [':', [ram, '*']]", undefined],
  ["!Sub ['${Service}:*', { Service: ram }]", undefined],
  ["!Replace [{ X: ram }, 'X:*']", undefined],
])("an Action of %s", async (action, defaults) => {
  const report = await stack(managed("P", action));
  const { severity, defaults: found } = report.find("full-control", "policy/stack.yml#P");
  expect([severity, found, report.gaps, report.find("invalid-policy")]).toEqual(["critical", defaults, [], undefined]);
});

test.each(["!Ref Name", "!Jq [First, '.a', {}]", "!Ref Missing"])("an Action of %s is not read", async (action) => {
  expect((await stack(managed("P", action))).states).toEqual(["P identity unread"]);
});

test("an ARN keeps its digits, its escapes and its unknown names", async () => {
  const report = await stack(
    managed("P", "oss:GetObject", "!Sub ['acs:oss:*:${Id}:${Name}/${!literal}', { Id: 9007199254740993 }]"),
  );
  expect(report.policies[0].document).toContain('"acs:oss:*:9007199254740993:${Name}/${literal}"');
});

const USER = `  Amy:
    Type: ALIYUN::RAM::User
    Properties:
      Groups: [!Ref Team]
      Policies:
        - PolicyName: photos
          PolicyDocument: |
            {"Version": "1", "Statement": [{"Effect": "Allow",
              "Action": "oss:*", "Resource": "acs:oss:*:*:photos/*"}]}
  Team:
    Type: ALIYUN::RAM::Group
`;
const attachment = (condition) => `  Attachment:
    Type: ALIYUN::RAM::AttachPolicyToGroup
    Condition: ${condition}
    Properties: { GroupName: !GetAtt Team.GroupName, PolicyName: !GetAtt [Guard, PolicyName], PolicyType: Custom }
`;
const guard = (more = "") => managed("Guard", "oss:Delete*", '"*"', "Deny", more);

test.each([
  ["nobody holds", guard(), true],
  ["names the group", guard("Groups: [!Ref Team]"), false],
  ["is attached", guard() + attachment("IsWide"), false],
  ["may be attached", guard() + attachment("IsNamed"), true],
  ["is not attached by default", guard() + attachment("IsNarrow"), true],
])("a guard that %s", async (_, resources, isReported) => {
  const report = await stack(USER, resources);
  expect(Boolean(report.find("missing-deny-guard", "policy/stack.yml#Amy/photos"))).toBe(isReported);
  expect(report.underlined(report.find("full-control"))).toBe('stack.yml:21 "oss:*"');
});

test("JSON is read as YAML is, and the unchecked document wins", async () => {
  const template = parse(HEAD + managed("P", "ecs:DescribeInstances"));
  template.Resources.P.Properties.PolicyDocumentUnchecked = {
    Version: "1",
    Statement: [{ Effect: "Allow", Action: "*", Resource: "*" }],
  };
  const report = await check({ "stack.json": template });
  expect(report.underlined(report.find("full-control"))).toMatch(/^stack\.json:\d+ "\*"$/);
});

test("a nested stack gets its parameters from the outer one", async () => {
  const TemplateBody = parse(HEAD + managed("P", "{ Ref: Name }"));
  const Inner = { Type: "ALIYUN::ROS::Stack", Properties: { TemplateBody, Parameters: { Name: "*" } } };
  const report = await check({ "stack.json": { ROSTemplateFormatVersion: "2015-09-01", Resources: { Inner } } });
  expect(report.find("full-control").subject).toBe("policy/stack.json#Inner/P");
});

test("Terraform inside a template is read, with the template's lines", async () => {
  const main = policy("p", document(statement('"ram:*"'))).replace(/^/gm, "    ");
  const report = await check({
    "stack.yml": `ROSTemplateFormatVersion: '2015-09-01'\nTransform: Aliyun::Terraform-v1.5\nWorkspace:\n  main.tf: |\n${main}`,
  });
  expect(report.underlined(report.find("full-control", "policy/stack.yml#alicloud_ram_policy.p"))).toBe(
    'stack.yml:6 "ram:*"',
  );
});

test("the serverless transform's policies are a role's", async () => {
  const report = await stack(
    "  S:\n    Type: Aliyun::Serverless::Service\n    Properties: { Policies: [AliyunOSSFullAccess] }",
  );
  expect(report.find("full-control")).toMatchObject({
    subject: "policy/stack.yml#AliyunOSSFullAccess",
    holders: ["role/stack.yml#S"],
  });
});

test("Terraform inside a nested stack is read", async () => {
  const TemplateBody = { Workspace: { "main.tf": policy("p", document(statement('"ram:*"'))) } };
  const report = await stack(
    `  Inner: ${JSON.stringify({ Type: "ALIYUN::ROS::Stack", Properties: { TemplateBody } })}`,
  );
  expect(report.find("full-control").subject).toBe("policy/stack.yml#alicloud_ram_policy.p");
});

test("properties that a function chooses are read", async () => {
  const report = await stack(`  Amy:
    Type: ALIYUN::RAM::User
    Properties: !If [IsNamed, {}, { PolicyAttachments: { System: [AdministratorAccess] } }]`);
  expect(report.find("full-control").holders).toEqual(["user/stack.yml#Amy"]);
});

test.each([
  ["!Ref Photos", true, "", false],
  ["!GetAtt Photos.Name", true, "", false],
  ["photos", true, "", false],
  ["other", true, "", true],
  ["photos", false, "", true],
  ["photos", true, "Condition: IsNamed", true],
])("a block of public access on %s, set to %s with %j, leaves it open: %s", async (bucket, isOn, more, isOpen) => {
  const report = await stack(`  Photos:
    Type: ALIYUN::OSS::Bucket
    Properties: { BucketName: photos, AccessControl: public-read-write }
  Block:
    Type: ALIYUN::OSS::BucketPublicAccessBlock
    ${more}
    Properties: { Bucket: ${bucket}, BlockPublicAccess: ${isOn} }`);
  const severity = report.find("open-bucket", "#Photos")?.severity;
  expect([severity === "critical", report.gaps]).toEqual([isOpen, []]);
});

test.each([
  ["KMS::Secret", "Policy"],
  ["ECS::RamRoleAttachment", "Policy"],
  ["VPC::VpcGatewayEndpoint", "PolicyDocument"],
])("the document of %s is listed and not judged", async (type, property) => {
  const text = JSON.stringify({ Version: "1", Statement: [{ Effect: "Allow", Action: "*", Resource: "*" }] });
  const one = (name, properties) => `  ${name}: { Type: "ALIYUN::${type}", Properties: { ${properties} } }\n`;
  const report = await stack(one("Map", `${property}: ${text}`), one("Text", `${property}: '${text}'`), one("No", ""));
  expect([report.states, report.findings, report.gaps]).toEqual([["Map other read", "Text other read"], [], []]);
});

test("a repeated key is a gap where it is needed", async () => {
  const report = await stack(managed("P", "'*'\n            Action: ecs:DescribeInstances"));
  expect(report.messages).toEqual(["stack.yml:22:13: P is not fully read: the key Action is repeated"]);
});
