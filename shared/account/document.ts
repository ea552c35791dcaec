import type { Location } from "../formats/finding.js";
import type { Clause } from "../policy/clause.js";
import type { Policy, Span } from "../policy/policy.js";

/** A text that findings point into: a policy, a bucket's policy, or a role's trust policy. */
export interface Document {
  readonly name: string;
  readonly subject: string;
  readonly text: string | null;
  /** With each malformed ARN read at its widest. Absent when the text was not read or cannot be parsed. */
  readonly parsed?: Policy;
  /** The same policy exactly as it is written. */
  readonly written?: Policy;
  /** For a text that was not read, the last one that was. It raises nothing, and keeps other findings steady. */
  readonly lastKnown?: Policy;
}

/** A policy that knows which document it is the text of. So does every policy that is copied from it. */
interface DocumentPolicy extends Policy {
  document: Document;
}

export function inDocument(policy: Policy, document: Document): DocumentPolicy {
  return { ...policy, document };
}

/** Undefined for a policy that is in no account, such as a session policy. */
export function findDocumentOf(policy: Policy | DocumentPolicy): Document | undefined {
  return "document" in policy ? policy.document : undefined;
}

export function documentOf({ policy }: Pick<Clause, "policy">): Document {
  const document = findDocumentOf(policy);
  if (!document) throw new Error("a statement belongs to no document of the account");
  return document;
}

/** The text to judge guards by: tonight's, or else the last that was read. */
export function knownText(document: Document): Policy | undefined {
  return document.parsed ?? document.lastKnown;
}

export function locationIn({ name, subject }: Document, statement: number, { line, column, length }: Span): Location {
  return { policy: name, subject, statement, line, column, length };
}

export function locate(clause: Clause, span: Span): Location {
  return locationIn(documentOf(clause), clause.statement.index, span);
}
