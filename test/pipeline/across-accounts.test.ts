import { expect, test } from "vitest";
import { judgeAcrossAccounts } from "../../pipeline/fan-out/across-accounts.js";
import { withDefaults } from "../../shared/formats/settings.js";
import { judgeCompany } from "../../shared/index.js";
import { TIME } from "../shared/accounts.js";
import { DEV, from, intern, PROD, prod } from "../shared/company/accounts.js";

const snapshots = [intern, prod(from(DEV))];
const previous = judgeCompany(snapshots, { time: TIME });
const results = [DEV, PROD].map((accountId) => ({ accountId, report: "report.html" }));

function judge(missing, deadline) {
  const files = new Map(
    snapshots.map((each) => [`${each.accountId}/run/snapshot.json`, Buffer.from(JSON.stringify(each))]),
  );
  files.delete(`${missing}/run/snapshot.json`);
  const store = { read: async (key) => files.get(key) };
  return judgeAcrossAccounts(
    { store, run: { id: "run", time: TIME }, config: withDefaults(), deadline },
    results,
    previous,
  );
}

test.each([
  ["all is there", undefined, undefined, "unchanged", []],
  ["a snapshot is missing", DEV, undefined, "unread", [DEV]],
  ["the time is up", undefined, 0, "unread", [DEV, PROD]],
])("when %s", async (_, missing, deadline, status, withGaps) => {
  const { findings, gaps } = await judge(missing, deadline);
  expect([findings.map((each) => each.status), gaps.map(({ accountId }) => accountId)]).toEqual([[status], withGaps]);
});
