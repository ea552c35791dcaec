import { symlinkSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { readPolicyFile, readPolicyFiles } from "../../../cli/input/policy-files.js";
import { InputError } from "../../../pipeline/input/input-error.js";
import { parsePolicy } from "../../../shared/policy/source/parse.js";
import { ENCODINGS, folderWith } from "../../pipeline/input/files.js";

const POLICY = JSON.stringify(
  { Version: "1", Statement: [{ Effect: "Allow", Resource: ["运维", "*"], Action: "*" }] },
  null,
  2,
);
const BROKEN = POLICY.replace('"1",', '"1"');
const names = ({ files }, folder) => files.map(({ name }) => name.replace(folder, ""));

test.each(ENCODINGS)("saved as %s, a policy is the same down to its columns", async (_, save) => {
  expect(await readPolicyFile(`${folderWith({ "p.json": save(POLICY) })}/p.json`)).toEqual(parsePolicy(POLICY));
});

test("one file that cannot be read is an input error at its place", async () => {
  const reading = readPolicyFile(`${folderWith({ "p.json": BROKEN })}/p.json`);
  await expect(reading).rejects.toThrow(InputError);
  await expect(reading).rejects.toThrow('p.json:3:3: a comma is missing before "Statement"');
});

test("a folder is searched in order; other JSON is counted and a broken file is a gap", async () => {
  const folder = folderWith({
    "z.JSON": POLICY,
    ".team/a.json": POLICY,
    "broken.json": BROKEN,
    "package.json": { name: "app", version: "1.0.0" },
    "package-lock.json": { packages: "x".repeat(3e6) },
    "node_modules/x/p.json": POLICY,
    "README.md": "# Policies",
  });
  const found = await readPolicyFiles([`${folder}/`]);
  expect(names(found, folder)).toEqual(["/.team/a.json", "/z.JSON"]);
  expect(found).toMatchObject({
    skippedFiles: 2,
    gaps: [{ kind: "file", subject: `policy/${folder}/broken.json`, cause: "unparsable", line: 3, column: 3 }],
  });
});

test("a named file is read whatever its extension, and is never skipped", async () => {
  const folder = folderWith({ "p.txt": POLICY, "package.json": {} });
  const found = await readPolicyFiles([folder, `${folder}/p.txt`, `${folder}/package.json`]);
  expect(names(found, folder)).toEqual(["/p.txt"]);
  expect(found).toMatchObject({ skippedFiles: 0, gaps: [{ message: expect.stringContaining("no policy") }] });
});

test("links are followed once, and one that leads nowhere is a gap", async () => {
  const folder = folderWith({ "a.json": POLICY });
  symlinkSync(folder, `${folder}/loop`);
  symlinkSync("a.json", `${folder}/b.json`);
  symlinkSync("gone", `${folder}/c.json`);
  const found = await readPolicyFiles([folder]);
  expect(names(found, folder)).toEqual(["/a.json"]);
  expect(found.gaps).toMatchObject([{ cause: "other", message: `${folder}/c.json: no such file or folder` }]);
});

test("a huge file is refused by its size", async () => {
  const path = `${folderWith({ "p.json": POLICY })}/p.json`;
  truncateSync(path, 2 ** 32);
  await expect(readPolicyFile(path)).rejects.toThrow("larger than the limit of 16 MiB");
});

test.each([
  [{}, "", "no policy found"],
  [{ "package.json": {} }, "", "skipped: 1"],
  [{ "p.json": BROKEN }, "", "p.json:3:3"],
  [{ "p.json": POLICY }, "/absent", "absent: no such file or folder"],
])("with %j%s there is nothing to check", async (files, path, message) => {
  const folder = folderWith(files);
  const reading = readPolicyFiles([folder, folder + path]);
  await expect(reading).rejects.toThrow(InputError);
  await expect(reading).rejects.toThrow(message);
});
