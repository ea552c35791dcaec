// Directories of several sizes: judging the ways between the accounts, the whole scan, and one question about all of them.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { judgeCompany } from "../../shared/index.js";
import { measure } from "./scan-process.js";
import { syntheticCompany } from "./synthetic-company.js";

const FOLDER = "out/bench/company";
const SMALL = 0.03;
const DIRECTORIES = {
  "20 accounts, in teams of 4": { accounts: 20, team: 4, scale: SMALL },
  "200 accounts, in teams of 4": { accounts: 200, team: 4, scale: SMALL },
  "3 accounts at the quotas": { accounts: 3, team: 3, scale: 1 },
  "200 accounts, in one chain": { accounts: 200, team: 200, scale: SMALL },
};

for (const [name, shape] of Object.entries(DIRECTORIES)) {
  const snapshots = syntheticCompany(shape);
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(`${FOLDER}/in`, { recursive: true });
  for (const each of snapshots) writeFileSync(`${FOLDER}/in/${each.accountId}.json`, JSON.stringify(each));

  const start = performance.now();
  const { findings } = judgeCompany(snapshots, { time: snapshots[0].collectedAt });
  const joining = (performance.now() - start) / 1000;
  const scan = measure(["scan", "--snapshot", `${FOLDER}/in`, "--out", `${FOLDER}/out`]);
  const asking = measure([
    "who-can",
    "--snapshot",
    `${FOLDER}/in`,
    "--action",
    "oss:GetObject",
    "--resource",
    `oss://data-${shape.accounts - 1}`,
  ]);
  const row = {
    findings: findings.length,
    "joining, s": joining.toFixed(1),
    "scan, s": scan.seconds.toFixed(1),
    "scan, MB": scan.megabytes.toFixed(0),
    "who-can, s": asking.seconds.toFixed(1),
    "who-can, MB": asking.megabytes.toFixed(0),
  };
  console.table({ [name]: row });
}
