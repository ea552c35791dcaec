import { expect, test } from "vitest";
import { PURPOSES } from "../../pipeline/cloud/actions.js";
import { ACCOUNT_ID } from "../cloud/account.js";
import { BUCKET } from "../cloud/oss.js";
import { functionRole, policyOf, type Role, readerRole } from "./roles.js";
import { resourcesOf } from "./template.js";

test("a new account's services are activated, OSS before the bucket is made", () => {
  const resources = resourcesOf("deploy/foundation.ros.yaml", ACCOUNT_ID, { BucketName: BUCKET });
  const activated = Object.values(resources).filter(({ Type }) => Type === "ALIYUN::ROS::AutoEnableService");
  expect(activated.map(({ Properties }) => Properties.ServiceName).sort()).toEqual(["FC", "OSS", "SLS"]);
  expect(resources[resources.Bucket.DependsOn].Properties.ServiceName).toBe("OSS");
});

test("the roles hold the actions of the table that the collectors and doctor use, and no other", () => {
  const granted = (role: Role) =>
    new Set(policyOf(role).statements.flatMap(({ actions }) => actions.patterns.map(({ text }) => text)));
  const purposes = Object.values(PURPOSES);
  const inEveryAccount = purposes.filter(({ neededBy }) => neededBy === "every-account");
  expect(granted(readerRole(ACCOUNT_ID))).toEqual(new Set(inEveryAccount.flatMap(({ actions }) => actions)));
  // Function Compute itself writes the logs with this role.
  expect(granted(functionRole())).toEqual(
    new Set([...purposes.flatMap(({ actions }) => actions), "log:PostLogStoreLogs"]),
  );
});

test("a dot in the reader role's name does not reach its policy's, where RAM refuses one", () => {
  const { RoleName, Policies } = readerRole(ACCOUNT_ID, { ReaderRoleName: "audit.reader" });
  expect([RoleName, Policies[0].PolicyName]).toEqual(["audit.reader", expect.stringMatching(/^[A-Za-z0-9-]{1,128}$/)]);
});
