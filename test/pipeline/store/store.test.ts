import { existsSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { readObject } from "../../../pipeline/store/bucket.js";
import { openStore } from "../../../pipeline/store/open-store.js";
import { jsonFile } from "../../../pipeline/store/run-folder.js";
import { withSpool } from "../../../pipeline/store/spool.js";
import { FakeAccount } from "../../cloud/account.js";
import { cloudFor, connectTo, PATIENT } from "../../cloud/connect.js";
import { BUCKET } from "../../cloud/oss.js";
import { scratchFolder } from "../../cloud/process.js";
import { CREDENTIALS } from "../../cloud/server.js";

async function opened(place: string, credentials = CREDENTIALS) {
  const cloud = await cloudFor(new FakeAccount());
  return { cloud, store: openStore(place, connectTo(cloud, PATIENT, credentials)) };
}

describe.each([
  ["a folder", scratchFolder],
  ["a bucket", () => `oss://${BUCKET}/审计 (ram)+1`],
])("%s", (_, place) => {
  test("gives back what was written, and nothing for what was not", async () => {
    const { store } = await opened(place());
    await store.write("1/a.json", "first");
    await store.write("1/a.json", "第二");
    expect(String(await store.read("1/a.json"))).toBe("第二");
    expect(await store.read("1/b.json")).toBeUndefined();
  });

  test("takes a file that was put together on disk, of which nothing is left", async () => {
    const { cloud, store } = await opened(place());
    cloud.faults.add({ kind: "empty-200", on: "PutObject", times: 1 });
    const { path } = await withSpool(async (spool) => {
      const [second, first] = [await spool.add("第二\n"), await spool.add("first\n")];
      const file = await spool.join([first, second]);
      await store.write("a.csv", file);
      return file;
    });
    expect([String(await store.read("a.csv")), existsSync(dirname(path))]).toEqual(["first\n第二\n", false]);
  });

  test("lets one of two writers create a file", async () => {
    const { store } = await opened(place());
    const created = await Promise.all(["one", "two"].map((text) => store.create("a.json", text)));
    expect(created.toSorted()).toEqual([false, true]);
    expect(String(await store.read("a.json"))).toBe(created[0] ? "one" : "two");
  });
});

test("a folder keeps no draft of a write that failed", async () => {
  const root = scratchFolder();
  const { store } = await opened(root);
  await store.write("taken/a.json", "text");
  await expect(store.write("taken", "text")).rejects.toThrow();
  expect(readdirSync(root)).toEqual(["taken"]);
});

test("a file created by an attempt whose reply was lost counts as created", async () => {
  const { cloud, store } = await opened(`oss://${BUCKET}`);
  cloud.faults.add({ kind: "lost-reply", times: 1 });
  expect(await store.create("a.json", "text")).toBe(true);
});

test.each(["", "{}\n", '{"RequestId": "1-A"}'])("a passing 200 of %j is not taken for the file", async (body) => {
  const { cloud, store } = await opened(`oss://${BUCKET}`);
  await store.write("a.json", "text");
  cloud.faults.add({ kind: () => ({ status: 200, body }), times: 1 });
  expect(String(await store.read("a.json"))).toBe("text");
});

test.each([`oss://${BUCKET}/a/b`, `oss://${BUCKET}//a//b/`])("%s is the prefix a/b/", async (place) => {
  const { cloud, store } = await opened(place);
  await store.write("c.json", "text");
  expect([...cloud.objects.keys()]).toEqual(["a/b/c.json"]);
});

test("a missing bucket and a wrong signature are errors, not missing files", async () => {
  await expect((await opened("oss://other-bucket")).store.read("a.json")).rejects.toThrow("NoSuchBucket");
  const { store } = await opened(`oss://${BUCKET}`, { ...CREDENTIALS, accessKeySecret: "wrong" });
  await expect(store.read("a.json")).rejects.toThrow("SignatureDoesNotMatch");
});

test.each(["oss://", "oss://Bad_Name/x", "oss://bucket/../x", "s3://bucket", "oss:/bucket", ""])(
  "%j is bad input",
  async (place) => {
    await expect(opened(place)).rejects.toMatchObject({ name: "InputError" });
  },
);

test("a missing object is bad input that names it", async () => {
  const connection = connectTo(await cloudFor(new FakeAccount()));
  await expect(readObject(`oss://${BUCKET}/a.yaml`, connection)).rejects.toThrow(
    `oss://${BUCKET}/a.yaml: no such object`,
  );
});

test("JSON is indented unless it is large", () => {
  expect([...jsonFile([1])].join("")).toBe("[\n  1\n]\n");
  expect([...jsonFile(Array(600_000).fill(1))].join("").split("\n")).toHaveLength(2);
});
