import { ANY_ACTION } from "../../access/access.js";
import type { Cohort } from "../../access/cohorts.js";
import { type AccountPolicy, type Identity, isExpected } from "../../account/account.js";
import { namesOf } from "../../account/holders.js";
import { withPolicy } from "../../account/holdings.js";
import type { Fix } from "../../formats/finding.js";
import type { Language } from "../../formats/language.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { Undecided } from "../../policy/budget.js";
import { type Clause, clausesOf } from "../../policy/clause.js";
import type { Policy } from "../../policy/policy.js";
import { parsePolicy } from "../../policy/source/parse.js";
import type { Audit } from "../audit.js";
import { isChangedInCloudSso } from "../rule.js";
import { fitInOnePolicy, MAX_POLICY_CHARACTERS, splitToFit } from "./fit.js";
import { type Loss, othersLosses, type Purpose, purposefulLosses } from "./losses.js";
import { type Apart, FIX_MESSAGES } from "./messages.js";
import type { StatementJson } from "./statement-json.js";

const EMPTY_POLICY = JSON.stringify({ Version: "1", Statement: [] });

/** Denies that should clear a finding. */
export interface Offer {
  statements: StatementJson[];
  /** What to say beside where they go. */
  caution: string;
  purpose: Purpose;
}

/** The fix, if the Denies are shown to clear the finding for every holder and to make nothing graver. */
export function provedFix(
  { statements: whole, caution, purpose }: Offer,
  policy: AccountPolicy,
  affected: Cohort[],
  clears: (denies: Clause[]) => boolean,
  audit: Audit,
): Fix | undefined {
  const parts = whole.map(splitToFit);
  if (parts.length === 0 || parts.includes(undefined)) return undefined;
  const statements = parts.flatMap((part) => part ?? []);
  const added = parsePolicy(JSON.stringify({ Version: "1", Statement: statements }));
  const denies = clausesOf(added);
  const holders = new Set(affected.flatMap((cohort) => cohort.holders).filter((holder) => !isExpected(holder)));
  try {
    if (!clears(denies) || unmakesAdministrator(added, holders, audit)) return undefined;
    const others = othersLosses(denies, policy, holders, audit);
    const members = others.flatMap((loss) =>
      keepOnly(loss, ({ groups }) => groups.some((group) => holders.has(group))),
    );
    const sparesSomeone =
      others.flatMap((loss) => loss.holders).length > members.flatMap((loss) => loss.holders).length;
    const apart =
      sparesSomeone && policy.type !== "System" ? "other-holders" : whyApart(policy, added, affected, audit);
    const words = FIX_MESSAGES[audit.language];
    const breaks = [
      ...purposefulLosses(denies, holders, purpose, audit).map((loss) =>
        inWords(loss, words.stopsNamed(loss.policy.name, loss.actions)),
      ),
      ...members.map((loss) => inWords(loss, words.stopsOthers(loss.actions))),
    ];
    return {
      summary: PHRASES[audit.language].sentences([
        ...whereItGoes(policy, holders, apart, audit.language),
        ...(fitInOnePolicy(statements) ? [] : [words.onePolicyEach]),
        caution,
      ]),
      where: apart ? "attachments" : "document",
      statements,
      ...(breaks.length > 0 && { breaks }),
    };
  } catch (error) {
    if (error instanceof Undecided) return undefined;
    throw error;
  }
}

function whereItGoes(
  policy: AccountPolicy,
  holders: Set<Identity>,
  apart: Apart | undefined,
  language: Language,
): string[] {
  const words = FIX_MESSAGES[language];
  if (!apart || isChangedInCloudSso(policy, [...holders])) return [words.append];
  // A user who holds the policy through a group gets the Deny through that group.
  const holdsItItself = ({ holdings }: Identity): boolean =>
    holdings.some((each) => each.policy === policy && !(each.through && holders.has(each.through)));
  const attached = [...holders].filter(holdsItItself);
  const inCloudSso = namesOf(attached.filter(({ madeBy }) => madeBy === "cloudsso"));
  const inRam = namesOf(attached.filter(({ madeBy }) => madeBy !== "cloudsso"));
  return [words.attach(inRam, apart), ...(inCloudSso.length > 0 ? [words.alsoInCloudSso(inCloudSso)] : [])];
}

function inWords({ actions, holders }: Loss, summary: string): NonNullable<Fix["breaks"]>[number] {
  return { summary, actions, holders: namesOf(holders) };
}

function keepOnly(loss: Loss, keeps: (holder: Identity) => boolean): Loss[] {
  const holders = loss.holders.filter(keeps);
  return holders.length > 0 ? [{ ...loss, holders }] : [];
}

function whyApart(policy: AccountPolicy, added: Policy, affected: Cohort[], { permissions }: Audit): Apart | undefined {
  if (policy.type === "System") return "system";
  // The statements come with one more comma.
  const grown = withoutLayout((policy.parsed as Policy).text).length + added.text.length - EMPTY_POLICY.length + 1;
  if (grown > MAX_POLICY_CHARACTERS) return "too-long";
  const overrulesIt = (holder: Identity): boolean => {
    const access = permissions.of(holder);
    return clausesOf(added).some((deny) => access.find(ANY_ACTION, { alongside: deny }));
  };
  return affected.some(({ access, holders }) => access.resourceGroup && holders.some(overrulesIt))
    ? "resource-group"
    : undefined;
}

/** An administrator under a Deny that it cannot remove is one no more, and all its ways back would be escalations. */
function unmakesAdministrator(added: Policy, holders: Set<Identity>, { graph, account }: Audit): boolean {
  if (!clausesOf(added).some((deny) => deny.tests.length === 0 && graph.steps.actorsIn(account.id).servesAStep(deny)))
    return false;
  const guarded = (holder: Identity): Identity => withPolicy(holder, added);
  return [...holders].some((holder) => graph.isAdministrator(holder) && !graph.isAdministrator(guarded(holder)));
}

function withoutLayout(json: string): string {
  return json.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1");
}
