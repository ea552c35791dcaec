import type { AccountPolicy, Identity } from "../../account/account.js";
import { documentOf } from "../../account/document.js";
import { isGuard } from "../../account/holdings.js";
import { gather } from "../../collections/gather.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { stepInWords } from "../../formats/words/steps.js";
import { type Path, stepsOf } from "../../graph/path.js";
import { servingAllowsOf } from "../../graph/step-actions.js";
import type { Audit } from "../audit.js";
import { aboutPolicy, advice, byWhoMadeIt, type PartialDraft, type Rule } from "../rule.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";
import { task } from "./task.js";
import { createWays, type Ways } from "./ways.js";

export const privilegeEscalation: Rule = {
  guide: GUIDE,
  tracking: { restsOn: ["holders", "holdings"] },
  task,
  check(audit) {
    const { account, permissions } = audit;
    const ways = createWays(audit);
    const paths = account.source === "files" ? [] : [...permissions.escalations()];
    // A group takes no action itself; each of its users has a path of their own.
    const callers = paths.filter(([identity]) => identity.kind !== "group");
    const ofIdentities = callers.map(([identity, path]) => {
      const draft = {
        ...describe(path, identity, ways, audit),
        subject: identity.name,
        holders: [identity],
        exampleHolder: identity,
      };
      return byWhoMadeIt(draft, causeOf(path), audit);
    });
    const ofPolicies = standIns(audit).flatMap((identity) => {
      const path = permissions.escalationWithoutAccount(identity);
      return path ? [aboutPolicy(audit, causeOf(path), describe(path, identity, ways, audit))] : [];
    });
    return [...ofIdentities, ...ofPolicies];
  },
};

/** The policy that allows the first step. */
function causeOf({ step }: Path): AccountPolicy {
  return documentOf(step.grants[0].clause) as AccountPolicy;
}

/** Whoever would hold the files under check, or a policy that nobody holds. */
function standIns({ account, judged, permissions }: Audit): Identity[] {
  const policies = account.source === "account" ? judged.filter(({ holders }) => holders.length === 0) : judged;
  const holders = gather(policies, (policy) => permissions.holdersOf(policy));
  return [...new Set(holders.filter(({ kind, unsure }) => kind === "stand-in" && !unsure))];
}

function describe(path: Path, { kind, holdings }: Identity, ways: Ways, audit: Audit): PartialDraft {
  const { language } = audit;
  const words = MESSAGES[language];
  const steps = stepsOf(path).map((step) => stepInWords(step, language));
  const [first] = steps;
  const summaries = steps.map((step) => step.summary);
  const conditions = gather(steps, (step) => step.conditions);
  const outcome = (path.severity === "critical" ? words.escalates : words.mayEscalate)(summaries, path.length);

  const cause = causeOf(path);
  const isUnderDenies = holdings.some(isGuard);
  const shown = path.step.grants.map((grant) => grant.action.label);
  // Had any step that can be seen led an identity to an administrator, its path would be critical.
  const onlyUnseen = kind !== "stand-in" && path.severity !== "critical";
  const others = ways(cause, { trusts: path.step.technique.trusts, isUnderDenies, onlyUnseen }).filter(
    (action) => !shown.includes(action),
  );
  const mayGoOn = holdings.some(({ policy }) => policy !== cause && servingAllowsOf(policy).length > 0);
  const more = [...(others.length > 0 ? [words.otherWays(others)] : []), ...(mayGoOn ? [words.anotherPath] : [])];
  return {
    severity: path.severity,
    message: conditions.length > 0 ? words.underConditions(outcome, conditions) : outcome,
    locations: first?.locations,
    example: first?.requests[0],
    actions: [...new Set([...shown, ...others])],
    path: steps,
    fix: advice(PHRASES[language].sentences([...closing(path, audit), ...more])),
  };
}

/** How to close the path that is shown. */
function closing(path: Path, audit: Audit): string[] {
  const words = MESSAGES[audit.language];
  const { technique, grants, target } = path.step;
  const policy = causeOf(path);
  const action = grants[0].action.label;
  if (target === undefined || technique.effect !== "become")
    return [words.withdraw(action, policy.type === "System" ? undefined : policy.name)];
  const confining = words.confine(action, policy.type === "System" ? undefined : policy.name, target);
  const alternative =
    technique.trusts === "caller"
      ? words.orNarrowTrust(target)
      : technique.id === "pass-role"
        ? words.orNarrowRole(target)
        : undefined;
  return alternative ? [confining, alternative] : [confining];
}
