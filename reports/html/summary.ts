import type { AccountResult, Summary } from "../../shared/formats/summary.js";
import { SEVERITIES } from "../../shared/formats/vocabulary.js";
import { type Company, companyOf } from "./company/company.js";
import { doorsSection } from "./company/doors.js";
import { otherFindings } from "./company/findings.js";
import { accountLink, accountName } from "./company/links.js";
import { newsCard } from "./company/news.js";
import { peopleSection } from "./company/people.js";
import { findingsInWorklist, sharedWorklist } from "./company/worklist.js";
import { htmlDocument } from "./document.js";
import script from "./page/start-summary.ts?inline-bundle";
import { banner, header } from "./sections/header.js";
import { chip, severityLabel, table, titled } from "./sections/labels.js";
import { severityTiles, statusTiles } from "./sections/tiles.js";
import { type Child, h } from "./tree.js";

const NEWS = ["new", "worse", "fixed"] as const;

function row(account: AccountResult, company: Company): Child[] {
  const { text } = company;
  const { counts, complete, gaps } = account;
  return [
    accountLink(account, company),
    ...[...SEVERITIES, ...NEWS].map((key) => {
      const count = counts?.[key] ?? 0;
      return h(count > 0 ? `strong.figure.${key}` : "span.muted", text.number(count));
    }),
    complete ? chip("pass", text.header.complete) : chip("unknown", text.gapCount(gaps)),
  ];
}

function causes(title: string, entries: [Child, string][]): Child {
  return (
    entries.length > 0 &&
    titled(title, entries.length, h("ul.rows", ...entries.map(([who, why]) => h("li.entry", who, h("p", why)))))
  );
}

/** `rootPath` leads from the page to the output's root, such as `../../`. */
export function renderSummaryHtml(summary: Summary, rootPath: string): string {
  const { run, counts, gaps, accounts, notCovered = [] } = summary;
  const company = companyOf(summary, rootPath);
  const { text, clock } = company;
  const audited = accounts.filter((account) => account.counts);
  const failed = accounts.filter((account) => !account.counts);
  const partial = audited.filter(({ complete }) => !complete);
  const known = new Set(accounts.map(({ accountId }) => accountId));
  const why = (account: AccountResult): [Child, string] => [
    accountName(account),
    account.error ?? text.summary.unknownCause,
  ];
  const columns = [
    text.field.account,
    ...SEVERITIES.map((severity) => severityLabel(severity, text)),
    ...NEWS.map((status) => text.status[status]),
    text.field.status,
  ];
  return htmlDocument({
    text,
    title: `${text.summary.title} · ${clock.day(run.time)}`,
    body: [
      header(text, run, text.summary.title, text.accounts(accounts.length)),
      h(
        "main",
        !run.complete &&
          banner(text.gaps.banner(gaps.length), text.summary.warning, [
            ...gaps.filter(({ accountId = "" }) => !known.has(accountId)).map(({ message }) => message),
            ...(failed.length > 0 ? [text.labelled(text.summary.failed, text.number(failed.length))] : []),
            ...(partial.length > 0 ? [text.labelled(text.summary.partial, text.number(partial.length))] : []),
          ]),
        notCovered.map(({ message }) => h("p.notice", message)),
        accounts.some(({ upgraded }) => upgraded) && h("p.notice", text.upgraded),
        audited.length > 0 &&
          h(
            "div.overview",
            newsCard(company),
            h("section.card", h("h2", text.overview.since), statusTiles(counts, text)),
            h("section.card", h("h2", text.openFindings), severityTiles(counts, text)),
          ),
        sharedWorklist(company),
        doorsSection(company),
        otherFindings(company, findingsInWorklist(company)),
        peopleSection(company),
        causes(text.summary.failed, failed.map(why)),
        audited.length > 0 &&
          titled(
            text.summary.ranked,
            audited.length,
            h("p.note", Boolean(summary.findings?.length) && [text.summary.ownCounts, " "], text.summary.linksNote),
            table(
              text.summary.ranked,
              columns,
              audited.map((account) => row(account, company)),
            ),
          ),
        causes(text.summary.partial, partial.map(why)),
      ),
    ],
    program: { script, dataBlock: [] },
  }).join("");
}
