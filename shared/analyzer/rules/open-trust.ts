import type { Clause } from "../../policy/clause.js";
import { hasWildcard, UNNAMED } from "../../policy/glob.js";
import type { Principal } from "../../policy/policy.js";
import { EXAMPLE_ACCOUNT } from "../../policy/readable.js";
import { arnFields } from "../../policy/string-set.js";
import { UNNAMED_NAME } from "../access/arns.js";
import { type Caller, callerWith } from "../access/callers.js";
import { clausesWith, type Document } from "../account.js";
import type { Audit } from "../audit.js";
import { admissions, ramArn } from "../trust.js";
import { compareSeverity, type Severity } from "../vocabulary.js";
import type { Openness } from "../words/words.js";
import { advice, type Draft, type Rule } from "./rule.js";

/** The keys that would keep out whoever comes through each kind of opening. */
const DIRECTORY_KEYS = ["acs:PrincipalRDId", "acs:PrincipalRDPath"];
const LOCKS: Record<Openness, string[]> = {
  anyone: ["acs:PrincipalARN", ...DIRECTORY_KEYS],
  account: ["sts:ExternalId", ...DIRECTORY_KEYS],
  oidc: ["oidc:sub"],
};

/** An intruder gives those keys a wrong value, or none. */
function intruders(kind: Openness): Caller[] {
  const wrong = (key: string): string =>
    key === "acs:PrincipalARN" ? ramArn(UNNAMED_NAME, `user/${UNNAMED_NAME}`) : UNNAMED_NAME;
  return [wrong, (): string[] => []].map((value) =>
    callerWith(Object.fromEntries(LOCKS[kind].map((key) => [key, value(key)]))),
  );
}

export const openTrust: Rule = {
  id: "open-trust",
  check: (audit) =>
    audit.account.trusts.flatMap((trust) => audit.decide("open-trust", trust.subject, () => judge(trust, audit)) ?? []),
};

function judge(trust: Document, audit: Audit): Draft | undefined {
  const { words } = audit;
  const openings = clausesWith("Allow", trust.parsed)
    .flatMap((clause) =>
      clause.statement.principals.flatMap((principal) => {
        const kind = opennessOf(principal, audit);
        return kind && intruders(kind).some((intruder) => letsIn(clause, principal, intruder, audit))
          ? [{ clause, principal, kind }]
          : [];
      }),
    )
    .sort((a, b) => Number(b.kind === "anyone") - Number(a.kind === "anyone"));
  if (openings.length === 0) return undefined;
  // A trust policy in a file of its own does not say whose role it is, so the account that it trusts may be its own.
  const unplaced = audit.account.source === "files" && audit.account.id === EXAMPLE_ACCOUNT && !trust.parsed?.roleArn;
  const severityOf = (kind: Openness): Severity =>
    kind === "anyone" ? "critical" : kind === "account" && unplaced ? "low" : "high";
  const describe = (kind: Openness, principal: string): string =>
    (kind === "account" && unplaced ? words.trustsUnplaced : words.openTrust[kind])(principal);
  return {
    subject: trust.subject,
    severity: openings.map(({ kind }) => severityOf(kind)).sort(compareSeverity)[0] as Severity,
    message: words.sentences(openings.map(({ kind, principal }) => describe(kind, principal.name.text))),
    holders: audit.account.identities.filter((role) => role.trust === trust),
    locations: openings.map(({ clause, principal }) => audit.locate(clause, principal.name.at)),
    fix: advice(words.sentences(openings.map(({ kind }) => words.openTrustAdvice[kind]))),
  };
}

function opennessOf({ type, name }: Principal, { account, scanAccounts, settings }: Audit): Openness | undefined {
  if (type === "Service") return undefined;
  const arn = arnFields(name.text);
  if (type === "Federated") return /^oidc-provider\//i.test(arn?.path ?? "") || name.text === "*" ? "oidc" : undefined;
  const owner = arn?.account ?? name.text;
  if (/^[*?]+$/.test(owner) || (!arn && hasWildcard(owner))) return "anyone";
  const friends = [account.id, ...scanAccounts, ...settings.trustedAccounts];
  return friends.includes(owner) || (!arn && !/^\d+$/.test(owner)) ? undefined : "account";
}

function letsIn(clause: Clause, { type, name }: Principal, intruder: Caller, { reasoner }: Audit): boolean {
  const applicant = { type, names: [name.text.replace(/[*?]/g, UNNAMED)] };
  return admissions(clause.policy, applicant, reasoner, intruder).some((hit) => hit.clause === clause);
}
