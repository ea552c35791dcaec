// The directory that stored-f23481e/ is of, as it was on the second night. Changing it would make up changes.
import { allow, deny, FakeAccount, keyLimitedTo, memberAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";

export const MEMBER_ID = memberAccount(2).id;

export async function company() {
  const member = memberAccount(2)
    .userWith("boss", { console: true })
    .userWith("ci", { keys: [{ policy: keyLimitedTo("203.0.113.0/24") }] })
    .administratorAccess(["user/boss"])
    .group("ops", ["ci"])
    .policy("databases", [allow("rds:*", "*")], ["group/ops"])
    .bucket("site", { acl: "public-read", policy: [{ ...deny("oss:DeleteBucket", "*"), Principal: ["*"] }] });
  member.usage.set("user/ci", { rds: { DescribeDBInstances: "2026-12-20T00:00:00Z", CreateDBInstance: null } });
  const cloud = await cloudFor([new FakeAccount(), member]);
  cloud.directory.controlPolicy("keep-databases", [deny("rds:Delete*", "*")], [MEMBER_ID]);
  return { cloud, member };
}
