import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { pageData } from "../../../reports/html/page-data.js";
import { snapshotOf } from "../../../shared/analyzer/from-report.js";
import { analyze, snapshotSchema } from "../../../shared/index.js";
import { createWhatCan } from "../../../shared/questions/what-can.js";
import { TIME } from "../fixtures.js";

test.each([
  ["as it is", () => {}],
  [
    "with a bucket that names a user, and what could not be read",
    (snapshot) => {
      const Statement = [{ Effect: "Allow", Principal: [snapshot.users[0].id], Action: "oss:*", Resource: "*" }];
      snapshot.buckets[0].policy = JSON.stringify({ Version: "1", Statement });
      snapshot.groups[0].members = null;
      snapshot.policies[3].document = null;
      snapshot.roles[2].trustPolicy = null;
    },
  ],
  [
    "as the management account",
    (snapshot) => Object.assign(snapshot.directory, { managementAccountId: snapshot.accountId }),
  ],
  ["with no other source", (snapshot) => Object.assign(snapshot, { buckets: undefined, directory: undefined })],
])("the page answers what-can as the command does, for everyone in the sample %s", (_, change) => {
  const snapshot = snapshotSchema.parse(JSON.parse(readFileSync("examples/snapshot.json", "utf8")));
  change(snapshot);
  const report = analyze(snapshot, { runId: "1", time: TIME });
  const answers = (from) => {
    const ask = createWhatCan(from);
    return report.identities.map(({ name }) => ask(name)).map((answer) => ({ ...answer, gaps: answer.gaps.length }));
  };
  expect(answers(snapshotOf(JSON.parse(JSON.stringify(pageData(report)))))).toEqual(answers(snapshot));
});
