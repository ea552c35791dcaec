import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { RULE_IDS } from "../../shared/formats/rule-ids.js";
import { folderWith } from "../pipeline/input/files.js";
import { usageOf } from "../shared/account/usage-data.js";
import { snapshotOf } from "../shared/accounts.js";
import { allow, deny, documentOf, fromIp, OFFICE, oss, ram, trusting, wholeBucket, withoutMfa } from "../statements.js";

const BUCKET = "acs:oss:cn-hangzhou:1000000000000001:photos";
const account = {
  policies: {
    photos: [allow("oss:*", wholeBucket("photos"))],
    mfa: [deny("oss:Delete*", "*", withoutMfa)],
    never: [deny("oss:Delete*")],
  },
  groups: { dev: ["alice", "bob"] },
  held: { "group/dev": ["photos", "mfa"], "user/bob": ["never"], "user/carol": ["photos@rg-1"] },
};
const FILES = {
  "office.json": documentOf(allow("oss:GetObject", oss("photos/*"), fromIp(OFFICE))),
  "open.json": documentOf(allow("oss:GetObject", oss("photos/*"))),
  "odd.json": documentOf(allow("oss:GetObject", oss("photos/*"), { "Fr\u001b[2Job": { k: "v" } })),
  "guard.json": documentOf(deny("oss:DeleteBucket")),
  "weaker.json": documentOf(deny("oss:DeleteBucket", oss("photos"))),
  "merged.json": documentOf(allow("oss:GetObject", wholeBucket("photos"))),
  "chain.json": JSON.stringify({
    ...snapshotOf({
      policies: { ...account.policies, enter: [allow("sts:AssumeRole", ram("role/worker"), fromIp(OFFICE))] },
      groups: account.groups,
      roles: { worker: [trusting({ RAM: [ram("root"), ram("root", "77")] })] },
      held: { "group/dev": ["photos", "mfa"], "role/worker": ["photos"], "user/kim": ["enter"] },
    }),
    usage: [usageOf("role/worker", { oss: null })],
  }),
  "snapshot.json": JSON.stringify(snapshotOf(account)),
  "partial.json": JSON.stringify(snapshotOf({ ...account, policies: { ...account.policies, never: null } })),
};

function ramAudit(line) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [resolve("dist/cli/main.js"), ...line.split(" ")], {
    cwd: folderWith(FILES),
    env: { ...process.env, NO_COLOR: "1" },
    encoding: "utf8",
  });
  return { status, stdout, stderr, json: line.endsWith("--format json") ? JSON.parse(stdout) : undefined };
}

describe("simulate", () => {
  const read = `simulate --action oss:GetObject --resource ${BUCKET}/a --policy`;

  test("names the deciding statement and its line", () => {
    expect(ramAudit(`${read} office.json --context acs:SourceIp=203.0.113.7 --format json`)).toMatchObject({
      status: 0,
      json: { decision: "allow", statements: [{ policy: "office.json", statement: 0, line: 4 }] },
    });
  });

  test("names the element that a near miss failed on", () => {
    expect(ramAudit(`${read} office.json --context acs:SourceIp=192.0.2.1`).stdout).toBe(
      'implicit-deny: no Allow applies\n  near miss: office.json:10:11  Allow, statement 0: this condition fails: IpAddress acs:SourceIp "203.0.113.0/24"\n',
    );
  });

  test("names the keys to supply, and what no key can settle", () => {
    expect(ramAudit(`${read} office.json --format json`).json).toMatchObject({
      decision: "depends",
      missingKeys: ["acs:SourceIp"],
    });
    expect(ramAudit(`${read} odd.json`).stdout).toContain("not understood: Fr\\u001b[2Job");
  });

  test.each([
    ["user/alice --context acs:MFAPresent=true", "allow"],
    ["user/bob --context acs:MFAPresent=true", "explicit-deny"],
    ["user/carol", "depends"],
    ["user/carol --resource-group rg-1", "allow"],
  ])("from a snapshot, %s is %s", (who, decision) => {
    const line = `simulate --snapshot snapshot.json --action oss:DeleteBucket --resource ${BUCKET} --principal ${who} --format json`;
    expect(ramAudit(line).json.decision).toBe(decision);
  });

  test("says that the session policy refused, and which request to ask", () => {
    const line = `simulate --policy open.json --session-policy guard.json --action oss:GetObject --resource ${BUCKET}`;
    expect(ramAudit(`${line}/a`).stdout).toMatch(/^implicit-deny: .* the session policy does not allow it/);
    expect(ramAudit(line).stdout).toContain(`Ask --action oss:GetObject --resource ${BUCKET}/KEY`);
  });

  test("is incomplete only for a caller whose policies were not all read", () => {
    const line = `simulate --snapshot partial.json --action oss:DeleteBucket --resource ${BUCKET} --principal`;
    expect([ramAudit(`${line} user/bob`).status, ramAudit(`${line} user/alice`).status]).toEqual([3, 0]);
  });

  test.each([
    [`${read} office.json --context acs:SourceIp=office`, 'cannot read "office"'],
    [`${read} office.json --context acs:SourceIp`, "KEY=VALUE"],
    ["simulate --policy open.json --action oss:* --resource x", "without wildcards"],
    ["simulate --action oss:GetObject --resource x", "give either --policy"],
    [
      "simulate --snapshot snapshot.json --principal alice --action oss:GetObject --resource x",
      "did you mean user/alice?",
    ],
  ])("%s is refused", (line, cause) =>
    expect(ramAudit(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) }),
  );
});

describe("who-can", () => {
  test("lists who can, through what and under which conditions", () => {
    const { principals } = ramAudit("who-can --snapshot snapshot.json --action oss:DeleteBucket --format json").json;
    expect(principals).toMatchObject([
      { name: "group/dev" },
      {
        name: "user/alice",
        via: [
          {
            policy: "photos",
            group: "group/dev",
            unless: [{ policy: "mfa", conditions: ['Bool acs:MFAPresent "false"'] }],
          },
        ],
      },
      { name: "user/carol", via: [{ resourceGroup: "rg-1", unless: [] }] },
    ]);
  });

  test("leads with the answer, folds members under their group, and gives each path a line", () => {
    const { stdout } = ramAudit("who-can --snapshot chain.json --action oss:Delete* --resource oss://photos");
    expect(stdout.replace(/(?<=snapshot is ).*(?= old)/, "AGE")).toBe(
      `4 identities can take oss:Delete* on oss://photos. 1 other can get the right. It is open to 1 outsider.

From outside the account
  acs:ram::77:root
    assume role/worker, trusted by role/worker:4

With the right themselves
  group/dev
    photos:4: oss:* on acs:oss:*:*:photos, acs:oss:*:*:photos/*
      denied by mfa:4: oss:Delete* on *; when Bool acs:MFAPresent "false"
    members: user/alice, user/bob
  role/worker
    photos:4: oss:* on acs:oss:*:*:photos, acs:oss:*:*:photos/*

Through another identity, or by granting it to themselves
  user/kim: assume role/worker (sts:AssumeRole), if IpAddress acs:SourceIp "203.0.113.0/24"

The snapshot is AGE old (2026-12-21 18:00 UTC).
The snapshot does not hold: bucket policies and ACLs; object ACLs, access points and signed URLs; control policies, which could only take access away.
The account's root user needs no policy.
`,
    );
  });

  test.each([
    [
      "snapshot.json --action oss:DeleteBucket",
      0,
      /^Nobody can take oss:DeleteBucket on oss:\/\/other\..*bucket policies/s,
    ],
    ["snapshot.json --action oss:DeleteBucket --lang zh", 0, /^没有身份可以.*Bucket 授权策略/s],
    ["partial.json --action oss:DeleteBucket", 3, /^It is not known.*policy\/never/s],
    ["snapshot.json --action oss:HeadObject", 0, /^No policy lets.*see the warning/],
    ["snapshot.json --action ecs:StopInstance", 2, /^$/],
  ])("finding no one in %s", (line, status, text) =>
    expect(ramAudit(`who-can --resource oss://other --snapshot ${line}`)).toMatchObject({
      status,
      stdout: expect.stringMatching(text),
    }),
  );
});

test.each([
  ["en", /^user\/kim is no administrator.*sts: permissions.*What role\/worker adds: assume.*oss: permissions, data/s],
  ["zh", /^user\/kim 不是管理员.*sts: 权限管理.*role\/worker 带来的额外权限.*oss: 权限管理, 读取数据/s],
])("what-can goes on to what others add, in %s", (language, text) =>
  expect(ramAudit(`what-can --snapshot chain.json --principal user/kim --lang ${language}`).stdout).toMatch(text),
);

describe("tighten", () => {
  test("prints only the document on standard output", () => {
    const { status, stdout, stderr } = ramAudit("tighten --snapshot chain.json photos --principal role/worker");
    expect([status, JSON.parse(stdout).Statement[0].Action]).toEqual([0, expect.arrayContaining(["oss:PutObject"])]);
    expect(stderr).toMatch(/removed.*oss:DeleteBucket.*kept.*oss:DeleteObject.*2 other holders/s);
  });

  test("prints nothing, and says whose usage is unknown", () => {
    expect(ramAudit("tighten --snapshot chain.json photos")).toMatchObject({
      status: 3,
      stdout: "",
      stderr: expect.stringContaining("user/alice: the snapshot has no usage data"),
    });
  });
});

describe("compare", () => {
  test.each([
    ["office.json open.json", "wider", 1],
    ["open.json office.json", "narrower", 0],
    ["open.json open.json", "same", 0],
    ["office.json odd.json", "undecided", 3],
    ["guard.json weaker.json --strict", "same", 1],
    ["weaker.json guard.json --strict", "same", 0],
  ])("%s is %s", (files, verdict, status) =>
    expect(ramAudit(`compare ${files} --format json`)).toMatchObject({ status, json: { verdict } }),
  );

  test("says when only requests that cannot exist differ", () => {
    expect(ramAudit("compare open.json merged.json").stdout).toMatch(/^wider.*\nOnly requests that cannot exist/);
  });

  test("warns of a weakened guard, which grants nothing by itself", () => {
    expect(ramAudit("compare guard.json weaker.json")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("no longer denied"),
    });
  });
});

test("rules lists, explains and suggests", () => {
  expect(ramAudit("rules --format json").json.rules.map(({ id }) => id)).toEqual(RULE_IDS);
  expect(ramAudit("rules full-control --lang zh").stdout).toMatch(/完全控制.*1\.15.*修改前.*"oss:\*".*修改后/s);
  expect(ramAudit("rules ful-control")).toMatchObject({ status: 2, stderr: expect.stringContaining("full-control") });
});
