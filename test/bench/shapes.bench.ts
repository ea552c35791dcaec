// Scans accounts whose shape invites work that grows with the square of their size.
import { bucketOf, snapshotOf } from "../shared/accounts.js";
import { allow, deny, notFromIp, oss, ram, trusting, wholeBucket } from "../statements.js";
import { median, scanner } from "./scan-process.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const named = (count, make) => Object.fromEntries(times(count, make));
const userId = (index) => `2${String(index).padStart(17, "0")}`;

/** Every user's policy reaches every bucket, and every bucket has a Deny of its own. */
function bucketsTimesHolders(users) {
  const bucket = (index) => {
    const [name, network] = [`b${index}`, `47.${index >> 8}.${index & 255}.0/24`];
    return bucketOf(name, [
      { ...allow("oss:GetObject", oss(`${name}/*`)), Principal: [userId(index % users)] },
      { ...deny("oss:*", wholeBucket(name), notFromIp(network)), Principal: ["*"] },
    ]);
  };
  return snapshotOf({
    policies: named(users, (index) => [`p${index}`, [allow("oss:*", [oss("b*"), oss(`own-${index}/*`)])]]),
    users: named(users, (index) => [`u${index}`, { id: userId(index) }]),
    held: named(users, (index) => [`user/u${index}`, [`p${index}`]]),
    buckets: times(2 * users, bucket),
  });
}

/** 500 roles that may all assume each other. The last also holds `last`, and each of some users may assume them all. */
function mesh(last, trusted = [ram("root")], users = 0) {
  return snapshotOf({
    policies: { any: [allow("sts:AssumeRole")], last },
    roles: named(500, (index) => [`r${index}`, [trusting({ RAM: trusted })]]),
    held: {
      ...named(500, (index) => [`role/r${index}`, index < 499 ? ["any"] : ["any", "last"]]),
      ...named(users, (index) => [`user/u${index}`, ["any"]]),
    },
  });
}

const everyRole = times(500, (index) => ram(`role/r${index}`));
const ACCOUNTS = {
  "100 users, 200 buckets": () => bucketsTimesHolders(100),
  "500 users, 1,000 buckets": () => bucketsTimesHolders(500),
  "5,000 users, 10,000 buckets": () => bucketsTimesHolders(5000),
  "500 roles, one an administrator": () => mesh([allow("*")]),
  "500 roles that name each other": () => mesh([allow("*")], everyRole),
  "500 roles, one may attach to users": () => mesh([allow("ram:AttachPolicyToUser")]),
  "the same, and 5,000 users": () => mesh([allow("ram:AttachPolicyToUser")], undefined, 5000),
};

console.table(
  Object.fromEntries(
    Object.entries(ACCOUNTS).map(([name, account]) => {
      const scan = scanner(account());
      const scans = times(3, () => scan());
      return [name, { seconds: median(scans, "seconds").toFixed(2), "peak MB": median(scans, "megabytes").toFixed(0) }];
    }),
  ),
);
