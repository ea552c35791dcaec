// CloudSSO's people. Those with the same access share a row, as most get theirs through a few groups.
import type { Person } from "../../../shared/formats/summary.js";
import { groupBy } from "../../group-by.js";
import { titled } from "../sections/labels.js";
import { type Child, h, hWith } from "../tree.js";
import type { Company } from "./company.js";
import { foldedRows } from "./lists.js";

const NAMES_AT_FIRST = 8;
const COLUMNS = ["canAdminister", "administers", "assigned"] as const;

function folded(items: Child[], { text }: Company): Child {
  const later = items.slice(NAMES_AT_FIRST);
  return [
    items.slice(0, NAMES_AT_FIRST),
    later.length > 0 && h("details.rest", h("summary", text.andMore(later.length)), later),
  ];
}

function accountList(ids: string[], company: Company): Child {
  const { text, labelOf } = company;
  const labels = ids.map(labelOf).sort();
  return folded(
    labels.map((label, index) => (index < labels.length - 1 ? text.list([label, ""]) : label)),
    company,
  );
}

function row(alike: Person[], company: Company): Child {
  const { text } = company;
  const person = alike[0] as Person;
  const names = alike.map(({ name }) => [h("span.name.person", name.replace(/^sso-user\//, "")), " "]);
  const cells = COLUMNS.map((key) =>
    h(
      person[key].length > 0 ? `div.${key}` : "div.none",
      h("p.caption", text.summary[key]),
      person[key].length > 0 ? h("div.account-list", accountList(person[key], company)) : text.none,
    ),
  );
  const who = h("div", h("p.caption", text.summary.peopleCount(alike.length)), folded(names, company));
  return h("div.entry.people-row", who, cells);
}

/** First those who can come to administer more than they were given. */
function byReach(a: Person, b: Person): number {
  return COLUMNS.map((key) => b[key].length - a[key].length).find((difference) => difference !== 0) ?? 0;
}

export function peopleSection(company: Company): Child {
  const { people, text, run, accounts, labelOf } = company;
  if (!people) return undefined;
  const groups = groupBy(people.toSorted(byReach), (person) =>
    JSON.stringify(COLUMNS.map((key) => person[key].toSorted())),
  );
  const rows = [...groups.values()].map((alike) => row(alike, company));
  const suggestions = accounts.map(({ accountId }) => hWith("option", { value: labelOf(accountId), label: accountId }));
  const search = h(
    "div.field.with-script",
    hWith("label", { for: "people-search" }, text.summary.peopleSearch),
    hWith("input", { id: "people-search", type: "search", list: "account-labels", autocomplete: "off" }),
    hWith("datalist", { id: "account-labels" }, suggestions),
  );
  return hWith(
    "div",
    { id: "people" },
    titled(
      text.summary.people,
      people.length,
      h("p.note", text.summary.peopleNote),
      !run.complete && h("p.notice", text.summary.peopleInPart),
      people.length > NAMES_AT_FIRST && search,
      h("div.everyone", foldedRows(rows, text)),
      hWith("div.matches", { hidden: true }, h("ul.rows"), h("p.empty", text.filter.noMatch)),
    ),
  );
}
