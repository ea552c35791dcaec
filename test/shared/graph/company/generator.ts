// Companies of two or three tiny accounts, with doors between them, and often with people.
import { ACCOUNT, allow, deny, ram, trusting, wholeBucket } from "../../../statements.js";
import { bucketOf, directoryOf, MANAGEMENT, snapshotOf } from "../../accounts.js";
import { nameInBuckets, userIdOf } from "../account.js";
import { BUCKET, changeFor, ENDS, takingOver } from "../chains.js";
import { Draft } from "../generator.js";
import { addGuardsAndNoise } from "../noise.js";
import { accountInShort, isWhole } from "../shrink.js";
import { DIRECTORY_ROLE, SYSTEM_POLICIES } from "../vendor.js";

const MEMBERS = ["1000000000000011", "1000000000000012", "1000000000000013"];
const PEOPLE = ["amy", "bo", "cy"];
const bucketNameOf = (id) => `${BUCKET}-${id.slice(-2)}`;

/** `caller` of one account may assume `role` of another, unless one side fails to say so. */
function roleDoor(from, caller, to, role) {
  const trusted = from.pick(["root", "root", "root", caller, caller, from.pick(from.identities)]);
  to.trust(role, trusting({ RAM: ram(trusted, from.id) }, to.allowCondition()));
  if (to.chance(10)) {
    const refused = ram(from.pick(["root", ...from.identities]), from.id);
    to.trust(role, { ...trusting({ RAM: refused }, to.denyCondition(50)), Effect: "Deny" });
  }
  const exact = ram(role, to.id);
  const wanted = [from.allow("sts:AssumeRole", from.pick([exact, exact, "*", ram("role/*", to.id), ram(role, "*")]))];
  const how = from.below(10);
  if (how < 7) from.give(caller, wanted);
  else if (how < 9) from.give(caller, changeFor(from, caller, wanted));
  if (from.chance(8)) from.give(caller, [deny("sts:AssumeRole", ram("role/*", to.id), from.denyCondition())]);
}

function bucketDoor(from, caller, to) {
  const principal = to.pick([nameInBuckets(caller, from.id), nameInBuckets(caller, from.id), from.id]);
  const statement = to.allow(to.pick(["oss:GetObject", "oss:Get*", "oss:*"]), wholeBucket(BUCKET));
  to.account.bucket.statements.push({ ...statement, Principal: [principal] });
}

function makeAdministrator(draft, holder) {
  draft.account.policies.AdministratorAccess = SYSTEM_POLICIES.AdministratorAccess;
  draft.attach("policy/AdministratorAccess", holder);
}

/** A walk through the accounts, which may come back to the first, with steps inside them between the doors. */
function plantWalk(drafts, start, index) {
  let [here, holder] = [drafts[0], start];
  for (let hop = 1, hops = here.pick([1, 2, 2, 3]); hop <= hops; hop++) {
    if (here.chance(40)) {
      const next = here.pick(here.identities.filter((name) => name !== holder));
      here.give(holder, takingOver(here, next, holder));
      holder = next;
    }
    const there = drafts[hop % drafts.length];
    const role = there.pick(there.roles);
    roleDoor(here, holder, there, role);
    [here, holder] = [there, role];
  }
  if (here.chance(30)) bucketDoor(here, holder, here.pick(drafts.filter((other) => other !== here)));
  else here.give(holder, ENDS[index % ENDS.length](here, [holder]));
}

function addSsoRole(draft, configuration) {
  const role = `AliyunReservedSSO-${configuration}`;
  draft.account.roles[role] = [trusting({ Federated: ram("saml-provider/AliyunReservedSSO-d-1") })];
  return `role/${role}`;
}

function cloudSsoOf(drafts) {
  const [first] = drafts;
  const principal = () => first.pick(["sso-group/devs", ...PEOPLE.map((name) => `sso-user/${name}`)]);
  const other = first.pick(drafts);
  const role = addSsoRole(other, "Ops");
  if (other.chance(30)) makeAdministrator(other, role);
  else other.give(role, [other.allow(other.pick(["oss:*", "sts:AssumeRole", "kms:Decrypt"]))]);
  return {
    users: PEOPLE.map((name) => ({ name, enabled: first.chance(80) })),
    groups: [{ name: "devs", members: PEOPLE.filter(() => first.chance(50)) }],
    assignments: [
      { principal: principal(), accountId: first.id, configuration: "Dev" },
      { principal: principal(), accountId: other.id, configuration: "Ops" },
    ],
  };
}

export function generateCompany(seed, index) {
  const dice = new Draft(`${seed} ${index}`);
  const hasPeople = dice.chance(50);
  const ids = MEMBERS.slice(0, dice.pick([2, 3]));
  if (hasPeople || dice.chance(20)) ids[dice.below(ids.length)] = MANAGEMENT;
  const drafts = ids.map((id) => Object.assign(new Draft(`${seed} ${index} ${id}`), { id }));
  const [first] = drafts;
  const cloudSso = hasPeople ? cloudSsoOf(drafts) : undefined;
  plantWalk(drafts, hasPeople ? addSsoRole(first, "Dev") : first.pick(first.identities), index);

  for (const from of drafts) {
    const to = from.pick(drafts.filter((other) => other !== from));
    if (from.chance(35)) roleDoor(from, from.pick(from.identities), to, to.pick(to.roles));
    if (from.chance(35)) bucketDoor(from, from.pick(from.identities), to);
  }
  for (const draft of drafts) {
    const { account, id } = draft;
    // Rights that look as if they reached the other accounts, and do not.
    draft.give(draft.pick(draft.identities), [allow(draft.pick(["oss:*", "kms:Decrypt", "ram:ListUsers"]))]);
    if (draft.chance(50)) addGuardsAndNoise(draft);
    for (const trust of Object.values(account.roles).filter(({ length }) => length === 0)) {
      trust.push(trusting({ Service: "log.aliyuncs.com" }));
    }
    if (ids.includes(MANAGEMENT) && id !== MANAGEMENT && draft.chance(50)) {
      account.roles[DIRECTORY_ROLE.slice("role/".length)] = [trusting({ RAM: ram("root", MANAGEMENT) })];
      makeAdministrator(draft, DIRECTORY_ROLE);
    }
    delete account.isManagement;
  }

  // A draft calls its own account ACCOUNT and its bucket BUCKET.
  const asItself = ({ id, account }) =>
    JSON.stringify(account)
      .replaceAll(ACCOUNT, id)
      .replaceAll(`:${BUCKET}`, `:${bucketNameOf(id)}`);
  const accounts = Object.fromEntries(drafts.map((draft) => [`#${draft.id}`, JSON.parse(asItself(draft))]));
  return { accounts, ...(cloudSso && { cloudSso }) };
}

export function toSnapshots({ accounts, cloudSso }) {
  return Object.entries(accounts).map(([key, account]) => {
    const { users, bucket, controlLevels = [], blockPublicAccess = false, ...rest } = account;
    const accountId = key.slice(1);
    const bucketPolicy = bucket.statements.length > 0 ? bucket.statements : undefined;
    const switches = { blockPublicAccess: bucket.blockPublicAccess ?? false };
    return snapshotOf({
      ...rest,
      accountId,
      users: Object.fromEntries(users.map((name) => [name, { id: userIdOf(name, accountId) }])),
      buckets: [bucketOf(bucketNameOf(accountId), bucketPolicy, switches)],
      blockPublicAccess,
      directory: directoryOf(...controlLevels.map((statements) => [statements])),
      ...(cloudSso && accountId === MANAGEMENT && { cloudSso: { directoryId: "d-1", ...cloudSso } }),
    });
  });
}

/** Every account is whole, and all that one names in another exists. */
export function isWholeCompany({ accounts = {}, cloudSso }) {
  const all = Object.values(accounts);
  const withoutOthersNames = ([key, account]) =>
    JSON.parse(JSON.stringify(account).replace(new RegExp(`::(?!${key.slice(1)})[\\d*]+:[^"]*`, "g"), ""));
  if (all.length < 2 || !Object.entries(accounts).map(withoutOthersNames).every(isWhole)) return false;
  const has = (id, name) => accounts[`#${id}`]?.users.includes(name) || accounts[`#${id}`]?.roles[name];
  const named = [...JSON.stringify(all).matchAll(/::(\d+):(?:assumed-)?(?:user|role)\/([ur]\d)/g)];
  const holders = all.flatMap(({ held, roles }) =>
    Object.keys(held).map((holder) => !holder.startsWith("role/") || holder.slice("role/".length) in roles),
  );
  if (!named.every(([, id, name]) => has(id, name)) || holders.includes(false)) return false;
  if (!cloudSso) return true;
  const { users, groups, assignments } = cloudSso;
  return Boolean(
    accounts[`#${MANAGEMENT}`] &&
      users?.every(({ name, enabled }) => name && enabled !== undefined) &&
      groups?.every(
        ({ name, members }) => name && members?.every((each) => users.some((user) => user.name === each)),
      ) &&
      assignments?.every(
        ({ principal, accountId, configuration }) =>
          [...users, ...groups].some(({ name }) => principal?.endsWith(`/${name}`)) &&
          has(accountId, `AliyunReservedSSO-${configuration}`),
      ),
  );
}

export function companyInShort({ accounts, cloudSso }) {
  return [
    ...Object.entries(accounts).map(([key, account]) => `--- ${key}\n${accountInShort(account)}`),
    ...(cloudSso ? [`--- CloudSSO ${JSON.stringify(cloudSso)}`] : []),
  ].join("\n");
}
