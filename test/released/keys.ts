export const missing = (released: string[], present: string[]) => released.filter((each) => !present.includes(each));

/** The paths of a JSON value's keys, in which a list stands for its items. */
export function keysOf(value: unknown, parent = ""): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, parent));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [parent + key, ...keysOf(inner, `${parent}${key}.`)]);
}
