import { type Access, BEYOND_METADATA, type Grant } from "../../access/access.js";
import { type Caller, callerWith } from "../../access/callers.js";
import type { AccountPolicy } from "../../account/account.js";
import { locate } from "../../account/document.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { newBudget } from "../../policy/budget.js";
import { type Clause, clausesOf } from "../../policy/clause.js";
import { describeCondition, type Test } from "../../policy/condition.js";
import { UNNAMED_NAME } from "../../policy/glob.js";
import type { Policy } from "../../policy/policy.js";
import { CURRENT_TIME, MFA_PRESENT, SOURCE_IP, SOURCE_VPC } from "../../policy/request.js";
import { findRequest, testLimit } from "../../policy/search.js";
import type { Audit } from "../audit.js";
import { grantRule } from "../grants/grant-rule.js";
import { aboutPolicy, advice, type Draft, type Rule } from "../rule.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";

interface WeakLimit {
  clause: Clause;
  test: Test;
}

const CHOSEN_KEYS = new Set(["acs:useragent", "acs:referer"]);
const FREE_KEYS = new Set([...CHOSEN_KEYS, "acs:securetransport"]);

const isWeak = ({ key }: Test): boolean => CHOSEN_KEYS.has(key) || key === SOURCE_VPC;

const hasWeakTest = ({ tests }: Clause): boolean => tests.some(isWeak);

/** Someone with a leaked key, who meets no condition but those that anyone can meet. */
const STRANGER: Caller = {
  id: "stranger",
  value: (key) =>
    FREE_KEYS.has(key) || key === CURRENT_TIME ? undefined : key === MFA_PRESENT ? "false" : UNNAMED_NAME,
};

const onlyWeakLimits = grantRule<WeakLimit>({
  id: "weak-condition",
  guide: GUIDE,
  tracking: { restsOn: ["holders", "denies"], widensBy: "actions" },
  spares: (holder) => holder.unsure,

  mayConcern: ({ allows, denies }) => allows.some(hasWeakTest) || denies.some(hasWeakTest),

  judge(access, audit) {
    const limits = [...access.allows, ...access.denies].flatMap((clause) =>
      clause.tests.filter(isWeak).map((test) => ({ clause, test })),
    );
    const address = limits.length > 0 && audit.permissions.addressClasses(access)[0]?.example;
    if (!address) return [];
    return limits.flatMap((kind) => {
      const grant = getsPast(kind, access, address);
      return grant ? [{ grant: { ...grant, access }, severity: "medium" as const, kind }] : [];
    });
  },

  gainsFromDenies: (fewer, more) => more.denies.some((deny) => hasWeakTest(deny) && !fewer.denies.includes(deny)),

  explain([{ kind }], { language }) {
    const condition = describeCondition(kind.test.source);
    return kind.test.key === SOURCE_VPC
      ? { message: MESSAGES[language].anyonesVpc(condition), advice: MESSAGES[language].anyonesVpcAdvice }
      : { message: MESSAGES[language].chosenByCaller(condition), advice: MESSAGES[language].chosenByCallerAdvice };
  },

  cause: ({ kind }) => [kind.clause, kind.test.source.key.at],
});

/** A request that the limit is there to stop, and that a stranger can make all the same. */
function getsPast({ clause, test }: WeakLimit, access: Access, address: string): Grant | undefined {
  const from = (vpc: string): Caller => callerWith({ [SOURCE_IP]: address, [SOURCE_VPC]: vpc }, STRANGER);
  const [onInternet, inOwnVpc] = [from(""), from(`vpc-${UNNAMED_NAME}`)];
  const alone = access.with({ allows: [clause], denies: [] });
  const meetsStrangers = alone.find(BEYOND_METADATA, { caller: onInternet }) !== undefined;
  const isDeny = clause.effect === "Deny";
  // A Deny that strangers never meet is no limit on them, and neither is an Allow's VPC test that the internet passes.
  if (isDeny ? !meetsStrangers : test.key === SOURCE_VPC && meetsStrangers) return undefined;
  const limited = isDeny ? access : access.with({ allows: [clause] });
  // The Deny's actions and resources without its conditions.
  const alongside = isDeny ? { ...clause, tests: [] } : undefined;
  return limited.find(BEYOND_METADATA, { caller: test.key === SOURCE_VPC ? inOwnVpc : onInternet, alongside });
}

/** Statements whose dates could once be met, and no longer can. */
function pastDates(policy: AccountPolicy, audit: Audit): Draft | undefined {
  const conditional = clausesOf(policy.parsed as Policy).filter(({ tests }) => tests.length > 0);
  const expired = conditional.flatMap((clause) => {
    const tests = clause.tests.filter(({ key, operand }) => key === CURRENT_TIME && operand.type === "date");
    const inside = tests.map((test) => testLimit(test));
    if (tests.length === 0 || audit.permissions.reasoner.find(inside, [])) return [];
    const test = tests.find((each) => !audit.permissions.reasoner.find([testLimit(each)], [])) ?? (tests[0] as Test);
    return findRequest({ inside, outside: [] }, newBudget()) ? [{ clause, test }] : [];
  });
  const [first] = expired;
  if (!first) return undefined;
  return aboutPolicy(audit, policy, {
    severity: "low",
    message: MESSAGES[audit.language].datePassed(first.clause.effect, describeCondition(first.test.source)),
    locations: expired.map(({ clause, test }) => locate(clause, test.source.values[0]?.at ?? test.source.key.at)),
    fix: advice(MESSAGES[audit.language].datePassedAdvice),
  });
}

export const weakCondition: Rule = {
  guide: GUIDE,
  tracking: onlyWeakLimits.tracking,
  check(audit) {
    const drafts = new Map(onlyWeakLimits.check(audit).map((draft) => [draft.subject, draft]));
    for (const policy of audit.judged) {
      const dated = pastDates(policy, audit);
      const weak = drafts.get(policy.subject);
      if (dated && weak) {
        weak.message = PHRASES[audit.language].sentences([weak.message, dated.message]);
        weak.holders = dated.holders;
        weak.locations = [...(weak.locations ?? []), ...(dated.locations ?? [])];
      } else if (dated) drafts.set(policy.subject, dated);
    }
    return [...drafts.values()];
  },
};
