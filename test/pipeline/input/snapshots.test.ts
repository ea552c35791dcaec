import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findSnapshots, readSnapshots } from "../../../pipeline/input/snapshots.js";
import { FakeAccount } from "../../cloud/account.js";
import { cloudFor, connectTo } from "../../cloud/connect.js";
import { BUCKET } from "../../cloud/oss.js";
import { folderWith } from "./files.js";

const [DEV, PROD] = ["1000000000000001", "1000000000000002"];
const runOf = (day) => `202612${day}T180000Z`;
const snapshot = (accountId, day = 20) => ({
  schemaVersion: 1,
  accountId,
  collectedAt: `2026-12-${day}T18:00:00Z`,
  ...{ policies: [], attachments: [], users: [], groups: [], roles: [], gaps: [] },
});
const stored = (accountId, day = 20) => ({
  [`${accountId}/latest.json`]: { runId: runOf(day) },
  [`${accountId}/${runOf(day)}/snapshot.json`]: snapshot(accountId, day),
  [`${accountId}/${runOf(day)}/report.json`]: { schemaVersion: 1, findings: [] },
});
const summary = (read, failed = []) => ({
  "summary/latest.json": { runId: runOf(20) },
  [`summary/${runOf(20)}/report.json`]: {
    accounts: [...read, ...failed].map((accountId) => ({
      ...{ accountId, complete: true, gaps: 0, top: [] },
      report: read.includes(accountId) ? "report.html" : undefined,
    })),
  },
});
const NIGHT = { ...stored(DEV, 19), ...stored(DEV), ...stored(PROD), ...summary([PROD, DEV]) };

const onDisk = async (files) => ({ root: folderWith(files), connect: () => expect.unreachable() });

async function inBucket(files) {
  const cloud = await cloudFor(new FakeAccount());
  for (const [key, value] of Object.entries(files)) cloud.objects.set(`ram/${key}`, Buffer.from(JSON.stringify(value)));
  return { root: `oss://${BUCKET}/ram`, connect: () => connectTo(cloud), cloud };
}

async function read({ root, connect }, ...paths) {
  const warnings = [];
  const locations = paths.length > 0 ? paths.map((path) => `${root}/${path}`) : [root];
  const snapshots = await readSnapshots(locations, { connect, warn: (text) => warnings.push(text) });
  return { snapshots, warnings };
}

const badInput = (text) => ({ name: "InputError", message: expect.stringContaining(text) });

describe.each([
  ["a folder", onDisk],
  ["a bucket", inBucket],
])("a scan's output in %s", (_, place) => {
  test("gives each account's newest snapshot", async () => {
    expect(await read(await place(NIGHT))).toEqual({ snapshots: [snapshot(DEV), snapshot(PROD)], warnings: [] });
  });

  test.each([
    [DEV, 20],
    [`${DEV}/${runOf(19)}/`, 19],
    [`${DEV}/${runOf(19)}/snapshot.json`, 19],
  ])("%s is one account's", async (path, day) => {
    expect((await read(await place(NIGHT), path)).snapshots).toEqual([snapshot(DEV, day)]);
  });

  test("an account that failed is as it was last read", async () => {
    expect(await read(await place({ ...stored(DEV, 19), ...stored(PROD), ...summary([PROD], [DEV]) }))).toEqual({
      snapshots: [snapshot(DEV, 19), snapshot(PROD)],
      warnings: [`the latest scan did not read account ${DEV}, so its snapshot is from the earlier run ${runOf(19)}`],
    });
  });

  test("an account that was never read is named", async () => {
    expect(await read(await place({ ...stored(PROD), ...summary([PROD], [DEV]) }))).toEqual({
      snapshots: [snapshot(PROD)],
      warnings: [expect.stringContaining(`account ${DEV} counts as an outsider`)],
    });
  });

  test.each([
    [{ [`${DEV}/latest.json`]: { runId: runOf(21) } }, `${runOf(21)}/snapshot.json: the file is missing`],
    [{ [`${DEV}/latest.json`]: { runId: null } }, `account ${DEV} has no snapshot here`],
    [{ [`${DEV}/latest.json`]: { runId: "../x" } }, `${DEV}/latest.json: the file is damaged`],
    [{ [`${DEV}/${runOf(20)}/snapshot.json`]: snapshot(PROD) }, `a snapshot of ${PROD}, not of ${DEV}`],
    [{ "summary/latest.json": { runId: runOf(21) } }, `${runOf(21)}/report.json: the file is missing`],
    [summary([DEV, PROD, "1000000000000003"]), "account 1000000000000003 has no snapshot here"],
  ])("fault %#", async (damage, message) => {
    await expect(read(await place({ ...NIGHT, ...damage }))).rejects.toMatchObject(badInput(message));
  });

  test("the folder of summaries is not it", async () => {
    await expect(read(await place(NIGHT), "summary")).rejects.toMatchObject(badInput("name the folder that this"));
  });
});

test("a bucket is only read, and without a summary the account must be named", async () => {
  const bucket = await inBucket(stored(DEV));
  await expect(read(bucket)).rejects.toMatchObject(badInput("oss://BUCKET/PREFIX/ACCOUNT_ID"));
  expect(bucket.cloud.callsTo("PutObject")).toEqual([]);
});

test("a folder needs no summary", async () => {
  const { snapshots } = await read(await onDisk({ ...stored(DEV), ...stored(PROD) }));
  expect(snapshots).toEqual([snapshot(DEV), snapshot(PROD)]);
});

test("a folder of snapshots gives the newer of an account's two", async () => {
  const files = { "a.json": snapshot(DEV), "b.json": snapshot(DEV, 19), "c.JSON": snapshot(PROD), "notes.txt": "" };
  expect(await read(await onDisk(files))).toEqual({
    snapshots: [snapshot(DEV), snapshot(PROD)],
    warnings: [expect.stringMatching(/is given twice, so .*a\.json replaces .*b\.json$/)],
  });
});

test("the last of two flags for one account wins, even when it is older", async () => {
  const folder = await onDisk({ "a.json": snapshot(DEV), "b.json": snapshot(DEV, 19) });
  const { snapshots, warnings } = await read(folder, "a.json", "b.json");
  expect([snapshots, warnings.length]).toEqual([[snapshot(DEV, 19)], 1]);
});

test.each([
  [{}, "the folder holds no snapshot"],
  [{ "a.json": snapshot(DEV), "package.json": {} }, "package.json: this is no snapshot"],
  [{ ...stored(DEV), [`${PROD}/${runOf(20)}/working.txt`]: "" }, `account ${PROD} has no snapshot here`],
])("a folder's fault %#", async (files, message) => {
  await expect(read(await onDisk(files))).rejects.toMatchObject(badInput(message));
});

test("a source holds no snapshot until it is read", async () => {
  const { root, connect } = await onDisk({ "a.json": snapshot(DEV), "b.json": snapshot(PROD) });
  const [first] = await findSnapshots([root], { connect, warn: expect.unreachable });
  writeFileSync(join(root, "a.json"), JSON.stringify(snapshot(DEV, 21)));
  expect(await first.read()).toEqual(snapshot(DEV, 21));
});
