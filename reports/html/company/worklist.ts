import type { SharedItem } from "../../../shared/formats/summary.js";
import { splitName } from "../../account-names.js";
import { isNewOrWorse } from "../../highlights.js";
import { chip, severityLabel, titled } from "../sections/labels.js";
import { type Child, h, hWith } from "../tree.js";
import type { Company } from "./company.js";
import { findingRow, statusChips } from "./findings.js";
import { accountLink, accountName, pathTo } from "./links.js";
import { foldedRows } from "./lists.js";

const MOST_ITEMS = 100;

/** The ids of the summary's own findings that stand under the items on the page. */
export function findingsInWorklist({ worklist = [] }: Company): Set<string> {
  return new Set(worklist.slice(0, MOST_ITEMS).flatMap(({ findingIds = [] }) => findingIds));
}

function accountItems({ subject, accounts }: SharedItem, company: Company): Child {
  const links = accounts.flatMap(({ accountId, item }) => {
    const account = item > 0 && company.accountById.get(accountId);
    if (!account) return [];
    return h("li", accountLink(account, company, { view: "worklist", item: subject }), h("span.muted", ` #${item}`));
  });
  return links.length > 0 && h("ul.tags.block", links);
}

function row(item: SharedItem, number: number, company: Company): Child {
  const { text, accountById, shown } = company;
  const { subject, summary, severity, accounts, findingIds = [] } = item;
  const findings = findingIds.flatMap((id) => shown.get(id) ?? []);
  const risen = findings.find(isNewOrWorse);
  const { accountId = accounts.length === 1 ? accounts[0]?.accountId : undefined, local } = splitName(subject);
  const headline = h(
    "summary.headed",
    h("span.number", String(number)),
    severityLabel(severity, text),
    h(
      "span.what",
      h("span.name", local),
      findingIds.length > 0 && chip("plain", text.summary.across),
      risen && statusChips(risen, company),
      h("span.message", summary),
    ),
    h(
      "span.effect",
      accountId
        ? h("span", accountName(accountById.get(accountId) ?? { accountId }))
        : h("strong", text.accounts(accounts.length)),
      h("span.muted", text.clears(item.findings)),
    ),
  );
  const rows = findings.map((finding, index) => findingRow(finding, company, index === 0));
  const body = h(
    "div.body",
    accountItems(item, company),
    findingIds.length > 0 && foldedRows(rows, text, findingIds.length),
  );
  return h("details.row", headline, body);
}

export function sharedWorklist(company: Company): Child {
  const { run, worklist, text } = company;
  if (!worklist) return undefined;
  const rows = worklist.slice(0, MOST_ITEMS).map((item, index) => row(item, index + 1, company));
  const csv = hWith("a", { href: pathTo(`summary/${run.id}/findings.csv`, company) }, text.summary.everyFinding);
  return titled(
    text.view.worklist,
    worklist.length,
    h("p.note", text.summary.worklistNote, " ", csv),
    foldedRows(rows, text, worklist.length),
  );
}
