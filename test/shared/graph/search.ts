// Breadth-first over the states that allowed steps lead to. A step that can never hurt is taken at once, one that can
// never help is left out, and the search branches on the rest.
import { attachedTo, statementsOf } from "./account.js";

const MOST_STATES = 400;

const hasDeny = (policy, state) => statementsOf(policy, state).some(({ Effect }) => Effect === "Deny");
const allowsEverything = ({ Effect, Action, Resource, Condition }) =>
  Effect === "Allow" && Action === "*" && Resource === "*" && !Condition;

/** It has a policy that allows everything and is never worth detaching, so that no other Allow matters to it. */
const hasEveryAllow = (account, holder, state) =>
  attachedTo(account, holder, state).some(
    (policy) => !hasDeny(policy, state) && statementsOf(policy, state).some(allowsEverything),
  );

/** More identities, more Allows and fewer Denies never hurt, and no step puts a Deny into a policy. */
function worthOf({ technique, holder, policy }, account, state) {
  switch (technique) {
    case "attach-policy":
      if (hasEveryAllow(account, holder, state)) return "useless";
      return hasDeny(policy, state) ? "mixed" : "harmless";
    case "detach-guard":
      if (!hasDeny(policy, state)) return "useless";
      return hasEveryAllow(account, holder, state) ? "harmless" : "mixed";
    case "add-to-group":
      return hasEveryAllow(account, holder, state) ? "useless" : "mixed";
    case "leave-group":
      return hasEveryAllow(account, holder, state) ? "harmless" : "mixed";
    case "delete-bucket-policy":
      return "mixed";
    default:
      return "harmless";
  }
}

function wouldChange({ needs, adds, removes }, state) {
  const holds = (fact) => state.has(fact);
  return (!adds.every(holds) || removes.some(holds)) && needs.every(holds);
}

function take({ adds, removes }, state) {
  for (const fact of adds) state.add(fact);
  for (const fact of removes) state.delete(fact);
  return state;
}

/** A test that is true the first time that it is given a state. */
function createNoveltyTest() {
  const seen = new Set();
  return (state) => {
    const key = [...state].sort().join();
    if (seen.has(key)) return false;
    seen.add(key);
    return true;
  };
}

/**
 * Calls `isEnough` on each state until it says yes. `allowedSteps` gives the steps that some identity held in a state
 * may take. Returns false when there were too many states to finish.
 */
export function search(account, facts, allowedSteps, isEnough, mostStates = MOST_STATES) {
  const worthTaking = (step, state, worth) => wouldChange(step, state) && worthOf(step, account, state) === worth;
  const takeHarmlessSteps = (state) => {
    let changed = false;
    for (const step of allowedSteps(state)) {
      if (!worthTaking(step, state, "harmless")) continue;
      take(step, state);
      changed = true;
    }
    return changed ? takeHarmlessSteps(state) : state;
  };

  const queue = [new Set(facts)];
  const isNewInQueue = createNoveltyTest();
  const isNewToVisit = createNoveltyTest();
  let visited = 0;
  for (const state of queue) {
    if (!isNewToVisit(takeHarmlessSteps(state))) continue;
    if (isEnough(state)) return true;
    if (++visited > mostStates) return false;
    const mixed = [...allowedSteps(state)].filter((step) => worthTaking(step, state, "mixed"));
    queue.push(...mixed.map((step) => take(step, new Set(state))).filter(isNewInQueue));
  }
  return true;
}
