// `s deploy` itself, with a stand-in for its fc3 component.
import { expect, test } from "vitest";
import { ACCOUNT_ID, FakeAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { runS } from "./serverless-devs.js";

const ROBOT = { RAM_AUDIT_WECOM_URL: "https://chat.example/send?key=hush", RAM_AUDIT_FEISHU_URL: "none" };

async function deployOver(variables: object | undefined, dotEnv = "", isAllowed = true) {
  const cloud = await cloudFor(new FakeAccount(), { allows: () => isAllowed });
  cloud.keys.set("fake-key", { accessKeyId: "fake-key", accessKeySecret: "fake-secret", accountId: ACCOUNT_ID });
  if (variables) cloud.functionVariables.set("ram-audit", variables);
  const { failed, stdout, stderr } = await runS(["deploy", "-y"], { RAM_AUDIT_ENDPOINT_FC: cloud.url }, dotEnv);
  return { failed, deployed: stdout.match(/(?<=^deployed ).*/gm) ?? [], output: stdout + stderr };
}

test("a deployment that would drop a robot stops before it changes anything, and names only the variable", async () => {
  const { failed, deployed, output } = await deployOver(ROBOT);
  expect([failed, deployed]).toEqual([true, []]);
  expect(output).toContain("would drop RAM_AUDIT_WECOM_URL from ram-audit");
  expect(output).not.toContain("hush");
});

test.each([
  ["a first deployment", undefined, ""],
  ["one that keeps the robot", ROBOT, `RAM_AUDIT_WECOM_URL=${ROBOT.RAM_AUDIT_WECOM_URL}`],
  ["one that removes it on purpose", ROBOT, "RAM_AUDIT_WECOM_URL=none"],
])("%s goes ahead without a word", async (_, variables, dotEnv) => {
  const { failed, deployed, output } = await deployOver(variables, dotEnv);
  expect([failed, deployed, /drop/.test(output)]).toEqual([false, ["ram-audit-account", "ram-audit"], false]);
});

test("when the function cannot be read, it warns and goes ahead", async () => {
  expect(await deployOver(ROBOT, "", false)).toMatchObject({
    failed: false,
    output: expect.stringContaining("could not be read (AccessDenied)"),
  });
});
