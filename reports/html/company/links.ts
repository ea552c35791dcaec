// Names as links, within the summary's page and into the accounts' own reports.
import type { AccountResult } from "../../../shared/formats/summary.js";
import { splitName } from "../../account-names.js";
import { fragment, type Route } from "../route.js";
import { link } from "../sections/labels.js";
import { viewOf } from "../subjects.js";
import { type Child, h, hWith } from "../tree.js";
import type { Company } from "./company.js";

export function accountName({ accountId, name }: Pick<AccountResult, "accountId" | "name">): Child {
  return [h("span.name", accountId), name && [" ", h("span.account-name", name)]];
}

/** Encoding each segment keeps a key from naming a scheme, and dropping empty ones from naming a host. */
export function pathTo(key: string, { rootPath }: Company): string {
  return rootPath + key.split("/").filter(Boolean).map(encodeURIComponent).join("/");
}

function intoReport(report: string | undefined, content: Child, company: Company, route?: Route): Child {
  if (report === undefined) return content;
  return hWith("a", { href: pathTo(report, company) + (route ? fragment(route) : "") }, content);
}

export function accountLink(account: AccountResult, company: Company, route?: Route): Child {
  return intoReport(account.report, accountName(account), company, route);
}

/** A name such as `ID:role/deploy`, with its account beside it, that leads to its page in that account's report. */
export function nameLink(name: string, company: Company): Child {
  const { accountId, local } = splitName(name);
  if (!accountId) return h("span.name", name);
  const route = { view: viewOf(local), subject: local };
  return [
    intoReport(company.accountById.get(accountId)?.report, h("span.name", local), company, route),
    " ",
    hWith("span.in-account", { title: accountId }, company.labelOf(accountId)),
  ];
}

/** The id of the element that a route leads to. Routes look the same here as in an account's report. */
export function anchor(route: Route): string {
  return fragment(route).slice(1);
}

export function findingRoute(id: string | undefined, { shown }: Company): Route | undefined {
  return id !== undefined && shown.has(id) ? { view: "findings", finding: id } : undefined;
}

export function findingLink(id: string | undefined, content: Child, company: Company): Child {
  const route = findingRoute(id, company);
  return route ? link(route, content) : content;
}
