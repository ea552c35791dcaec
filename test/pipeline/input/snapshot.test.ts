import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { InputError } from "../../../pipeline/input/input-error.js";
import { parseSnapshot } from "../../../pipeline/input/snapshot.js";
import { parsePolicy } from "../../../shared/policy/source/parse.js";
import { ENCODINGS } from "./files.js";

const SNAPSHOT = {
  schemaVersion: 1,
  accountId: "9007199254740993",
  collectedAt: "2026-12-20T18:00:00Z",
  policies: [{ name: "ops", type: "Custom", description: "运维", document: null }],
  attachments: [],
  users: [{ name: "ops-lead" }],
  groups: [],
  roles: [],
  gaps: [],
};
const TEXT = JSON.stringify(SNAPSHOT, null, 2);
const changed = (fields) => JSON.stringify({ ...SNAPSHOT, ...fields });
const parse = (text) => parseSnapshot(Buffer.from(text), "s.json");

test.each(ENCODINGS)("saved as %s", (_, save) => expect(parse(save(TEXT))).toEqual(SNAPSHOT));

test("an edited file may have comments and an unquoted account id", () => {
  expect(parse(TEXT.replace('"9007199254740993",', "9007199254740993, // ours"))).toEqual(SNAPSHOT);
});

test.each([
  [TEXT.replace('"Custom",', '"Custom"'), 's.json:9:7: a comma is missing before "description"'],
  [TEXT.slice(0, -1), "cut short"],
  ["null", "s.json: this is no snapshot"],
  ['{"Version": "1", "Statement": []}', "s.json: this is no snapshot"],
  ['{"schemaVersion": 1, "findings": []}', "this is a report"],
  [changed({ schemaVersion: 2 }), "schemaVersion 2 is newer than 1, which this version reads: upgrade ram-audit"],
  [changed({ collectedAt: "2026-12-20 18:00" }), "collectedAt: expected a time such as 2026-12-20T18:00:00Z"],
  [changed({ roles: undefined }), "s.json: roles: is missing"],
  [changed({ attachments: [{ policy: "ops", policyType: "Custom", principal: "ops" }] }), "attachments[0].principal"],
  [changed({ users: Array(50).fill({}) }), /users\[9\]\.name: is missing\nand 40 more$/],
  [changed({ users: [{ name: "a" }, { name: "a" }] }), 's.json: users[1]: "a" is listed twice'],
  [Buffer.from([0x50, 0x4b, 3, 4, 0xff, 0xff]), "not text in UTF-8, UTF-16 or GBK"],
])("fault %#", (text, message) => {
  expect(() => parse(text)).toThrow(InputError);
  expect(() => parse(text)).toThrow(message);
});

test("the sample account is sound", () => {
  const { policies, roles, attachments, users, groups } = parse(readFileSync("examples/snapshot.json"));
  const documents = [...policies.map(({ document }) => document), ...roles.map(({ trustPolicy }) => trustPolicy)];
  expect(documents.flatMap((text) => parsePolicy(text).problems)).toEqual([]);
  const names = Object.entries({ user: users, group: groups, role: roles }).flatMap(([kind, list]) =>
    list.map(({ name }) => `${kind}/${name}`),
  );
  expect(names).toEqual(expect.arrayContaining(attachments.map(({ principal }) => principal)));
});
