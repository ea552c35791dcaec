// roles/ holds the templates of each release. A role that was deployed then must serve every later version.
import { expect, test } from "vitest";
import { deploy } from "../cloud/deployment.js";
import { night } from "../cloud/runtime.js";
import type { LoggedCall } from "../cloud/wire.js";
import { underRolesIn } from "../deploy/roles.js";
import { company, MEMBER_ID } from "./company.js";

test.each([
  ["df6f54b", "unavailable"],
  ["f23481e", "read"],
])("under the roles of %s a directory is audited in full, and its messages wait", async (release, state) => {
  const { cloud } = await company();
  const underRoles = underRolesIn(`test/released/roles/${release}`);
  // The vendor's pages disagree on the resource of ListPolicyAttachments, and the first release followed the other one.
  const allows = ({ needs, ...call }: LoggedCall) =>
    underRoles({
      ...call,
      needs: call.api === "ListPolicyAttachments" ? { ...needs, resource: `acs:ram::${call.accountId}:*` } : needs,
    });
  Object.assign(cloud.behaviour, { allows, brokenWebhook: true });
  const audit = deploy(cloud, { config: { accounts: "directory" } });
  Object.assign(audit.env, cloud.sourceEndpoints);
  await audit.scan(night(1));
  cloud.behaviour.brokenWebhook = false;
  const { runId, complete } = await audit.scan(night(2));
  expect([complete, cloud.messages.length]).toEqual([true, 1]);
  const source = { state };
  expect(audit.report(runId, MEMBER_ID).sources).toMatchObject({
    buckets: source,
    controlPolicies: source,
    credentials: source,
  });
  expect(audit.report(runId).sources?.cloudSso?.message ?? "").toMatch(
    release === "df6f54b" ? /^$/ : /cloudsso:ListUsers/,
  );
});
