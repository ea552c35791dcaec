import { type Account, callerArn, type Identity, isManagementAccount } from "../account/account.js";
import type { Document } from "../account/document.js";
import { actionSet } from "../policy/action-set.js";
import { type Clause, clauseOf, clausesOf, clausesWith, textsOf } from "../policy/clause.js";
import { EVERYTHING, isUnlimitedAllow } from "../policy/everything.js";
import type { Policy } from "../policy/policy.js";
import { createTailor } from "./tailor.js";

/** The control policies of one level of the directory, as they bind one caller. */
export interface Level {
  policies: Policy[];
  /** False when it has no policy, or one that was not read: its Allows then limit nothing. */
  limits: boolean;
  /** Its Denies, and as one more Deny all that it does not allow. */
  guards: Clause[];
}

export function createLevels(account: Account): (identity: Identity) => Level[] {
  const levels = (isManagementAccount(account) ? [] : (account.levels ?? [])).map((level) => {
    const tailors = level.flatMap((document) => {
      const policy = document.parsed;
      return policy ? [createTailor(policy)] : [];
    });
    const isWhole = (document: Document): boolean =>
      document.parsed?.problems.every(({ code }) => code !== "skipped-statement") ?? false;
    const limits = level.length > 0 && level.every(isWhole);
    const known: Level[] = [];
    return (arn: string): Level => {
      const policies = tailors.map((tailor) => tailor(arn));
      let found = known.find((each) => each.policies.every((policy, index) => policy === policies[index]));
      if (!found) {
        const denies = policies.flatMap((policy) => clausesWith("Deny", policy));
        found = { policies, limits, guards: limits ? [...denies, ...allButAllowed(policies)] : denies };
        known.push(found);
      }
      return found;
    };
  });
  return (identity) => {
    if (identity.serviceLinked || levels.length === 0) return [];
    const arn = callerArn(identity).toLowerCase();
    return levels.map((level) => level(arn));
  };
}

/** An Allow list as a Deny: of every action that is not allowed outright, unless one of the limited Allows applies. */
function allButAllowed(policies: Policy[]): Clause[] {
  const allows = policies.flatMap((policy) => clausesWith("Allow", policy));
  const outright = allows.filter(
    ({ actions, resources, tests }) => actions.length === 1 && tests.length === 0 && resources.isEverything,
  );
  if (allows.some(isUnlimitedAllow)) return [];
  const [{ statement: anything }] = clausesOf(EVERYTHING) as [Clause];
  const { at } = allows[0]?.statement ?? anything;
  const patterns = allows.flatMap(({ statement }) => statement.actions.patterns);
  const clause = clauseOf(allows[0]?.policy ?? (policies[0] as Policy), {
    ...anything,
    at,
    effect: "Deny",
    actions: { negated: true, patterns, at },
  });
  const [first = actionSet(["*"]), ...others] = outright.map(({ statement: { actions } }) =>
    actionSet(textsOf(actions), !actions.negated),
  );
  const unless = allows.filter((allow) => !outright.includes(allow));
  return [{ ...clause, actions: [first, ...others], unless }];
}
