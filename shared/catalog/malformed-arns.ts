// ARN patterns that RAM accepts and that match no request, and how the rules read them.
import type { Policy, Statement, Token } from "../policy/policy.js";
import { isStorage } from "./forms.js";

export interface ArnMistake {
  kind: "missing-field" | "host-as-region" | "placeholder";
  /** The widest that its author can have meant. */
  meant: string;
}

/** Where a policy is: in a file, a placeholder is still to be filled in; in an account, it was forgotten. */
export interface Setting {
  id: string;
  source: "account" | "files";
}

/** An id, a pattern of ids, or an id masked as the vendor's examples do: `177530505652XXXX`. */
const ACCOUNT_ID = /^([*?]*\d[\d*?x]*|[*?]+|system)$/i;
const REGION = /^(oss-)?[a-z]{2}-[a-z\d*?-]*$/;
const HOST = /^[\w*-]+(\.[\w-]+)+$/;
/** Nearly every pattern, told at a glance. */
const PLAINLY_SOUND = /^(\*$|acs:(ram:|[\w*-]+:[\w*-]+):[\d*]+:)/;
/** A colon inside `${ALIYUN::TenantId}` parts no fields. */
const BETWEEN_FIELDS = /:(?<!\$\{[^}]{0,40}:)/;

/** Whether an ARN's account field holds words for the reader, such as `<account-id>`. */
export function isAccountPlaceholder(field: string): boolean {
  return field !== "" && !ACCOUNT_ID.test(field);
}

export function arnMistakeIn(pattern: string, accountId: string): ArnMistake | undefined {
  if (PLAINLY_SOUND.test(pattern)) return undefined;
  const [partition, service = "", ...rest] = pattern.split(BETWEEN_FIELDS);
  if (partition !== "acs" || rest.length === 0) return undefined;
  const meant = (region: string, account: string, path: string[]): string =>
    [
      `acs:${service}`,
      region === "" || HOST.test(region) ? "*" : region,
      isAccountPlaceholder(account) ? accountId : account || "*",
      ...path,
    ].join(":");

  // Only a resource's name has a slash, so one that comes early shows that a field is gone.
  const slashAt = rest.findIndex((field) => field.includes("/"));
  const nameAt = Math.min(slashAt < 0 ? 2 : slashAt, rest.length - 1, 2);
  if (nameAt < 2) {
    const name = rest[nameAt] as string;
    // A wildcard may span the missing fields, as in `acs:ecs:cn-hangzhou:*`.
    if (/^[*?]|^$/.test(name) || ACCOUNT_ID.test(name) || (nameAt === 0 && REGION.test(name))) return undefined;
    const only = rest[nameAt - 1] ?? "";
    const [region, account] = REGION.test(only) || HOST.test(only) ? [only, ""] : ["", only];
    return { kind: "missing-field", meant: meant(region, account, rest.slice(nameAt)) };
  }

  const [region = "", account = "", ...path] = rest;
  const mistake = (kind: ArnMistake["kind"]): ArnMistake => ({ kind, meant: meant(region, account, path) });
  if (account === "" || (region === "" && isStorage(service))) return mistake("missing-field");
  if (HOST.test(region)) return mistake("host-as-region");
  return isAccountPlaceholder(account) ? mistake("placeholder") : undefined;
}

/**
 * The policy as rules read it: a pattern with a mistake is taken at its widest where it lets requests in, and guards
 * nothing where it would keep them out. A policy without mistakes is returned as it is. Spans do not move.
 */
export function widenMalformedArns(policy: Policy, setting: Setting): Policy {
  const statements = policy.statements.map((statement) => widenedStatement(statement, setting));
  return statements.every((each, place) => each === policy.statements[place]) ? policy : { ...policy, statements };
}

function widenedStatement(statement: Statement, { id, source }: Setting): Statement {
  const { effect, resources, principals } = statement;
  const hasMistake = ({ text }: Token): boolean => arnMistakeIn(text, id) !== undefined;
  if (!resources.patterns.some(hasMistake) && !principals.some(({ name }) => hasMistake(name))) return statement;

  const asRead = (token: Token, letsIn: boolean): Token[] => {
    const mistake = arnMistakeIn(token.text, id);
    if (!mistake) return [token];
    return letsIn || (mistake.kind === "placeholder" && source === "files") ? [{ ...token, text: mistake.meant }] : [];
  };
  const patterns = resources.patterns.flatMap((token) => asRead(token, (effect === "Allow") !== resources.negated));
  return {
    ...statement,
    resources: { ...resources, patterns },
    // RAM refuses a malformed principal, so only a file's placeholder needs a reading.
    principals: principals.map((principal) => {
      const mistake = source === "files" ? arnMistakeIn(principal.name.text, id) : undefined;
      const text = mistake?.kind === "placeholder" && mistake.meant.replace("acs:ram:*:", "acs:ram::");
      return text ? { ...principal, name: { ...principal.name, text } } : principal;
    }),
  };
}
