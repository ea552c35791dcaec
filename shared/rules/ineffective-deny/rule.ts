import { ANY_ACTION, type Grant } from "../../access/access.js";
import { exampleOf } from "../../access/example.js";
import type { AccountPolicy, Identity } from "../../account/account.js";
import type { Document } from "../../account/document.js";
import { documentOf, locate } from "../../account/document.js";
import { distinctSorted } from "../../formats/text-order.js";
import { PHRASES } from "../../formats/words/phrases.js";
import type { Clause } from "../../policy/clause.js";
import { clausesWith } from "../../policy/clause.js";
import { RESOURCE_GROUP_KEY } from "../../policy/request.js";
import type { Audit } from "../audit.js";
import { describeMistakes, mistakesIn } from "../mistakes/mistakes.js";
import { eachDocument, type PartialDraft, type Rule } from "../rule.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";

/** A Deny attached at a resource group, and a request that it is meant to stop and does not. */
interface Overruled {
  deny: Clause;
  holder: Identity;
  resourceGroup: string;
  grant: Grant;
}

export const ineffectiveDeny: Rule = {
  guide: GUIDE,
  tracking: { restsOn: ["holders", "holdings"] },
  check: (audit) =>
    eachDocument(audit, (document) =>
      audit.permissions.attempt("ineffective-deny", document.subject, () => judge(document, audit)),
    ),
};

function judge(document: Document, audit: Audit): PartialDraft | undefined {
  const mistakes = mistakesIn(document, "Deny", audit);
  const inText = mistakes.length > 0 ? describeMistakes(mistakes, document, audit) : undefined;
  const overruled = "holders" in document ? overruledIn(document as AccountPolicy, audit) : [];
  const [first] = overruled;
  if (!first) return inText && { severity: "high", ...inText };

  const { language } = audit;
  const words = MESSAGES[language];
  const before = (sentence: string, rest: string | undefined): string =>
    PHRASES[language].sentences(rest ? [sentence, rest] : [sentence]);
  const allowing = documentOf(first.grant.clause).name;
  return {
    severity: "high",
    message: before(words.denyOverruled(first.resourceGroup, allowing), inText?.message),
    holders: inText ? undefined : overruled.map(({ holder }) => holder),
    locations: [locate(first.deny, first.deny.statement.actions.at), ...(inText?.locations ?? [])],
    example: exampleOf(first.grant, { [RESOURCE_GROUP_KEY]: first.resourceGroup }),
    exampleHolder: first.holder,
    actions: distinctSorted([...(inText?.actions ?? []), ...overruled.map(({ grant }) => grant.action.label)]),
    fix: { summary: before(words.denyOverruledAdvice, inText?.fix.summary), where: "attachments", statements: [] },
  };
}

function overruledIn(policy: AccountPolicy, audit: Audit): Overruled[] {
  if (clausesWith("Deny", policy.parsed).length === 0) return [];
  if (!policy.attachments.some(({ resourceGroup }) => resourceGroup)) return [];
  return audit.permissions.holdersOf(policy).flatMap((holder) => overruledFor(holder, policy, audit) ?? []);
}

/** RAM never reads a resource group's policies once the account scope has allowed the request. */
function overruledFor(holder: Identity, policy: AccountPolicy, { permissions }: Audit): Overruled | undefined {
  const scopes = holder.holdings.filter((holding) => holding.policy === policy).map((holding) => holding.resourceGroup);
  const [resourceGroup] = scopes;
  if (!resourceGroup || scopes.includes(null)) return undefined;
  const access = permissions.of(holder);
  for (const deny of clausesWith("Deny", policy.parsed)) {
    const grant = access.find(ANY_ACTION, { alongside: deny });
    if (grant) return { deny, holder, resourceGroup, grant };
  }
  return undefined;
}
