import type { AccountResult, Summary } from "../../shared/formats/summary.js";
import { SEVERITIES } from "../../shared/formats/vocabulary.js";
import { clockIn } from "../local-time.js";
import { htmlDocument } from "./document.js";
import { accountLink, accountName, newsCard, sharedWorklist } from "./sections/accounts.js";
import { banner, header } from "./sections/header.js";
import { chip, severityLabel, table, titled } from "./sections/labels.js";
import { severityTiles, statusTiles } from "./sections/tiles.js";
import { type Child, h } from "./tree.js";
import type { PageText } from "./words/page-text.js";
import { pageText } from "./words/page-text.js";

const NEWS = ["new", "worse", "fixed"] as const;

function row(account: AccountResult, rootPath: string, text: PageText): Child[] {
  const { counts, complete, gaps } = account;
  return [
    accountLink(account, rootPath),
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
  const text = pageText(run.language);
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
    title: `${text.summary.title} · ${clockIn(run.timeZone).day(run.time)}`,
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
            newsCard(accounts, rootPath, text),
            h("section.card", h("h2", text.overview.since), statusTiles(counts, text)),
            h("section.card", h("h2", text.openFindings), severityTiles(counts, text)),
          ),
        sharedWorklist(summary, rootPath, text),
        causes(text.summary.failed, failed.map(why)),
        audited.length > 0 &&
          titled(
            text.summary.ranked,
            audited.length,
            h("p.note", text.summary.linksNote),
            table(
              text.summary.ranked,
              columns,
              audited.map((account) => row(account, rootPath, text)),
            ),
          ),
        causes(text.summary.partial, partial.map(why)),
      ),
    ],
  }).join("");
}
