import { whoGetsIn } from "../../account-names.js";
import { isNewOrWorse } from "../../highlights.js";
import { chip, severityLabel } from "../sections/labels.js";
import { type Child, h } from "../tree.js";
import type { Company } from "./company.js";
import { statusChips } from "./findings.js";
import { accountLink, findingLink } from "./links.js";

/** Of each kind, so that none crowds out another. */
const MOST_PATHS = 3;
const MOST_NEWS = 5;
const MOST_LINES = 12;

/** New and worse paths across accounts, then the summary's own news, then each account's. */
export function newsCard(company: Company): Child {
  const { text, accounts, findings = [], news = [] } = company;
  const risen = findings.filter(isNewOrWorse);
  const paths = risen.map((finding) => {
    const { id, severity, subject, holders } = finding;
    const door = findingLink(id, subject, company);
    return h(
      "li",
      statusChips(finding, company),
      " ",
      severityLabel(severity, text),
      " ",
      door,
      " ",
      whoGetsIn(holders, text),
    );
  });
  const own = news.map(({ kind, summary, finding }) =>
    h("li", findingLink(finding, chip("fail", text.news[kind]), company), " ", summary),
  );
  const ofAccounts = accounts.flatMap((account) =>
    (account.news ?? []).map(({ kind, summary }) =>
      h("li", chip("fail", text.news[kind]), " ", accountLink(account, company, { view: "changes" }), " ", summary),
    ),
  );
  const across = [...paths.slice(0, MOST_PATHS), ...own.slice(0, MOST_NEWS)];
  const lines = [...across, ...ofAccounts.slice(0, MOST_LINES - across.length)];
  const later = [...paths.slice(MOST_PATHS), ...own.slice(MOST_NEWS), ...ofAccounts.slice(MOST_LINES - across.length)];
  // An account's result carries only the start of its news.
  const elsewhere = accounts.reduce((sum, { newsCount = 0 }) => sum + newsCount, 0) - ofAccounts.length;
  return (
    lines.length > 0 &&
    h(
      "section.card.wide.alarming",
      h("h2", text.needsAttention),
      h("ul", lines),
      later.length > 0 && h("details.more", h("summary", text.filter.showMore(later.length)), h("ul", later)),
      elsewhere > 0 && h("p.note", text.summary.moreNews(elsewhere)),
    )
  );
}
