// The summary's page is whole without this script, which adds the search for people and opens what a link leads to.

function reveal(): void {
  const target = document.getElementById(location.hash.slice(1));
  for (let fold = target?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
  target?.scrollIntoView();
}

/** A copy of a row of people that shows why it matches, or nothing if it does not. */
function matching(row: Element, query: string): Element[] {
  const matches = ({ textContent }: Element): boolean => (textContent ?? "").toLowerCase().includes(query);
  const hasPerson = [...row.querySelectorAll(".person")].some(matches);
  if (!hasPerson && ![...row.querySelectorAll(".account-list")].some(matches)) return [];

  const copy = row.cloneNode(true) as Element;
  if (hasPerson)
    copy.querySelector(".people-row > div")?.replaceChildren(...[...copy.querySelectorAll(".person")].filter(matches));
  else for (const fold of copy.querySelectorAll<HTMLDetailsElement>(".account-list details")) fold.open = matches(fold);
  return [copy];
}

function searchPeople({ value }: HTMLInputElement): void {
  const query = value
    .trim()
    .toLowerCase()
    .replace(/^sso-user\//, "");
  const everyone = document.querySelector("#people .everyone") as HTMLElement;
  const matches = document.querySelector("#people .matches") as HTMLElement;
  const rows = query ? [...everyone.querySelectorAll("li")].flatMap((row) => matching(row, query)) : [];
  matches.querySelector("ul")?.replaceChildren(...rows);
  everyone.hidden = query !== "";
  matches.hidden = query === "";
}

document.documentElement.classList.add("scripted");
addEventListener("DOMContentLoaded", reveal);
addEventListener("hashchange", reveal);
addEventListener("input", ({ target }) => searchPeople(target as HTMLInputElement));
