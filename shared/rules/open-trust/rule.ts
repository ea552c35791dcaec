import { type Outsider, outsidersOf } from "../../access/trust/outsiders.js";
import { type Identity, wasUnread } from "../../account/account.js";
import type { Document } from "../../account/document.js";
import { locate } from "../../account/document.js";
import { DIRECTORY_ROLE } from "../../account/made-by.js";
import { distinctSorted } from "../../formats/text-order.js";
import { compareSeverity, type Severity } from "../../formats/vocabulary.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { EXAMPLE_ACCOUNT } from "../../policy/readable.js";
import type { Audit } from "../audit.js";
import { advice, type Draft, type Rule } from "../rule.js";
import { GUIDE } from "./guide.js";
import { type Behind, MESSAGES, type Opening } from "./messages.js";
import { isNamedElsewhere } from "./named.js";

export const openTrust: Rule = {
  guide: GUIDE,
  tracking: { restsOn: [], widensBy: "principals" },
  check: (audit) =>
    audit.account.trusts.flatMap(
      (trust) => audit.permissions.attempt("open-trust", trust.subject, () => judge(trust, audit)) ?? [],
    ),
};

function judge(trust: Document, audit: Audit): Draft | undefined {
  const { account, permissions, language, scanAccounts, settings } = audit;
  const friends = [...scanAccounts, ...settings.trustedAccounts];
  const admitted = outsidersOf(trust, permissions).filter(
    ({ open, accountId, repositoryPattern }) => repositoryPattern || (open && !friends.includes(accountId ?? "")),
  );
  if (admitted.length === 0) return undefined;

  const role = account.identities.find((identity) => identity.trust === trust);
  if (role?.madeBy === "directory") return undefined;
  const behind = role && whatIsBehind(role, audit);
  const leadsToAdministrator = behind === "administrator" || behind === "escalation";
  // A company's own repositories are no strangers, but they are too many to administer the account.
  const strangers = admitted
    .filter(({ open }) => open || leadsToAdministrator)
    .sort((a, b) => Number(b.public) - Number(a.public));
  if (strangers.length === 0) return undefined;
  // A trust policy in a file of its own does not say whose role it is, so the account that it trusts may be its own.
  const unplaced = !role && account.source === "files" && account.id === EXAMPLE_ACCOUNT && !trust.parsed?.roleArn;
  const openingOf = ({ kind, accountId, public: isPublic, open }: Outsider): Opening => {
    if (!open) return "repositories";
    if (accountId && unplaced) return "unplaced";
    if (kind === "oidc" || kind === "saml") return isPublic ? "publicOidc" : "oidc";
    return kind;
  };
  const severityOf = (stranger: Outsider): Severity => {
    if (!stranger.open) return "medium";
    if (stranger.public || leadsToAdministrator) return "critical";
    return behind === "nothing" || openingOf(stranger) === "unplaced" ? "low" : "high";
  };

  const words = MESSAGES[language];
  const { sentences } = PHRASES[language];
  const openings = sentences(
    strangers.map((each) => words.trusts[openingOf(each)](each.name, each.subjectPattern ?? each.repositoryPattern)),
  );
  const mayBeManagement = trust.name === DIRECTORY_ROLE && !account.snapshot?.directory?.managementAccountId;
  const remedies = strangers.map((each) =>
    mayBeManagement && each.kind === "account" ? words.adviceForDirectory : words.advice[openingOf(each)],
  );
  return {
    subject: trust.subject,
    severity: strangers.map(severityOf).sort(compareSeverity)[0] as Severity,
    message: sentences([openings, ...(behind ? [words.behind[behind]] : [])]),
    holders: role ? [role] : [],
    outsiders: distinctSorted(strangers.map((each) => (each.public ? "*" : (each.accountId ?? each.name)))),
    locations: strangers.map(({ clause, principal }) => locate(clause, principal.name.at)),
    fix: { ...advice(sentences(remedies)), where: "document" },
  };
}

function whatIsBehind(role: Identity, { account, graph }: Audit): Behind | undefined {
  if (graph.isAdministrator(role)) return "administrator";
  if (graph.leadsToAdministrator(role)) return "escalation";
  // Files need not hold every attachment of a role that they declare.
  const knowsAttachments = account.source === "account" && !wasUnread(account, "attachments");
  return knowsAttachments && role.holdings.length === 0 && !isNamedElsewhere(role, account) ? "nothing" : undefined;
}
