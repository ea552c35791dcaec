import { cached } from "../collections/cached.js";
import type { OpenGap } from "../formats/words/gaps.js";
import type { Policy } from "../policy/policy.js";
import { PolicySyntaxError, parsePolicy } from "../policy/source/parse.js";
import type { Document } from "./account.js";

/** Policies by their text, which many documents share: most roles trust alike, and most policies last from night to night. */
export type ParsedTexts = Map<string, Policy>;

export function parsedOrUndefined(text: string | null | undefined, kind?: "bucket"): Policy | undefined {
  try {
    return typeof text === "string" ? parsePolicy(text, kind) : undefined;
  } catch (error) {
    if (error instanceof PolicySyntaxError) return undefined;
    throw error;
  }
}

/** A text that cannot be parsed becomes a gap. */
export function parseInto(document: Document, kind: OpenGap["kind"], gaps: OpenGap[], parsed?: ParsedTexts): void {
  try {
    const text = document.text as string;
    const parse = (): Policy => parsePolicy(text, kind === "bucket" ? kind : undefined);
    // A clause is traced back to its document through its policy, so each document gets a policy of its own.
    document.parsed = parsed ? { ...cached(parsed, text, parse) } : parse();
  } catch (error) {
    if (!(error instanceof PolicySyntaxError)) throw error;
    const { line, column, message } = error;
    gaps.push({ kind, subject: document.subject, cause: "unparsable", line, column, detail: message });
  }
}
