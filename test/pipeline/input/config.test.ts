import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { defaultConfig, parseConfig } from "../../../pipeline/input/config.js";
import { InputError } from "../../../pipeline/input/input-error.js";
import { loadConfig } from "../../../pipeline/input/load-config.js";
import { ENCODINGS } from "./files.js";

const parse = (text, name = "c.yaml") => parseConfig(Buffer.from(text), name);
const WAIVER = "waivers:\n  - rule: full-control\n    subject: policy/ops\n";

test.each(["", "# nothing yet\n", "---\n", "{}", "waivers:\nrules: ~\n"])("%j is the defaults", (text) => {
  expect(parse(text)).toEqual(defaultConfig);
});

test("unquoted ids, dates and off stay as they are written", () => {
  const text = `trustedAccounts: [9007199254740993, 0123]
accounts: [9999999999999999, "9999999999999999"]
rules: { unused-policy: off, missing-ip-limit: high }
trustedNetworks: 2001:db8::/32
${WAIVER}    reason: no
    expires: 2028-02-29`;
  expect(parse(text)).toStrictEqual({
    ...defaultConfig,
    trustedAccounts: ["9007199254740993", "0123"],
    accounts: ["9999999999999999"],
    rules: { "unused-policy": "off", "missing-ip-limit": "high" },
    trustedNetworks: ["2001:db8::/32"],
    waivers: [{ rule: "full-control", subject: "policy/ops", reason: "no", expires: "2028-02-29" }],
  });
});

test("a source that is not named keeps its default", () => {
  expect(parse("read: { buckets: False, usage: yes }\nusageDays: 30")).toMatchObject({
    read: { buckets: false, controlPolicies: "auto", credentials: "auto", usage: true },
    usageDays: 30,
  });
  expect(parse('{"read": {"credentials": true}, "usageDays": 7}', "c.json")).toMatchObject({
    read: { credentials: true, usage: false },
    usageDays: 7,
  });
});

test("JSON may have tabs, comments and unquoted ids", () => {
  const text = '{\n\t// ours\n\t"trustedAccounts":[9007199254740993,],\n\t"accounts":"directory"\n}';
  expect(parse(text, "c.json")).toMatchObject({ trustedAccounts: ["9007199254740993"], accounts: "directory" });
});

test("a choice may be in any case", () => {
  expect(parse('language: " ZH "\nrules: { unused-policy: Off }')).toMatchObject({
    language: "zh",
    rules: { "unused-policy": "off" },
  });
});

test("YAML pasted with no-break spaces is read", () => {
  expect(parse("rules:\n\xa0\xa0unused-policy:\xa0off\n").rules).toEqual({ "unused-policy": "off" });
});

test("full-width letters and digits are read in choices and ids, and stay in a reason", () => {
  const text = `language: ｚｈ\ntrustedAccounts: [１２]\n${WAIVER}    reason: 运维（Ａ组）`;
  expect(parse(text)).toMatchObject({ language: "zh", trustedAccounts: ["12"], waivers: [{ reason: "运维（Ａ组）" }] });
});

test.each([
  "2027/6/30",
  "2027.06.30",
  "2027-6-30",
  "2027年6月30日",
  "２０２７ 年 ６ 月 ３０ 日",
  "20270630",
  "30 Jun 2027",
  "30-JUN-2027",
  "June 30th, 2027",
  "30.06.2027",
  "6/30/2027",
])("a waiver may end on %s", (date) => {
  expect(parse(`${WAIVER}    reason: a\n    expires: ${date}`).waivers[0].expires).toBe("2027-06-30");
});

test.each([
  ["c.yaml", "```yaml\nlanguage: zh\n```\n"],
  ["c.md", "# Settings\n\nNote: ours.\n\n~~~\nlanguage: zh\n~~~\n\n```sh\nram-audit scan\n```\n"],
  ["c.json", '```json\n{"language": "zh"}\n```'],
])("%s may be Markdown", (name, text) => {
  expect(parse(text, name)).toEqual({ ...defaultConfig, language: "zh" });
});

test("a fence in a reason is part of the reason", () => {
  const text = `${WAIVER}    reason: |\n      \`\`\`\n      a\n      \`\`\`\n`;
  expect(parse(text).waivers[0].reason).toBe("```\na\n```");
});

test.each(ENCODINGS)("saved as %s", (_, save) => {
  expect(parseConfig(save(`${WAIVER}    reason: 运维\n`), "c.yaml").waivers[0].reason).toBe("运维");
});

test("the example is sound", () => {
  expect(parse(readFileSync("examples/ram-audit.yaml")).trustedNetworks).toHaveLength(3);
});

test.each([
  ["language: en\ntrustedNetwork: []", 'c.yaml:2:1: unknown key "trustedNetwork"; did you mean "trustedNetworks"?'],
  ["x: 1\ntimezone: UTC", /1:1: unknown key "x"; choose from language, .*\n.*2:1: .*did you mean "timeZone"/],
  ["langauge:", 'did you mean "language"?'],
  ["rules:\n  full-contrl: low", 'c.yaml:2:3: rules: unknown rule "full-contrl"; did you mean "full-control"?'],
  ["rules: { full-control: hihg }", 'c.yaml:1:24: rules.full-control: unknown severity "hihg"; did you mean "high"?'],
  ["rules: { full-control: false }", "choose from critical, high, medium, low, info, off"],
  ["language: zh-CN", /unknown language "zh-cn"/],
  ["timeZone: Beijing", 'timeZone: expected an IANA time zone, such as Asia/Shanghai, found "Beijing"'],
  ...["10.1", "010.0.0.1", "10.0.0.0/33", "10.*.*.*", "office"].map((network) => [
    `trustedNetworks: [${network}]`,
    /1:19: trustedNetworks\[0\]: expected an IP/,
  ]),
  ["trustedAccounts: [1.0e15]", 'trustedAccounts[0]: expected an account id, all digits, found "1.0e15"'],
  ["protectedActions: [DeleteBackup]", "protectedActions[0]: expected an action"],
  ["read:\n  bucket: true", 'c.yaml:2:3: read: unknown source "bucket"; did you mean "buckets"?'],
  ["read: { usage: always }", 'c.yaml:1:16: read.usage: expected auto, true or false, found "always"'],
  ["read: true", 'read: expected a mapping of keys to values, found "true"'],
  ...["0", "-1", "1.5", "90d", "3651"].map((days) => [
    `usageDays: ${days}`,
    `usageDays: expected a whole number of days from 1 to 3650, found "${days}"`,
  ]),
  ["accounts: []", "accounts: is empty"],
  ["accounts: [directory, 1]", "not both"],
  ["accountRole: acs:ram::1:role/reader", "not its ARN"],
  [WAIVER, "c.yaml:2:5: waivers[0].reason: is missing"],
  [`${WAIVER}    reason: null`, "waivers[0].reason: is missing"],
  [`rules:\n${"- ".repeat(20_000)}`, /^c\.yaml:2:\d+: .*nest deeper/],
  [`${WAIVER}    reason: " "`, "waivers[0].reason: expected the reason"],
  [`${WAIVER}    reason: a\n    expires: 2027-02-29`, "c.yaml:5:14: waivers[0].expires: expected a date as YYYY-MM-DD"],
  [`${WAIVER}    reason: a\n    expires: 03/04/2027`, 'found "03/04/2027", which can mean 2027-04-03 or 2027-03-04'],
  ...["31 Jun 2027", "30 Jux 2027", "27/6/30", "2027年6月"].map((date) => [
    `${WAIVER}    reason: a\n    expires: ${date}`,
    `expected a date as YYYY-MM-DD, found "${date}"`,
  ]),
  ["```yaml\nlanguage: fr\n```", "c.yaml:2:11: language"],
  ["```yaml\nlanguage: zh\n```\ntimeZone: UTC", "c.yaml:4:1: this is outside the fenced block"],
  ["rules:\n\tunused-policy: off", "c.yaml:2:1: this line is indented with a tab"],
  [`${WAIVER}    reason: a\n    expiry: 2027-02-28`, 'did you mean "expires"?'],
  [`${WAIVER}    reason: a\n    holders:`, "waivers[0].holders"],
  [`${WAIVER}    reason: a\n    holders: [*-dev]`, "in quotes"],
  ["language: en\nlanguage: zh", "c.yaml:2:1: this key is repeated"],
  ["language: en\n---\nlanguage: zh", "c.yaml:2:1: a second YAML document"],
  ["rules: [a\nlanguage: en", /^c\.yaml:\d+:\d+: /],
  ["- language", "expected a mapping of keys to values, found a list"],
  [`rules: ${"[".repeat(20_000)}${"]".repeat(20_000)}`, "nest deeper"],
  ["#".repeat(2 ** 20 + 1), "larger than the limit of 1 MiB"],
])("fault %#", (text, message) => {
  expect(() => parse(text)).toThrow(InputError);
  expect(() => parse(text)).toThrow(message);
});

test("broken JSON is placed", () => {
  expect(() => parse('{"language": "en"\n"rules": {}}', "c.json")).toThrow("c.json:2:1: a comma is missing");
});

test("a location is a file, an object in a bucket, or nothing", async () => {
  const readRemote = async (url) => Buffer.from(`accountRole: ${url.split("/").at(-1)}`);
  expect(await loadConfig("oss://bucket/reader", readRemote)).toMatchObject({ accountRole: "reader" });
  expect(await loadConfig("examples/ram-audit.yaml", readRemote)).toMatchObject({ timeZone: "Asia/Shanghai" });
  expect(await loadConfig(undefined, readRemote)).toBe(defaultConfig);
  await expect(loadConfig("absent.yaml", readRemote)).rejects.toThrow("absent.yaml: no such file or folder");
});

test.each([
  ["7", 7],
  ["７", 7],
  ["off", undefined],
  ["false", undefined],
])("heartbeatDays: %s", (text, days) => expect(parse(`heartbeatDays: ${text}`).heartbeatDays).toBe(days));

test.each(["0", "1.5", "weekly", "true"])("heartbeatDays: %s is refused", (text) => {
  expect(() => parse(`heartbeatDays: ${text}`)).toThrow("expected a whole number of days");
});
