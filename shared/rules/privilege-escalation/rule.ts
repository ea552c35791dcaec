import type { Grant } from "../../access/access.js";
import type { AccountPolicy, Identity } from "../../account/account.js";
import { documentOf } from "../../account/document.js";
import { isGuard } from "../../account/holdings.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { stepInWords } from "../../formats/words/steps.js";
import { createPathWriter } from "../../graph/evidence.js";
import type { Escalation } from "../../graph/graph.js";
import type { Path } from "../../graph/path.js";
import { escalationWithoutAccount } from "../../graph/without-account.js";
import { arnFields } from "../../policy/string-set.js";
import type { Audit } from "../audit.js";
import { aboutPolicy, advice, byWhoMadeIt, type PartialDraft, type Rule } from "../rule.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";
import { createOtherActions } from "./other-actions.js";
import { task } from "./task.js";

export const privilegeEscalation: Rule = {
  guide: GUIDE,
  tracking: { restsOn: ["holders", "holdings"] },
  task,
  check(audit) {
    const { account, graph } = audit;
    const describe = createDescriber(audit);
    // A group takes no action itself; each of its users has a path of their own.
    const callers = account.source === "files" ? [] : graph.callers;
    const ofIdentities = callers.flatMap((identity) => {
      const escalation = graph.escalationOf(identity);
      if (!escalation) return [];
      const draft = {
        ...describe(escalation, identity),
        subject: identity.name,
        holders: [identity],
        exampleHolder: identity,
      };
      return byWhoMadeIt(draft, causeOf(escalation.path), audit);
    });
    const ofPolicies = standIns(audit).flatMap((identity) => {
      const escalation = escalationWithoutAccount(graph, identity);
      return escalation ? aboutPolicy(audit, causeOf(escalation.path), describe(escalation, identity)) : [];
    });
    return [...ofIdentities, ...ofPolicies];
  },
};

/** The policy that allows the first step. */
function causeOf({ step }: Path): AccountPolicy {
  return documentOf((step.grants[0] as Grant).clause) as AccountPolicy;
}

/** Whoever would hold the files under check, or a policy that nobody holds. */
function standIns({ account, judged, permissions }: Audit): Identity[] {
  const policies = account.source === "account" ? judged.filter(({ holders }) => holders.length === 0) : judged;
  const holders = policies.flatMap((policy) => permissions.holdersOf(policy));
  return [...new Set(holders.filter(({ kind, unsure }) => kind === "stand-in" && !unsure))];
}

function createDescriber(audit: Audit): (escalation: Escalation, holder: Identity) => PartialDraft {
  const { language, graph, account } = audit;
  const words = MESSAGES[language];
  const stepsOf = createPathWriter((step) => stepInWords(step, language));
  const otherActionsOf = createOtherActions(audit);
  const actors = graph.steps.actorsIn(account.id);

  return ({ path, severity }, { kind, holdings }) => {
    const steps = stepsOf(path);
    const [first] = steps;
    const summaries = steps.map((step) => step.summary);
    const conditions = steps.flatMap((step) => step.conditions ?? []);
    const outcome = (severity === "critical" ? words.escalates : words.mayEscalate)(summaries, path.length);

    const entered = arnFields(steps.at(-1)?.resource ?? "")?.account ?? account.id;
    const entersScan = entered !== account.id && audit.scanAccounts.includes(entered);
    const cause = causeOf(path);
    const shown = path.step.grants.map((grant) => grant.action.label);
    // Had any step that can be seen led an identity to an administrator, its path would be critical.
    const onlyUnseen = kind !== "stand-in" && severity !== "critical";
    const situation = { trusts: path.step.technique.trusts, isUnderDenies: holdings.some(isGuard), onlyUnseen };
    const others = otherActionsOf(cause, situation).filter((action) => !shown.includes(action));
    const mayGoOn = holdings.some(({ policy }) => policy !== cause && actors.servingAllowsOf(policy).length > 0);
    const more = [...(others.length > 0 ? [words.otherActions(others)] : []), ...(mayGoOn ? [words.anotherPath] : [])];
    return {
      severity,
      message: PHRASES[language].sentences([
        conditions.length > 0 ? words.underConditions(outcome, conditions) : outcome,
        ...(entersScan ? [words.leadsIntoScan(entered)] : []),
      ]),
      locations: first?.locations,
      example: first?.requests[0],
      actions: [...new Set([...shown, ...others])],
      path: steps,
      fix: advice(PHRASES[language].sentences([...closing(path, audit), ...more])),
    };
  };
}

/** How to close the path that is shown. */
function closing(path: Path, audit: Audit): string[] {
  const words = MESSAGES[audit.language];
  const { technique, grants, target } = path.step;
  const policy = causeOf(path);
  const action = (grants[0] as Grant).action.label;
  if (target === undefined || (technique.effect !== "become" && technique.effect !== "join"))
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
