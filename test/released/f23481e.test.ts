// stored-f23481e/ holds two nights of a directory as the command of commit f23481e stored them, without the pages and the
// CSV, which no run reads. Never write them again with a later version.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { summarySchema } from "../../shared/formats/summary.js";
import { reportSchema, snapshotSchema } from "../../shared/index.js";
import { deploy } from "../cloud/deployment.js";
import { runNode, scratchFolder } from "../cloud/process.js";
import { night } from "../cloud/runtime.js";
import { company, MEMBER_ID } from "./company.js";
import { keysOf, missing } from "./keys.js";

const STORED = resolve("test/released/stored-f23481e");
const FILES = readdirSync(STORED, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".json"));
const read = (...path: string[]) => JSON.parse(readFileSync(join(STORED, ...path), "utf8"));
const { runId: LAST_RUN } = read("summary/latest.json");
const [FIRST_RUN = ""] = readdirSync(join(STORED, "summary")).sort();
const lasting = ({ id, rule, subject, firstSeen, waiver }) => ({ id, rule, subject, firstSeen, waiver });

test.each(FILES.filter((file) => !file.endsWith("latest.json")))("%s opens whole", (file) => {
  const schema = file.startsWith("summary")
    ? summarySchema
    : file.endsWith("report.json")
      ? reportSchema
      : snapshotSchema;
  expect(schema.parse(read(file))).toMatchObject(read(file));
});

test("the next night of the unchanged directory goes on from the stored one, and raises no alarm", async () => {
  const { cloud } = await company();
  const audit = deploy(cloud, { config: {} });
  Object.assign(audit.env, cloud.sourceEndpoints);
  for (const file of FILES) cloud.objects.set(`reports/${file}`, readFileSync(join(STORED, file)));
  cloud.objects.set("ram-audit.yaml", readFileSync(join(STORED, "ram-audit.yaml")));
  const { runId, complete } = await audit.scan(night(26));

  const [before, report] = [read(MEMBER_ID, LAST_RUN, "report.json"), audit.report(runId, MEMBER_ID)];
  expect([complete, report.run.previous.runId, report.run.previous.detail]).toEqual([true, LAST_RUN, undefined]);
  expect(report).toMatchObject({ counts: { new: 0, worse: 0 }, fixed: [], changes: [], news: [] });
  expect(report.findings.map(lasting)).toEqual(expect.arrayContaining(before.findings.map(lasting)));
  expect(report.history.map((each) => each.runId)).toEqual([FIRST_RUN, LAST_RUN]);
  // The stored policies and usage are still fresh.
  expect(["GetPolicy", "GenerateServiceLastAccessedDetails"].flatMap(cloud.callsTo)).toEqual([]);
  expect(missing(keysOf(read(MEMBER_ID, LAST_RUN, "snapshot.json")), keysOf(audit.snapshot(runId, MEMBER_ID)))).toEqual(
    [],
  );
  expect(
    missing(keysOf(read("summary", LAST_RUN, "report.json")), keysOf(audit.summary(runId))).filter(
      (key) => !/\.(top|news)\./.test(key),
    ),
  ).toEqual([]);
});

test("the second stored night, judged again after the first, has every key that it had", async () => {
  const out = scratchFolder();
  cpSync(join(STORED, MEMBER_ID, FIRST_RUN), join(out, MEMBER_ID, FIRST_RUN), { recursive: true });
  writeFileSync(join(out, MEMBER_ID, "latest.json"), JSON.stringify({ runId: FIRST_RUN }));
  const args = [
    "--snapshot",
    join(STORED, MEMBER_ID, LAST_RUN, "snapshot.json"),
    "--config",
    join(STORED, "ram-audit.yaml"),
  ];
  const { stdout } = await runNode(
    [resolve("dist/cli/main.js"), "scan", ...args, "--out", out, "--format", "json"],
    {},
  );
  expect(missing(keysOf(read(MEMBER_ID, LAST_RUN, "report.json")), keysOf(JSON.parse(stdout)))).toEqual([]);
});
