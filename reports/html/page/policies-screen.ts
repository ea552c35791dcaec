import { causesOf, groupBy } from "../audit.js";
import type { PagePolicy } from "../page-data.js";
import { chip, link, subjectLink, tallyOf } from "../sections/labels.js";
import { type Child, h } from "../tree.js";
import { holderList } from "./finding-row.js";
import { policyText } from "./policy-text.js";
import { hasWords, type Screen, type ScreenContext, searchWords } from "./screen.js";
import { block, disclosure, paged } from "./widgets.js";

export function policiesScreen({ audit, directory, medium }: ScreenContext): Screen {
  const { text, policies, holders, open, gaps, run } = audit;
  const findings = groupBy(open, causesOf);
  // Findings come most severe first, and so do their causes.
  const ranks = new Map([...findings.keys()].map((subject, rank) => [subject, rank]));
  const rankOf = ({ subject }: PagePolicy): number => ranks.get(subject) ?? ranks.size;
  const ranked = [...policies].sort((a, b) => rankOf(a) - rankOf(b));
  const attachmentsKnown = run.source === "account" && !gaps.some(({ kind }) => kind === "attachments");
  const unattached = ({ attachments }: PagePolicy): boolean => attachmentsKnown && attachments.length === 0;

  function attachment({ principal, resourceGroup }: PagePolicy["attachments"][number]): Child {
    const scope = resourceGroup === null ? text.policies.accountScope : `${text.field.resourceGroup} ${resourceGroup}`;
    return [subjectLink(principal), h("span.muted", scope)];
  }

  function body(policy: PagePolicy): Child {
    const { subject, document, attachments } = policy;
    const nobody = h("p", attachmentsKnown ? text.finding.noHolders : text.policies.attachmentsUnknown);
    return [
      h(
        "div.columns",
        h(
          "div",
          block(text.policies.attachments, paged("ul.pairs", attachments, attachment, text) || nobody),
          attachments.length > 0 && block(text.field.holders, holderList(subject, policy.holders, audit, directory)),
        ),
        block(text.policies.document, policyText(subject, document, [], text)),
      ),
      findings.has(subject) && h("p.pointers", link({ view: "findings", subject }, text.identities.seeFindings)),
    ];
  }

  function headline(policy: PagePolicy): Child {
    const held = holders.count(policy.holders);
    return [
      h(
        "span.what",
        h("span.name", policy.name),
        policy.type === "System" && chip("plain", text.policies.kind.System),
        policy.document === null && chip("unread", text.policies.unread),
        h("span.message.muted", policy.description),
      ),
      tallyOf(findings.get(policy.subject) ?? [], text),
      h("span.aside", unattached(policy) ? text.policies.kind.unattached : held > 0 && text.holders(held)),
    ];
  }

  return {
    count: policies.length,
    controls: [
      { filter: "q", label: text.filter.search, hint: text.filter.policiesHint },
      { filter: "kind", label: text.filter.kind, options: Object.entries(text.policies.kind) },
    ],
    draw({ q, kind, subject }) {
      const words = searchWords(q);
      const shown = ranked.filter(
        (policy) =>
          (!subject || policy.subject === subject) &&
          (!kind || (kind === "unattached" ? unattached(policy) : policy.type === kind)) &&
          hasWords(words, policy.subject, policy.description, policy.document),
      );
      const row = (each: PagePolicy): Child =>
        disclosure({ "data-policy": each.subject, open: each.subject === subject }, headline(each), () => body(each));
      return { shown: shown.length, content: medium.list(shown, row) || h("p.empty", text.filter.noMatch) };
    },
  };
}
