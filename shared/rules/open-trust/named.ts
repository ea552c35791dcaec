import type { Account, Identity } from "../../account/account.js";
import type { Document } from "../../account/document.js";
import { knownText } from "../../account/document.js";
import { clausesWith } from "../../policy/clause.js";
import { wildcard } from "../../policy/glob.js";
import { StringSet } from "../../policy/string-set.js";

/** The role's part of `acs:ram::ID:role/NAME`, and of a bucket policy's `arn:sts::ID:assumed-role/NAME/SESSION`. */
const ROLE_PRINCIPAL = /^(?:acs:ram:[^:]*|arn:sts:[^:]*):([^:]*):(?:assumed-)?role\/([^/]+)/i;

/** Whether a bucket or another role lets a role in by name, so that it may have rights without holding a policy. */
export function isNamedElsewhere(role: Identity, account: Account): boolean {
  const matches = (pattern: string, text: string): boolean => new StringSet([wildcard(pattern, true)]).has(text);
  const isTheRole = (principal: string): boolean => {
    const [, owner, name] = ROLE_PRINCIPAL.exec(principal) ?? [];
    return name !== undefined && matches(owner || "*", account.id) && matches(name, role.trust?.name ?? "");
  };
  const others = [...account.trusts, ...(account.buckets ?? [])].filter((document) => document !== role.trust);
  return others.some((document) => namesIn(document).some(isTheRole));
}

function namesIn(document: Document): string[] {
  return clausesWith("Allow", knownText(document)).flatMap(({ statement, tests }) => [
    ...statement.principals.map(({ name }) => name.text),
    ...tests
      .filter(({ key, negated }) => key === "acs:principalarn" && !negated)
      .flatMap(({ source }) => source.values.map(({ text }) => text)),
  ]);
}
