/** The first few distinct items, and how many are left. One left over is shown rather than counted. */
export function firstFew(items: string[], few = 3): [shown: string[], more: number] {
  const distinct = [...new Set(items)];
  return distinct.length <= few + 1 ? [distinct, 0] : [distinct.slice(0, few), distinct.length - few];
}
