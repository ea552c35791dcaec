// The model of one account, extended to several: a state holds the facts of them all, and steps cross between them.
import { attached, bucketStatements, held } from "../account.js";
import { EVERY_CONTEXT, NO_CONTEXT, remembered, whereAllowed, whereCallerMay } from "../decide.js";
import { modelOf } from "../model.js";
import { search } from "../search.js";
import { assuming, changingBucket, request, step } from "../steps.js";

/** Fewer than for one account: the states of several multiply, and nearly all that is found is found early. */
const MOST_STATES = 40;

export const fullName = ({ accountId, name }) => (accountId ? `${accountId}:${name}` : name);
export const administers = (accountId) => `administers ${accountId}`;
export const entered = (door) => `entered ${door}`;
export const bucketDoor = ({ id, bucket }) => `${id}:bucket/${bucket.name}`;
export const allowed = ({ action, resource }) => `allowed ${action} ${resource}`;

const reading = ({ bucket }) => request("oss:GetObject", `${bucket.arn}/example`);
/** Generated Denies cannot stop all of these and leave another. */
const usesOf = ({ bucket }) => [
  reading({ bucket }),
  ...["oss:GetBucketAcl", "oss:ListObjects"].map((action) => request(action, bucket.arn)),
];
const ownerOf = ({ resource }) => resource.split(":")[3];

/** For each: what who-can is asked about an account, and the one request that stands for all that it covers. */
export function questionsAbout(account) {
  const decrypting = request("kms:Decrypt", `acs:kms:cn-hangzhou:${account.id}:key/example`);
  const roles = account.roles.slice(0, 1).map(assuming);
  return [
    { action: "oss:GetObject", resource: `oss://${account.bucket.name}`, request: reading(account) },
    ...[decrypting, ...roles].map((each) => ({ action: each.action, resource: each.resource, request: each })),
  ];
}

/** Each enabled person, with the roles that are assigned to them or to a group of theirs. */
function peopleOf({ users = [], groups = [], assignments = [] } = {}, accounts) {
  const roleOf = ({ accountId, configuration }) =>
    accounts.find(({ id }) => id === accountId)?.named(`role/AliyunReservedSSO-${configuration}`) ?? [];
  return users
    .filter(({ enabled }) => enabled)
    .map(({ name }) => {
      const theirGroups = groups.filter(({ members }) => members.includes(name));
      const names = [`sso-user/${name}`, ...theirGroups.map((group) => `sso-group/${group.name}`)];
      return {
        name: names[0],
        holds: assignments.filter(({ principal }) => names.includes(principal)).flatMap(roleOf),
      };
    });
}

export function companyModelOf(snapshots, { assignsAnywhere = true } = {}) {
  const models = new Map(snapshots.map((snapshot) => [snapshot.accountId, modelOf(snapshot)]));
  const accounts = [...models.values()].map(({ account }) => account);
  const cloudSso = snapshots.find((snapshot) => snapshot.cloudSso)?.cloudSso;
  const facts = accounts.flatMap((account) => account.facts);
  const heldIn = (state) => [...models.values()].flatMap((model) => model.heldIn(state));

  /** Another account's bucket is opened by its own policy alone, though the caller's guards still hold. */
  function whereBucketLetsIn(actor, asked, statements, { own, controlLevels }) {
    const naming = statements.filter(({ Principal }) =>
      ["*", actor.nameInBuckets, actor.accountId].some((name) => Principal.includes(name)),
    );
    const keys = { "acs:PrincipalARN": actor.arn.toLowerCase() };
    const levels = [[...naming, ...own.filter(({ Effect }) => Effect === "Deny")], ...controlLevels];
    return levels.reduce((where, level) => where & whereAllowed(level, asked, keys), EVERY_CONTEXT);
  }

  function where(actor, asked, state) {
    const { account, policiesOver } = models.get(actor.accountId);
    const policies = policiesOver(actor, state, account.controlLevels);
    if (ownerOf(asked) === actor.accountId || asked.assumes) return whereCallerMay(actor, asked, policies);
    if (!asked.action.startsWith("oss:")) return NO_CONTEXT;
    return whereBucketLetsIn(actor, asked, bucketStatements(models.get(ownerOf(asked)).account, state), policies);
  }

  const crossings = (account) => [
    ...account.roles.map((role) =>
      step("assume-role", [[assuming(role)]], { adds: [held(role), entered(fullName(role))] }),
    ),
    ...changingBucket(account),
  ];
  const goals = accounts.flatMap(questionsAbout).map(({ request: asked }) =>
    step("goal", [[asked], ...(asked.assumes ? [[request("ram:UpdateRole", asked.resource)]] : [])], {
      adds: [allowed(asked)],
    }),
  );
  const stepsFrom = new Map(
    accounts.map((own) => [own.id, [...accounts.filter((other) => other !== own).flatMap(crossings), ...goals]]),
  );

  /** Where CloudSSO is known to be in use, who can assign access can assign it in any account. */
  const everywhere = accounts.flatMap(({ made, named }) => [
    held(made.cloudSsoRole),
    attached(named("policy/AdministratorAccess"), made.cloudSsoRole),
  ]);
  const inTheCompany = (each) =>
    cloudSso && assignsAnywhere && each.technique === "take-over-cloudsso" ? { ...each, adds: everywhere } : each;

  /** A door is the bucket's policy as it stands, and what that allows to anyone makes none. */
  function bucketDoorsOf(actor, state) {
    const { account, policiesOver } = models.get(actor.accountId);
    const policies = policiesOver(actor, state, account.controlLevels);
    const letsIn = (other) => {
      const statements = other.bucket.statements.filter(
        ({ Effect, Principal }) => Effect === "Deny" || !Principal.includes("*"),
      );
      return usesOf(other).some((use) => whereBucketLetsIn(actor, use, statements, policies) !== NO_CONTEXT);
    };
    return accounts
      .filter((other) => other !== account && letsIn(other))
      .map((other) => step("goal", [], { adds: [entered(bucketDoor(other))] }));
  }

  function stepsOf(actor, state) {
    const { account, stepsAllowedTo } = models.get(actor.accountId);
    const may = (asked) => where(actor, asked, state) !== NO_CONTEXT;
    return [
      ...stepsAllowedTo(actor, state, account.controlLevels)
        .filter(({ technique }) => technique !== "goal")
        .map(inTheCompany),
      ...stepsFrom.get(account.id).filter(({ ways }) => ways.some((way) => way.every(may))),
      ...bucketDoorsOf(actor, state),
    ];
  }

  function explore(start) {
    const found = new Set();
    const unsure = new Set();
    const finished = search(
      { policies: accounts.flatMap(({ policies }) => policies) },
      [...facts, ...(start.holds ?? [start]).map(held)],
      (state) => new Set(heldIn(state).flatMap((actor) => stepsOf(actor, state))),
      (state) => {
        for (const fact of state) found.add(fact);
        for (const identity of heldIn(state)) {
          const goal = administers(identity.accountId);
          const verdict = found.has(goal) || models.get(identity.accountId).isAdministratorIn(state, identity);
          if (verdict !== false) (verdict ? found : unsure).add(goal);
        }
        return false;
      },
      MOST_STATES,
    );
    return (fact) => found.has(fact) || (finished && !unsure.has(fact) ? false : undefined);
  }

  const explored = new Map();
  return {
    accounts,
    identities: accounts.flatMap(({ users, roles }) => [...users, ...roles]),
    people: peopleOf(cloudSso, accounts),
    /** The contexts in which an identity is allowed a request as things stand. */
    where: (identity, asked) => where(identity, asked, new Set(facts)),
    isAdministrator: (identity) => models.get(identity.accountId).isAdministrator(identity),
    /** Undefined after too many states. */
    reaches: (start, fact) => remembered(explored, start, () => explore(start))(fact),
  };
}
