import { expect, test } from "vitest";
import { arnMistakeIn, widenMalformedArns } from "../../../shared/catalog/malformed-arns.js";
import { allow, deny, policyOf, trusting } from "../../statements.js";

const variable = (name) => `\${${name}}`;

test.each([
  ["acs:oss:*:photos/*", "missing-field", "acs:oss:*:*:photos/*"],
  ["acs:oss:photos", "missing-field", "acs:oss:*:*:photos"],
  ["acs:oss:::photos/*", "missing-field", "acs:oss:*:*:photos/*"],
  ["acs:oss::7:photos", "missing-field", "acs:oss:*:7:photos"],
  ["acs:oss:*:photos/12:00/*", "missing-field", "acs:oss:*:*:photos/12:00/*"],
  ["acs:ram:7:role/a", "missing-field", "acs:ram:*:7:role/a"],
  ["acs:ecs:cn-hangzhou:instance/*", "missing-field", "acs:ecs:cn-hangzhou:*:instance/*"],
  ["acs:oss:oss-cn-hangzhou.aliyuncs.com:*:photos", "host-as-region", "acs:oss:*:*:photos"],
  ["acs:oss:*:<account-id>:photos", "placeholder", "acs:oss:*:42:photos"],
  ["acs:ram:*:主账号ID:role/*", "placeholder", "acs:ram:*:42:role/*"],
  [`acs:oss:*:${variable("AccountId")}:photos`, "placeholder", "acs:oss:*:42:photos"],
  [`acs:oss:*:${variable("ALIYUN::TenantId")}:photos`, "placeholder", "acs:oss:*:42:photos"],
])("%s has a mistake", (pattern, kind, meant) => expect(arnMistakeIn(pattern, "42")).toEqual({ kind, meant }));

test.each([
  "*",
  "acs:oss:*",
  "acs:oss:*:*",
  "acs:oss:*:*/*",
  "acs:ecs:cn-*",
  "acs:sae:cn-shanghai:*",
  "acs:oss:*:1775*",
  "acs:oss:cn-hangzhou:*:photos",
  "acs:oss:oss-cn-hangzhou:*:photos/a:b",
  `acs:kms:${variable("var.region")}:*:key/a`,
  "acs:ram::7:role/a",
  "acs:ram:*:system:policy/*",
  "acs:mns:*:*:/queues/a",
  "acs:oss:*:177530505652XXXX:photos",
  "acs:oss:*:1894xxxxxx722283:photos",
  "acs:oss:*:174649585760****:photos",
])("%s has none", (pattern) => expect(arnMistakeIn(pattern, "42")).toBeUndefined());

const [MALFORMED, MEANT, UNFILLED] = ["acs:oss:*:a/*", "acs:oss:*:*:a/*", "acs:oss:*:<uid>:a"];
const allBut = ({ Resource, ...rest }) => ({ ...rest, NotResource: Resource });

test.each([
  ["an Allow is read at its widest", allow("*", [MALFORMED, UNFILLED]), "account", [MEANT, "acs:oss:*:42:a"]],
  ["a Deny guards nothing", deny("*", [MALFORMED, UNFILLED, MEANT]), "account", [MEANT]],
  ["a file's placeholder is the account", deny("*", [MALFORMED, UNFILLED]), "files", ["acs:oss:*:42:a"]],
  ["an Allow's exception keeps nothing out", allBut(allow("*", MALFORMED)), "account", []],
  ["a Deny's exception is read at its widest", allBut(deny("*", MALFORMED)), "account", [MEANT]],
])("%s", (_, statement, source, patterns) => {
  const [{ resources }] = widenMalformedArns(policyOf(statement), { id: "42", source }).statements;
  expect(resources.patterns.map(({ text }) => text)).toEqual(patterns);
});

test("a placeholder in a file's principal is the account", () => {
  const trust = widenMalformedArns(policyOf(trusting({ RAM: "acs:ram::<uid>:root" })), { id: "42", source: "files" });
  expect(trust.statements[0].principals[0].name.text).toBe("acs:ram::42:root");
});

test("a sound policy stays the same object", () => {
  const policy = policyOf(allow("*", MEANT));
  expect(widenMalformedArns(policy, { id: "42", source: "account" })).toBe(policy);
});
