// The values inside a reply. One that is not known must cost only the entry or field that holds it, so these never refuse
// the reply: a refused reply is taken for a broken gateway's, is asked for again, and in the end loses a whole page.
import * as z from "zod";
import { CloudError, hasCode } from "./failure.js";

const UNKNOWN_VALUE = "UnknownValue";

export const text = z.string().min(1);
export const optionalText = z.string().optional().catch(undefined);

/** A list in which an entry that is not understood is undefined. The functions of paging.ts report those. */
export function entriesOf<T>(entry: z.ZodType<T>): z.ZodType<(T | undefined)[]> {
  return z.array(entry.optional().catch(undefined));
}

/** The service has answered, and one thing in its answer is not understood. */
export function unknownValue(detail: string): CloudError {
  return new CloudError({ kind: "bad-reply", code: UNKNOWN_VALUE, detail });
}

export function isUnknownValue(error: unknown): boolean {
  return hasCode(error, new RegExp(`^${UNKNOWN_VALUE}$`));
}

/** Null for never, and undefined for what is no time. Some times come as milliseconds since 1970. */
export function timeIn(value: unknown): string | null | undefined {
  const given = String(value ?? "");
  if (["", "-", "N/A"].includes(given)) return null;
  if (/^\d{12,13}$/.test(given)) return new Date(Number(given)).toISOString();
  return /^\d{4}-/.test(given) && !Number.isNaN(Date.parse(given)) ? given : undefined;
}
