import type { Finding } from "../../../shared/formats/finding.js";
import type { AccountResult, Door, Summary } from "../../../shared/formats/summary.js";
import { accountLabels } from "../../account-names.js";
import { type Clock, clockIn } from "../../local-time.js";
import { type PageText, pageText } from "../words/page-text.js";

/** What every part of the summary's page is drawn from. */
export interface Company extends Summary {
  text: PageText;
  clock: Clock;
  /** Leads from the page to the output's root, such as `../../`. */
  rootPath: string;
  accountById: Map<string, AccountResult>;
  labelOf(accountId: string): string;
  /** By id, the summary's own findings that the page has room to write out. */
  shown: Map<string, Finding>;
}

const MOST_FINDINGS = 500;

export function companyOf(summary: Summary, rootPath: string): Company {
  const { run, accounts, findings = [] } = summary;
  return {
    ...summary,
    text: pageText(run.language),
    clock: clockIn(run.timeZone),
    rootPath,
    accountById: new Map(accounts.map((account) => [account.accountId, account])),
    labelOf: accountLabels(accounts),
    shown: new Map(findings.slice(0, MOST_FINDINGS).map((finding) => [finding.id, finding])),
  };
}

export interface JudgedDoor extends Door {
  /** Its gravest finding, where an open one goes before a waived one. */
  finding?: Finding;
}
