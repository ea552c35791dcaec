import { BadReply, type Call, CloudError, describeCall, settled } from "./failure.js";
import { unknownValue } from "./values.js";

/** With a failure, `items` holds what was read before it, or all but the entries that were not understood. */
export interface Listing<T> {
  items: T[];
  failure?: CloudError;
}

/** An entry that is not understood is undefined. */
type Entries<T> = (T | undefined)[];

interface Found<T> {
  items: Map<string, T>;
  notUnderstood: number;
}

const MAX_PAGES = 5000;
const MAX_PAGES_WITHOUT_NEWS = 5;
const MAX_PASSES = 3;

/**
 * A service may leave out an empty list, or a false `IsTruncated`. A reply that has neither says nothing, and a full page
 * must say whether it is the last.
 */
export function markedPage<T>(
  { items, isTruncated, marker }: { items?: T[]; isTruncated?: boolean; marker?: string },
  maxItems: number,
): { items: T[]; marker?: string } {
  if (isTruncated === false) return { items: items ?? [] };
  if (!items) throw new BadReply("the reply has no list");
  if (marker) return { items, marker };
  if (isTruncated || items.length >= maxItems) throw new BadReply("the reply has no valid marker");
  return { items };
}

/** Reads a list whose pages each name the next; the last page has no `marker`. */
export async function listByMarker<T>(
  call: Call,
  keyOf: (item: T) => string,
  readPage: (marker?: string) => Promise<{ items: Entries<T>; marker?: string }>,
): Promise<Listing<T>> {
  return gather<T>(call, async (found) => {
    let marker: string | undefined;
    let pagesWithoutNews = 0;
    for (let pages = 0; pages < MAX_PAGES && pagesWithoutNews < MAX_PAGES_WITHOUT_NEWS; pages += 1) {
      const page = await readPage(marker);
      pagesWithoutNews = addNew(found, page.items, keyOf) > 0 ? 0 : pagesWithoutNews + 1;
      if (page.marker === undefined || call.firstPage) return;
      marker = page.marker;
    }
    throw new CloudError({ kind: "bad-reply", detail: `${describeCall(call)}: the marker never reaches the end` });
  });
}

/**
 * Reads a list by page number. A change to the list shifts its pages and can hide an item, so a pass counts only when
 * the total stood still and the items add up to it.
 */
export async function listByPageNumber<T>(
  call: Call,
  keyOf: (item: T) => string,
  readPage: (pageNumber: number) => Promise<{ items: Entries<T>; total: number }>,
): Promise<Listing<T>> {
  return gather<T>(call, async (found) => {
    for (let pass = 1; ; pass += 1) {
      found.items.clear();
      found.notUnderstood = 0;
      const totals = new Set<number>();
      let count = 0;
      for (let pageNumber = 1; pageNumber <= MAX_PAGES; pageNumber += 1) {
        const { items, total } = await readPage(pageNumber);
        totals.add(total);
        const added = addNew(found, items, keyOf);
        if (call.firstPage) return;
        count = found.items.size + found.notUnderstood;
        if ((added === 0 && !items.includes(undefined)) || count >= total) break;
      }
      if (totals.size === 1 && totals.has(count)) return;
      if (pass < MAX_PASSES) continue;
      const detail = `${describeCall(call)}: the pages hold ${count} items, but TotalCount says ${[...totals].join(", then ")}`;
      throw new CloudError({ kind: "bad-reply", detail });
    }
  });
}

/** For a list that is of no use in part. */
export async function wholeOf<T>(listing: Promise<Listing<T>>): Promise<T[]> {
  const { items, failure } = await listing;
  if (failure) throw failure;
  return items;
}

/** Returns how many of the items no earlier page held. */
function addNew<T>(found: Found<T>, entries: Entries<T>, keyOf: (item: T) => string): number {
  const understood = entries.filter((entry) => entry !== undefined);
  found.notUnderstood += entries.length - understood.length;
  const fresh = understood.filter((item) => !found.items.has(keyOf(item)));
  for (const item of fresh) found.items.set(keyOf(item), item);
  return fresh.length;
}

async function gather<T>(call: Call, read: (found: Found<T>) => Promise<void>): Promise<Listing<T>> {
  const found: Found<T> = { items: new Map(), notUnderstood: 0 };
  const broken = await settled(read(found));
  const items = [...found.items.values()];
  if (broken) return { items, failure: broken };
  if (found.notUnderstood === 0) return { items };
  const detail = `${describeCall(call)}: ${found.notUnderstood} of the entries cannot be identified; the others were read`;
  return { items, failure: unknownValue(detail) };
}
