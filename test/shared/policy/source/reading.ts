import type { Policy, Span } from "../../../../shared/policy/policy.js";

/** What a policy says, without where it says it. */
export function meaning({ kind, statements }: Policy) {
  return JSON.parse(JSON.stringify({ kind, statements }, (key, value) => (key === "at" ? undefined : value)));
}

export function textAt({ text }: Policy, { line, column, length }: Span) {
  return text.split(/\r\n?|\n/)[line - 1].slice(column - 1, column - 1 + length);
}
