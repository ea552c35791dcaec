import type { Document } from "../../account/document.js";
import type { Fix } from "../../formats/finding.js";
import type { Policy } from "../../policy/policy.js";

/** A document that was read, with its mistakes still in it. */
export function writtenText({ written, parsed }: Document): Policy {
  return (written ?? parsed) as Policy;
}

export function isSystemPolicy(document: Document): boolean {
  return "type" in document && document.type === "System";
}

/** Advice to correct a document's text. */
export function editOf({ parsed }: Document, summary: string): Fix {
  return { summary, where: parsed?.kind === "bucket" ? "bucket" : "document", statements: [] };
}
