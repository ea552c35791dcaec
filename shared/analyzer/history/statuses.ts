import { findGain } from "../../policy/gain.js";
import { ACTION } from "../../policy/search.js";
import { actionSet } from "../../policy/string-set.js";
import type { Account, AccountPolicy } from "../account.js";
import type { Audit } from "../audit.js";
import type { Finding, Report } from "../report.js";
import { distinctSorted } from "../rules/rule.js";
import { compareSeverity, type RuleId } from "../vocabulary.js";
import { createBlindSpots } from "./blind-spots.js";

/** Rules whose `actions` are access that the subject grants, in names that a rewrite does not change. */
const LISTING_RULES: RuleId[] = ["full-control", "broad-wildcard", "missing-deny-guard"];
const GRANTING_RULES: RuleId[] = [...LISTING_RULES, "missing-ip-limit", "weak-condition"];

/** Sets tonight's findings beside the previous run's. What could not be looked at again is carried, never fixed. */
export function applyStatuses(
  tonight: Finding[],
  previous: Report,
  audit: Audit,
  earlier: Account | undefined,
): { findings: Finding[]; fixed: Finding[] } {
  const before = new Map(previous.findings.map((finding) => [finding.id, finding]));
  const blind = createBlindSpots(audit.account);
  const bySubject = (account?: Account): Map<string, AccountPolicy> =>
    new Map(account?.policies.map((policy) => [policy.subject, policy]));
  const [oldPolicies, policies] = [bySubject(earlier), bySubject(audit.account)];

  const oldTrusts = new Map(previous.identities.map(({ name, trustPolicy }) => [name, trustPolicy]));
  const trusts = new Map(audit.account.trusts.map(({ subject, parsed }) => [subject, parsed?.text]));

  function grantsMore(finding: Finding, old: Finding): boolean {
    if (finding.rule === "open-trust") {
      const trusted = markedTexts(old, oldTrusts.get(old.subject));
      return (
        trusted.length > 0 &&
        markedTexts(finding, trusts.get(finding.subject)).some((principal) => !trusted.includes(principal))
      );
    }
    if (!GRANTING_RULES.includes(finding.rule)) return false;
    const listed = actionSet(old.actions);
    if (LISTING_RULES.includes(finding.rule) && finding.actions.some((action) => !listed.has(action))) return true;
    const [was, is] = [oldPolicies.get(finding.subject)?.parsed, policies.get(finding.subject)?.parsed];
    if (!was || !is || was.text === is.text) return false;
    return typeof findGain([was], [is], [{ axis: ACTION, set: actionSet(finding.actions) }]) === "object";
  }

  const carried = (old: Finding): Finding => {
    const { worsened: _, ...rest } = old;
    return { ...rest, status: "unread", waiver: null };
  };
  const findings = tonight.map((finding): Finding => {
    const old = before.get(finding.id);
    before.delete(finding.id);
    if (!old) return finding;
    if (blind.hidesAllHolders(finding)) return carried(old);
    const known = new Set(old.holders);
    const worsened = [
      ...(compareSeverity(finding.severity, old.severity) < 0 ? ["severity" as const] : []),
      ...(finding.holders.some((holder) => !known.has(holder)) ? ["holders" as const] : []),
      ...(grantsMore(finding, old) ? ["access" as const] : []),
    ];
    // Holders that could not be seen tonight stay, or their return tomorrow would read as news.
    const hidden = old.holders.filter((name) => blind.hidesHolder(name, old));
    const holders = hidden.length > 0 ? distinctSorted([...finding.holders, ...hidden]) : finding.holders;
    return {
      ...finding,
      holders,
      firstSeen: old.firstSeen,
      ...(worsened.length > 0 ? { status: "worse", worsened } : { status: "unchanged" }),
    };
  });

  const gone = [...before.values()].filter((old) => audit.settings.rules[old.rule] !== "off");
  return {
    findings: [...findings, ...gone.filter(blind.hides).map(carried)],
    fixed: gone.filter((old) => !blind.hides(old)),
  };
}

/** What a finding's locations point at; nothing when the text was not read. */
function markedTexts({ locations }: Finding, text: string | null | undefined): string[] {
  const lines = text?.split(/\r\n|\r|\n/) ?? [];
  return locations.flatMap(
    ({ line, column, length }) => lines[line - 1]?.slice(column - 1, column - 1 + length).toLowerCase() ?? [],
  );
}
