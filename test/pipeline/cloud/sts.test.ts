import { afterEach, expect, test, vi } from "vitest";
import { callerAccountId, roleSession } from "../../../pipeline/cloud/sts.js";
import { ACCOUNT_ID, FakeAccount, trusting } from "../../cloud/account.js";
import { cloudFor, connectTo, PATIENT } from "../../cloud/connect.js";
import { CREDENTIALS } from "../../cloud/server.js";

afterEach(() => void vi.useRealTimers());

test("a role is assumed once for many calls, and again before its credentials expire", async () => {
  const cloud = await cloudFor(new FakeAccount().role("reader", [trusting({ RAM: `acs:ram::${ACCOUNT_ID}:root` })]));
  const { credentials } = roleSession(connectTo(cloud), { accountId: ACCOUNT_ID, name: "Reader" });
  const [first, second] = await Promise.all([credentials(), credentials()]);
  expect(second).toBe(first);
  vi.setSystemTime(Date.now() + 50 * 60_000);
  expect(await credentials()).toBe(first);
  vi.setSystemTime(Date.now() + 6 * 60_000);
  expect((await credentials()).accessKeyId).not.toBe(first.accessKeyId);
  expect(cloud.callsTo("AssumeRole")).toHaveLength(2);
});

test("a wrong secret is named as such, without the service's message, which quotes the token", async () => {
  const cloud = await cloudFor(new FakeAccount());
  const error = await callerAccountId(connectTo(cloud, PATIENT, { ...CREDENTIALS, accessKeySecret: "wrong" })).catch(
    (thrown) => thrown,
  );
  expect(error.message).toMatch(/^GetCallerIdentity: HTTP 403 SignatureDoesNotMatch .*credentials are wrong/);
  expect(JSON.stringify(error, Object.getOwnPropertyNames(error))).not.toContain("fake-token");
});
