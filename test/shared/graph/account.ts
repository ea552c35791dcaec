// A Snapshot as the model sees it: the things that exist or can be made, and the facts about them that steps change.
// A state is a set of facts.
import { ACCOUNT, allow, ram } from "../../statements.js";
import { SYSTEM_POLICIES } from "./vendor.js";

/** No generated Deny tells new names apart, and every generated Allow of a new name admits this one. */
const NEW_NAME = "ci-new";

export const exists = (thing) => `exists ${thing.arn}`;
export const held = (identity) => `held ${identity.arn}`;
export const attached = (policy, holder) => `attached ${policy.arn} ${holder.arn}`;
export const member = (user, group) => `member ${user.arn} ${group.arn}`;
export const rewritten = (thing) => `rewritten ${thing.arn}`;
export const policyDeleted = (bucket) => `policy-deleted ${bucket.arn}`;
export const opened = (bucket) => `opened ${bucket.arn}`;

export const statementsIn = (document) => (document ? JSON.parse(document).Statement : []);
export const userIdOf = (name, accountId = ACCOUNT) =>
  `2${[...name].map((char) => char.charCodeAt(0)).join("")}${accountId}`;

/** How a bucket's policy names `user/NAME`, or every session of `role/NAME`. */
export function nameInBuckets(name, accountId) {
  return name.startsWith("user/")
    ? userIdOf(name.slice("user/".length), accountId)
    : `arn:sts::${accountId}:assumed-${name}/*`;
}

export function accountOf(snapshot) {
  const { accountId, directory } = snapshot;
  const thing = (kind, name, more = {}) => ({
    kind,
    accountId,
    name: `${kind}/${name}`,
    arn: ram(`${kind}/${name}`, more.type === "System" ? "system" : accountId),
    nameInBuckets: nameInBuckets(`${kind}/${name}`, accountId),
    ...more,
  });
  const users = snapshot.users.map(({ name }) => thing("user", name));
  const groups = snapshot.groups.map(({ name, members }) => thing("group", name, { members }));
  const roles = snapshot.roles
    .filter(({ serviceLinked }) => !serviceLinked)
    .map(({ name, trustPolicy }) => thing("role", name, { trust: statementsIn(trustPolicy) }));
  const policies = [
    ...Object.entries(SYSTEM_POLICIES)
      .filter(([name]) => !snapshot.policies.some((policy) => policy.name === name))
      .map(([name, statements]) => thing("policy", name, { type: "System", statements })),
    ...snapshot.policies.map(({ name, type, document }) =>
      thing("policy", name, { type, statements: statementsIn(document) }),
    ),
  ];
  const made = {
    user: thing("user", NEW_NAME),
    role: thing("role", NEW_NAME, { trust: [] }),
    cloudSsoRole: thing("role", "from-cloudsso", { trust: [] }),
    policy: thing("policy", NEW_NAME, { type: "Custom", statements: [allow("*")] }),
  };
  const things = [...users, ...groups, ...roles, ...policies];
  const named = (name) => things.find((each) => each.name === name);
  const [bucket] = snapshot.buckets ?? [];
  const isManagement = directory?.managementAccountId === accountId;
  return {
    id: accountId,
    users,
    groups,
    roles,
    policies: [made.policy, ...policies],
    made,
    named,
    isManagement,
    controlLevels: (isManagement ? [] : (directory?.levels ?? [])).map((level) =>
      level.policies.flatMap(({ document }) => statementsIn(document)),
    ),
    blockPublicAccess: snapshot.blockPublicAccess,
    bucket: bucket && {
      ...bucket,
      arn: `acs:oss:${bucket.region}:${accountId}:${bucket.name}`,
      statements: statementsIn(bucket.policy),
    },
    facts: [
      ...things.map(exists),
      ...groups.flatMap((group) => group.members.map((name) => member(named(`user/${name}`), group))),
      ...snapshot.attachments
        .filter(({ principal }) => named(principal))
        .map(({ policy, principal }) => attached(named(`policy/${policy}`), named(principal))),
    ],
  };
}

const EVERYTHING = [allow("*")];
export const statementsOf = (policy, state) => (state.has(rewritten(policy)) ? EVERYTHING : policy.statements);

export const groupsOf = (account, identity, state) =>
  account.groups.filter((group) => state.has(member(identity, group)));

export const attachedTo = (account, holder, state) =>
  account.policies.filter((policy) => state.has(attached(policy, holder)));

export const policiesOf = (account, identity, state) =>
  [identity, ...groupsOf(account, identity, state)].flatMap((holder) => attachedTo(account, holder, state));

/** The bucket's policy, with a public ACL as one more statement. */
export function bucketStatements({ bucket }, state) {
  if (!bucket) return [];
  const toAll = (action) => [{ ...allow(action, [bucket.arn, `${bucket.arn}/*`]), Principal: ["*"] }];
  if (state.has(rewritten(bucket))) return toAll("oss:*");
  return [
    ...(state.has(policyDeleted(bucket)) ? [] : bucket.statements),
    ...(state.has(opened(bucket)) ? toAll("oss:GetObject") : []),
  ];
}
