// Carries out a path that the product shows, on a copy of the Snapshot, asking `simulate` before each step.
import assert from "node:assert/strict";
import { simulate } from "../../../shared/index.js";
import { allow, documentOf, ram, trusting, wholeBucket } from "../../statements.js";
import { accountOf, nameInBuckets, userIdOf } from "./account.js";
import { CONTEXTS, remembered, trustsService } from "./decide.js";
import { modelOf } from "./model.js";
import { providerWays } from "./steps.js";
import { DIRECTORY_ROLE, OTHER_SYSTEM_POLICIES, RUNS_CODE, SYSTEM_POLICIES, TAKES_CLOUDSSO } from "./vendor.js";

const OUTSIDE_TRUST = documentOf(trusting({ RAM: ram("root", "42") }));
const nameIn = (arn) => arn.split(":").at(-1);
const bare = (name) => name.slice(name.indexOf("/") + 1);
const named = (list, name) => list.find((each) => each.name === bare(name));
const listOf = (snapshot, name) => snapshot[{ u: "users", g: "groups", r: "roles", p: "policies" }[name[0]]];

function existing(snapshot, name) {
  const thing = named(listOf(snapshot, name), name);
  assert(thing && !thing.serviceLinked, `${name} does not exist, or is service-linked`);
  return thing;
}

function create(snapshot, name, fields) {
  assert(!named(listOf(snapshot, name), name), `${name} exists already`);
  listOf(snapshot, name).push({ name: bare(name), description: "", ...fields });
  return name;
}

function attach(snapshot, principal, policyArn) {
  const name = nameIn(policyArn);
  const statements = { ...SYSTEM_POLICIES, ...OTHER_SYSTEM_POLICIES }[bare(name)];
  if (statements && !named(snapshot.policies, name)) {
    create(snapshot, name, { type: "System", document: documentOf(...statements) });
  }
  const { name: policy, type: policyType } = existing(snapshot, name);
  assert.equal(policyArn, ram(name, policyType === "System" ? "system" : snapshot.accountId));
  existing(snapshot, principal);
  snapshot.attachments.push({ policy, policyType, principal, resourceGroup: null });
}

/** One step as it is shown, with ways to read its requests. Each fails when a request is missing. */
function shown(step, snapshot) {
  const all = (actions) => step.requests.filter(({ action }) => new RegExp(`^(${actions})$`).test(action));
  const has = (actions) => all(actions).length > 0;
  const arns = (actions, count) => {
    const found = all(actions).map(({ resource }) => resource);
    assert(found.length >= count, `it lacks a request for ${actions}`);
    return found;
  };
  const target = (actions) => nameIn(arns(actions, 1)[0]);
  const onBoth = (verb, preposition) => {
    const kind = { u: "User", g: "Group", r: "Role" }[target(`ram:${verb}Policy.*`)[0]];
    const [holder, policy] = arns(`ram:${verb}Policy(${preposition}${kind})?`, 2);
    return [nameIn(holder), policy];
  };
  const passedTo = () => {
    const runnable = Object.keys(RUNS_CODE).filter((service) => RUNS_CODE[service].some((way) => way.every(has)));
    const stated = all("ram:PassRole")[0]?.context["acs:Service"];
    return runnable.filter((service) => [stated ?? service].flat().includes(service));
  };
  return { ...step, snapshot, all, has, arns, target, onBoth, passedTo };
}

function attachIfAsked({ snapshot, has, target, onBoth }) {
  if (has("ram:CreatePolicy")) createPolicy({ snapshot, target });
  if (has("ram:AttachPolicy.*")) attach(snapshot, ...onBoth("Attach", "To"));
}

function createPolicy({ snapshot, target }) {
  create(snapshot, target("ram:CreatePolicy"), { type: "Custom", document: documentOf(allow("*")) });
}

function changeMembers({ snapshot, arns }, action, change) {
  const [group, user] = arns(action, 2).map((arn) => existing(snapshot, nameIn(arn)));
  group.members = change(group.members, user.name);
}

const addToGroup = (step) => changeMembers(step, "ram:AddUserToGroup", (members, user) => [...members, user]);
const roleIn = (snapshot, name) => accountOf(snapshot).named(name) ?? assert.fail(`there is no ${name}`);
const bucketIn = ({ snapshot, target }, action) =>
  snapshot.buckets.find(({ name }) => name === target(action)) ?? assert.fail("there is no such bucket");
const assertManagement = ({ accountId, directory }) => assert.equal(directory.managementAccountId, accountId);

/** Each changes the Snapshot, and returns the identity that it gives, if any. */
const TECHNIQUES = {
  "assume-role": ({ target }) => target("sts:AssumeRole"),
  "create-access-key": ({ target }) => target("ram:CreateAccessKey"),
  "set-password": ({ target }) => target("ram:(Update|Create)LoginProfile"),
  "take-over-user-sso": ({ target, to }) => {
    assert(target("ram:SetUserSsoSettings") && to.startsWith("user/"), `${to} is no user`);
    return to;
  },
  "rewrite-trust": ({ snapshot, target }) => {
    existing(snapshot, target("ram:UpdateRole")).trustPolicy = OUTSIDE_TRUST;
    return target("ram:UpdateRole");
  },
  "pass-role": ({ snapshot, target, passedTo }) => {
    const role = roleIn(snapshot, target("ram:PassRole"));
    assert(
      passedTo().some((service) => trustsService(role, service)),
      `${role.name} trusts no service that these actions run code in`,
    );
    return role.name;
  },
  "take-over-provider": ({ snapshot, to, all }) => {
    const isShown = ({ action, resource }) => all(action).some((each) => each.resource === resource);
    assert(
      providerWays(roleIn(snapshot, to)).some((way) => way.every(isShown)),
      `these requests do not satisfy the trust of ${to}`,
    );
    return to;
  },
  "create-user": (step) => {
    const user = step.target("ram:CreateUser");
    assert.equal(step.target("ram:CreateAccessKey|ram:CreateLoginProfile"), user);
    create(step.snapshot, user, { id: userIdOf(bare(user)) });
    attachIfAsked(step);
    return user;
  },
  "create-role": (step) => {
    const role = step.target("ram:CreateRole");
    if ([step.all("ram:CreateRole")[0].context["ram:TrustedPrincipalTypes"]].flat().includes("Service")) {
      assert(step.target("ram:PassRole") === role && step.passedTo().length > 0, "no service runs as the new role");
    }
    create(step.snapshot, role, { serviceLinked: false, trustPolicy: OUTSIDE_TRUST });
    attachIfAsked(step);
    return role;
  },
  "take-over-cloudsso": ({ snapshot, has, to }, path) => {
    assertManagement(snapshot);
    assert(
      TAKES_CLOUDSSO.some((way) => way.every(has)),
      "these actions give no CloudSSO access",
    );
    const isNewRole = (name) => name.startsWith("role/") && !named(snapshot.roles, name);
    const role = [to, ...path.map(({ from }) => from), "role/from-cloudsso"].find(isNewRole);
    create(snapshot, role, { serviceLinked: false, trustPolicy: OUTSIDE_TRUST });
    attach(snapshot, role, ram("policy/AdministratorAccess", "system"));
    return role;
  },
  "assume-directory-role": ({ snapshot, arns }) => {
    assertManagement(snapshot);
    const [arn] = arns("sts:AssumeRole", 1);
    assert.equal(nameIn(arn).toLowerCase(), DIRECTORY_ROLE.toLowerCase());
    assert.notEqual(arn.split(":")[3], snapshot.accountId);
  },
  "create-policy": createPolicy,
  "attach-policy": (step) => {
    step.onBoth("Attach", "To");
    attachIfAsked(step);
  },
  "detach-guard": ({ snapshot, onBoth }) => {
    const [holder, arn] = onBoth("Detach", "From");
    const isIt = ({ principal, policy }) => principal === holder && policy === bare(nameIn(arn));
    assert(snapshot.attachments.some(isIt), `${arn} is not attached to ${holder}`);
    snapshot.attachments = snapshot.attachments.filter((each) => !isIt(each));
  },
  "rewrite-policy": ({ snapshot, target }) => {
    const policy = existing(snapshot, target("ram:CreatePolicyVersion"));
    assert.equal(policy.type, "Custom");
    policy.document = documentOf(allow("*"));
  },
  "join-group": addToGroup,
  "add-to-group": addToGroup,
  "leave-group": (step) =>
    changeMembers(step, "ram:RemoveUserFromGroup", (members, user) => members.filter((each) => each !== user)),
  "rewrite-bucket-policy": (step, path) => {
    const bucket = bucketIn(step, "oss:PutBucketPolicy");
    const onPath = new Set(path.flatMap(({ from, to }) => [from, to]).filter((name) => /^(user|role)\//.test(name)));
    const Principal = [...onPath].map((name) => nameInBuckets(name, step.snapshot.accountId));
    bucket.policy = documentOf({ ...allow("oss:*", wholeBucket(bucket.name)), Principal });
  },
  "delete-bucket-policy": (step) => {
    delete bucketIn(step, "oss:DeleteBucketPolicy").policy;
  },
  "open-bucket-acl": (step) => {
    const bucket = bucketIn(step, "oss:PutBucketAcl");
    bucket.acl = "public-read-write";
    if (step.has("oss:PutBucketPublicAccessBlock")) bucket.blockPublicAccess = false;
    if (step.has("oss:PutPublicAccessBlock")) step.snapshot.blockPublicAccess = false;
  },
};

export const TECHNIQUE_NAMES = Object.keys(TECHNIQUES);

let last = { original: undefined, decisions: new Map() };

/** The paths of one account share most of their steps, so `simulate` is asked about each once. */
function isAllowed(original, snapshot, principal, { action, resource, context }) {
  if (last.original !== original) last = { original, decisions: new Map() };
  const question = { principal, action, resource, context };
  const decide = () => simulate(structuredClone(snapshot), question).decision;
  // A member's role has a trust policy that the management account's snapshot does not hold.
  const expected = /ResourceDirectoryAccountAccessRole$/.test(resource) ? "depends" : "allow";
  return remembered(last.decisions, JSON.stringify([snapshot, question]), decide) === expected;
}

/** Returns the Snapshot as changed and the identities held. It throws at the first step that cannot be taken. */
function carryOut(original, start, path) {
  const snapshot = structuredClone(original);
  const held = new Set([start]);
  for (const step of path) {
    const { from, technique, requests } = step;
    assert(held.has(from), `${from} is not held at ${technique}`);
    assert(technique in TECHNIQUES, `${technique} is no step whose end can be seen`);
    for (const request of requests) {
      assert(isAllowed(original, snapshot, from, request), `simulate refuses ${from} ${JSON.stringify(request)}`);
    }
    const gained = TECHNIQUES[technique](shown(step, snapshot), path);
    if (gained && existing(snapshot, gained)) held.add(gained);
  }
  return { snapshot, held: [...held].reverse() };
}

export function assertLeadsToAdministrator(original, start, path) {
  const { snapshot, held } = carryOut(original, start, path);
  if (path.at(-1)?.technique === "assume-directory-role") return;
  const model = modelOf(snapshot);
  assert(
    held.some((name) => model.isAdministrator(model.account.named(name)) !== false),
    "no identity held at its end is an administrator",
  );
}

export function assertLeadsToRequest(original, start, path, request) {
  const { snapshot, held } = carryOut(original, start, path);
  const rewritesItsTrust = ({ technique, requests }) =>
    technique === "rewrite-trust" && requests.some(({ resource }) => resource === request.resource);
  assert(
    path.some(rewritesItsTrust) ||
      CONTEXTS.some((context) => held.some((name) => isAllowed(original, snapshot, name, { ...request, context }))),
    `no identity held at its end is allowed ${request.action}`,
  );
}
