export const VIEWS = ["findings", "changes", "identities", "policies", "waivers", "cis", "gaps"] as const;
export type View = (typeof VIEWS)[number];

export const FILTERS = ["q", "severity", "rule", "status", "holder", "subject", "finding", "kind"] as const;
export type Filter = (typeof FILTERS)[number];

/** What the page shows. It lives in the URL's fragment, so it can be bookmarked and passed on. */
export type Route = { view: View } & Partial<Record<Filter, string>>;

export function fragment(route: Route): string {
  const pairs = Object.entries(route).filter(([, value]) => value);
  return `#${new URLSearchParams(pairs).toString().replace(/%2F/g, "/")}`;
}

export function parseFragment(hash: string): Route {
  const pairs = new URLSearchParams(hash.slice(1));
  const route: Route = { view: VIEWS.find((view) => view === pairs.get("view")) ?? "findings" };
  for (const filter of FILTERS) {
    const value = pairs.get(filter);
    if (value) route[filter] = value;
  }
  return route;
}
