// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are HCL
import { expect, test } from "vitest";
import { attach, check, document, policy, resource, statement } from "./checking.js";

const PHOTOS = '["acs:oss:*:*:photos", "acs:oss:*:*:photos/*"]';
const VARIABLES = 'variable "x" {}\nvariable "y" {}\nvariable "off" { default = false }\n';
const bucket = (...lines) => resource("oss_bucket", "b", 'bucket = "photos"', ...lines);
const part = (type, ...lines) => resource(`oss_bucket_${type}`, "b", "bucket = alicloud_oss_bucket.b.id", ...lines);
const open = (arn) =>
  part("policy", `policy = ${document(statement('"oss:GetObject"', `"${arn}"`, "Allow", ", Principal = []"))}`);
const heldByAmy =
  resource("ram_user", "amy", 'name = "amy"') +
  policy("p", document(statement('"oss:*"', PHOTOS))) +
  attach("a", "user", '"amy"', "alicloud_ram_policy.p.id");

const PUBLIC = 'acl = "public-read-write"';
const BLOCK = "block_public_access = true";
const OFFICE_ONLY = `policy = ${document(
  statement(
    '"oss:*"',
    PHOTOS,
    "Deny",
    ', Principal = ["*"], Condition = { NotIpAddress = { "acs:SourceIp" = "203.0.113.0/24" } }',
  ),
)}`;
const GUARDS = {
  "a block": (count) => resource("oss_bucket_public_access_block", "b", 'bucket = "photos"', BLOCK, count),
  "the account's block": (count) => resource("oss_account_public_access_block", "all", BLOCK, count),
  "a Deny": (count) => resource("oss_bucket_policy", "b", 'bucket = "photos"', OFFICE_ONLY, count),
};
const isWideOpen = async (files) => (await check(files)).find("open-bucket")?.severity === "critical";

test.each([
  [open("acs:oss:*:*:photos/*"), "high", '"oss:GetObject"'],
  [open("acs:oss:${var.region}:${var.account}:${var.bucket}/*"), "high", '"oss:GetObject"'],
  [part("acl", PUBLIC), "critical", '"public-read-write"'],
  [open("acs:oss:*:*:photos/*") + part("public_access_block", BLOCK), "low", '"oss:GetObject"'],
])("a bucket is put together from its resources, and named where it is declared: %#", async (parts, severity, text) => {
  const report = await check({ "main.tf": bucket(), "access.tf": parts });
  expect(report.findings).toMatchObject([
    { rule: "open-bucket", severity, subject: "bucket/main.tf#alicloud_oss_bucket.b" },
  ]);
  expect(report.underlined(report.findings[0])).toMatch(new RegExp(`^access.tf:\\d+ ${text}`));
});

test("a bucket that is made elsewhere is named by what opens it", async () => {
  const report = await check(resource("oss_bucket_acl", "b", 'bucket = "photos"', PUBLIC));
  expect(report.find("open-bucket").subject).toBe("bucket/main.tf#alicloud_oss_bucket_acl.b");
});

test("its policy may name a user of the folder, and guard against one", async () => {
  const amy = ", Principal = [alicloud_ram_user.amy.id]";
  const guard = statement('["oss:Delete*", "oss:PutBucket*"]', PHOTOS, "Deny", amy);
  const grant = statement('"oss:ListObjects"', PHOTOS, "Allow", amy);
  const report = await check(bucket() + heldByAmy + part("policy", `policy = ${document(guard, grant)}`));
  expect([report.find("open-bucket"), report.find("missing-deny-guard")]).toEqual([undefined, undefined]);
});

test.each([
  ["", false],
  ["count = 0", true],
])("its Deny outside the office, with %j, leaves a holder without an IP limit: %s", async (count, isReported) => {
  const report = await check(bucket() + heldByAmy + part("policy", OFFICE_ONLY, count));
  expect(Boolean(report.find("missing-ip-limit"))).toBe(isReported);
});

test.each(
  Object.keys(GUARDS).flatMap((guard) => [
    [guard, "", "", false],
    [guard, "count = 0", "", true],
    [guard, "for_each = var.x", "", true],
    [guard, "count = var.x ? 1 : 0", "", true],
    [guard, "count = var.off ? 1 : 0", "", true],
    [guard, "count = var.x ? 1 : 0", "count = var.y ? 1 : 0", true],
    [guard, "count = var.x ? 1 : 0", "count = var.x ? 0 : 1", true],
    [guard, "count = var.x ? 1 : 0", "count = var.x ? 1 : 0", false],
    [guard, "count = var.off ? 1 : 0", "count = var.off ? 1 : 0", false],
    [guard, "", "count = 0", false],
  ]),
)("%s with %j leaves a public bucket with %j open: %s", async (guard, its, buckets, expected) => {
  expect(await isWideOpen(VARIABLES + bucket(PUBLIC, buckets) + GUARDS[guard](its))).toBe(expected);
});

test.each([
  ["its guard", bucket(PUBLIC) + GUARDS["a block"]("count = var.off ? 1 : 0")],
  ["its ACL", bucket() + part("acl", PUBLIC, "count = var.off ? 1 : 0")],
])("a module's bucket is open although its call leaves %s off for good", async (_, module) => {
  expect(await isWideOpen({ "main.tf": 'module "m" { source = "./m" }', "m/main.tf": VARIABLES + module })).toBe(true);
});

test.each([
  ["var.x", "input"],
  ["data.terraform_remote_state.x.outputs.acl", "unread"],
  ['"public-${var.x}"', "unread"],
])("the ACL %s is %s", async (acl, state) => {
  const report = await check(VARIABLES + bucket(`acl = ${acl}`));
  expect([report.states, report.gaps.map(({ subject }) => subject)]).toEqual([
    [`alicloud_oss_bucket.b.acl bucket ${state}`],
    state === "unread" ? ["bucket/main.tf#alicloud_oss_bucket.b"] : [],
  ]);
});

test("in a plan, parts are joined by reference, and an ACL that nobody wrote is no gap", async () => {
  const change = (type, after, after_unknown) => ({ address: `${type}.b`, type, change: { after, after_unknown } });
  const resources = [
    { address: "alicloud_oss_bucket.b", expressions: { bucket: {} } },
    {
      address: "alicloud_oss_bucket_acl.b",
      expressions: { acl: {}, bucket: { references: ["alicloud_oss_bucket.b.id"] } },
    },
  ];
  const resource_changes = [
    change("alicloud_oss_bucket", { bucket: "photos" }, { acl: true }),
    change("alicloud_oss_bucket_acl", { acl: "public-read" }, { bucket: true }),
  ];
  const plan = { format_version: "1.2", resource_changes, configuration: { root_module: { resources } } };
  const report = await check({ "plan.json": plan });
  expect([report.find("open-bucket").subject, report.gaps]).toEqual(["bucket/plan.json#alicloud_oss_bucket.b", []]);
});
