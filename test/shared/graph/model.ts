// A slow model of who can get whose rights, which carries steps out. It shares no code with the product.
import { accountOf, bucketStatements, groupsOf, held, policiesOf, statementsOf } from "./account.js";
import { EVERY_CONTEXT, NO_CONTEXT, remembered, whereAllowed, whereCallerMay, whereConditionHolds } from "./decide.js";
import { ESCALATION, goalSteps, reached } from "./questions.js";
import { search } from "./search.js";
import { request, stepsIn } from "./steps.js";

export const inSomeContext = (where) => where !== NO_CONTEXT;
export const inEveryContext = (where) => where === EVERY_CONTEXT;

/** Generated Allows cover everything when they cover these: only RAM and a power user's limits are ever left out. */
const UNNAMED_REQUESTS = ["unnamed", "ram", "bss"].map((service) =>
  request(`${service}:Unnamed`, `acs:${service}::1:unnamed`),
);

function whereAllowsCoverEverything(statements) {
  const allows = statements.filter(({ Effect }) => Effect === "Allow");
  return UNNAMED_REQUESTS.reduce((where, each) => where & whereAllowed(allows, each), EVERY_CONTEXT);
}

/** Every generated Deny stops some request that can exist. */
function whereUnlimited(statements) {
  const denies = statements.filter(({ Effect }) => Effect === "Deny");
  return denies.reduce((where, deny) => where & ~whereConditionHolds(deny), whereAllowsCoverEverything(statements));
}

/** `isEnough` says in which contexts a request must be allowed. An answer is undefined after too many states. */
export function modelOf(snapshot, isEnough = inSomeContext) {
  const account = accountOf(snapshot);
  const { users, roles, made, facts, controlLevels } = account;
  const actors = [...users, ...roles, made.user, made.role, made.cloudSsoRole];
  const goals = goalSteps(account);
  const steps = [...stepsIn(account), ...goals];
  const heldIn = (state) => actors.filter((actor) => state.has(held(actor)));
  const ownStatements = (identity, state) => [
    ...new Set(policiesOf(account, identity, state).flatMap((policy) => statementsOf(policy, state))),
  ];
  const policiesOver = (actor, state, levels) => ({
    own: ownStatements(actor, state),
    bucketPolicy: bucketStatements(account, state),
    controlLevels: levels,
  });

  const known = new Map();
  function stepsAllowedTo(actor, state, levels) {
    const policies = policiesOver(actor, state, levels);
    const may = (each) => isEnough(whereCallerMay(actor, each, policies));
    return remembered(known, JSON.stringify([actor.arn, policies.own, policies.bucketPolicy, levels.length]), () =>
      steps.filter(({ ways }) => ways.some((way) => way.every(may))),
    );
  }

  function stepsOnItself(identity, state) {
    const holders = [identity, ...groupsOf(account, identity, state)];
    const policies = policiesOf(account, identity, state);
    return stepsAllowedTo(identity, state, []).filter(({ technique, holder, policy }) =>
      technique === "rewrite-policy"
        ? policies.includes(policy)
        : technique !== "add-to-group" && holders.includes(holder),
    );
  }

  function isAdministratorIn(state, identity) {
    if (!isEnough(whereAllowsCoverEverything(ownStatements(identity, state)))) return false;
    let found = false;
    const isUnlimited = (next) => {
      found = isEnough(whereUnlimited(ownStatements(identity, next)));
      return found;
    };
    if (isUnlimited(state)) return true;
    const finished = search(account, state, (next) => stepsOnItself(identity, next), isUnlimited);
    return finished ? found : undefined;
  }

  const allGoals = [...new Set(goals.flatMap(({ adds }) => adds))];
  function explore(start) {
    const found = new Set();
    let unsureOfEscalation = false;
    const finished = search(
      account,
      [...facts, held(start)],
      (state) => new Set(heldIn(state).flatMap((actor) => stepsAllowedTo(actor, state, controlLevels))),
      (state) => {
        for (const goal of allGoals) if (state.has(goal)) found.add(goal);
        for (const identity of heldIn(state)) {
          if (found.has(reached(ESCALATION))) break;
          const verdict = isAdministratorIn(state, identity);
          if (verdict) found.add(reached(ESCALATION));
          unsureOfEscalation ||= verdict === undefined;
        }
        return found.size === allGoals.length;
      },
    );
    const isSure = (goal) => finished && !(goal === ESCALATION && unsureOfEscalation);
    return (goal) => found.has(reached(goal)) || (isSure(goal) ? false : undefined);
  }

  const explored = new Map();
  return {
    account,
    heldIn,
    policiesOver,
    stepsAllowedTo,
    isAdministratorIn,
    isAdministrator: (identity) => isAdministratorIn(new Set(facts), identity),
    may: (identity, asked) =>
      isEnough(whereCallerMay(identity, asked, policiesOver(identity, new Set(facts), controlLevels))),
    reaches: (start, goal) => remembered(explored, start, () => explore(start))(goal),
  };
}
