// What the deployment page tells people to paste.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createEvaluator } from "../../shared/policy/evaluator.js";
import { parsePolicy } from "../../shared/policy/source/parse.js";
import { ACCOUNT_ID, smallAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { BUCKET } from "../cloud/oss.js";
import { night } from "../cloud/runtime.js";
import { allows, functionRole, policyOf } from "./roles.js";
import { runS } from "./serverless-devs.js";

/** Log Service's full-text index: `.` and `-` split no words, and case is ignored. */
const wordsOf = (line: string) => new Set(line.toLowerCase().split(/[\s,'";=()[\]{}?@&<>/:]+/));

describe.each(["docs/deploying.md", "docs/deploying.zh.md"])("%s", (path) => {
  const page = readFileSync(path, "utf8");

  test("the alert needs no field index, and counts complete runs alone", async () => {
    const [search = "", analysis] = /```sql\n(.*)\n```/.exec(page)?.[1]?.split(" | ") ?? [];
    expect(analysis).toBe("SELECT count(*) AS runs");
    const terms = [...`and ${search}`.matchAll(/(and|not) (\S+)/g)];
    const matches = (line: string) =>
      terms.every(([, sign, word = ""]) => wordsOf(line).has(word) === (sign === "and"));

    const cloud = await cloudFor(smallAccount());
    const audit = deploy(cloud, { config: { accounts: "directory" } });
    await audit.scan(night(1));
    cloud.faults.add({ kind: "deny", on: "ListRoles" });
    await audit.scan(night(2));
    cloud.faults.add({ kind: "deny", on: "PutObject" });
    await expect(audit.scan(night(3))).rejects.toThrow();
    expect(audit.logs).toHaveLength(6);
    expect(audit.logs.filter(matches).map((line) => JSON.parse(line))).toMatchObject([
      { event: "ram-audit.run", outcome: "complete" },
    ]);
  });

  test("the steps, in their order, end with a healthy function and the report where they fetch it", async () => {
    const steps = page.replaceAll("ACCOUNT_ID", ACCOUNT_ID);
    const places = [
      "```ini",
      "s deploy -y -t",
      "ossutil cp ram-audit.yaml",
      "s deploy -y\n",
      "s invoke -e",
      "ossutil cp oss:",
    ];
    const order = places.map((text) => steps.indexOf(text));
    expect([order.includes(-1), order]).toEqual([false, order.toSorted((a, b) => a - b)]);

    const found = (pattern: RegExp) => pattern.exec(steps)?.[1] ?? "";
    const { stdout } = await runS(["preview", "-o", "json"], {}, found(/```ini\n(.*?)```/s));
    const variables = JSON.parse(stdout).resources.scan.props.environmentVariables;
    expect(variables.RAM_AUDIT_DINGTALK_URL).toContain("access_token=TOKEN");

    // The stand-in has one bucket, and its robot takes the place of DingTalk's.
    const inStandIn = (url: string) => url.replace(`ram-audit-${ACCOUNT_ID}`, BUCKET);
    const keyOf = (url: string) => inStandIn(url).replace(`oss://${BUCKET}/`, "");
    const cloud = await cloudFor(smallAccount(), { allows });
    const audit = deploy(cloud);
    for (const name of ["RAM_AUDIT_OUT", "RAM_AUDIT_CONFIG"]) audit.env[name] = inStandIn(variables[name]);
    const config = found(/printf '(.*)'/).replaceAll("\\n", "\n");
    cloud.objects.set(keyOf(found(/ossutil cp ram-audit.yaml (\S+)/)), Buffer.from(config));

    const { checks } = await audit.scan(found(/s invoke -e '(.*)'/));
    expect([checks.filter(({ state }) => state === "failed"), cloud.messages.length]).toEqual([[], 1]);
    await audit.scan();
    expect(cloud.objects.has(keyOf(found(/ossutil cp (oss:\S+)/)))).toBe(true);
  });

  test("every action of the roles is listed", () => {
    const granted = policyOf(functionRole()).statements.flatMap(({ actions }) =>
      actions.patterns.map(({ text }) => text),
    );
    expect(granted.filter((action) => !page.includes(`${action.split(":")[1]}\``))).toEqual([]);
  });

  test("no deployment waits for an answer, which in a script would change nothing and still succeed", () => {
    const commands = page.match(/^ *(\w+=\S+ )?s (deploy|remove)\b[^#\n]*/gm) ?? [];
    expect(commands.length).toBeGreaterThan(3);
    expect(commands.filter((command) => !/ -y\b/.test(command))).toEqual([]);
  });
});

test.each([
  ["ram:CreateRole", `acs:ram::${ACCOUNT_ID}:role/${functionRole().RoleName}`, "allow"],
  ["ram:PassRole", `acs:ram::${ACCOUNT_ID}:role/${functionRole().RoleName}`, "allow"],
  ["oss:PutObject", `acs:oss:cn-hangzhou:${ACCOUNT_ID}:ram-audit-${ACCOUNT_ID}/ram-audit.yaml`, "allow"],
  ["fc:GetFunction", `acs:fc:cn-hangzhou:${ACCOUNT_ID}:functions/ram-audit`, "allow"],
  ["fc:UpdateFunction", `acs:fc:cn-hangzhou:${ACCOUNT_ID}:functions/billing`, "implicit-deny"],
  ["oss:GetObject", `acs:oss:cn-hangzhou:${ACCOUNT_ID}:photos/a.jpg`, "implicit-deny"],
])("the deployer's policy decides %s on %s: %s", (action, resource, decision) => {
  const policy = parsePolicy(readFileSync("deploy/deployer-policy.json", "utf8"));
  expect(createEvaluator([policy]).decide({ action, resource, context: {} })).toBe(decision);
});
