import { type ArnForm, isStorage, mayBorrow } from "../catalog/forms.js";
import { isAccountPlaceholder } from "../catalog/malformed-arns.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import { compareText } from "../formats/text-order.js";
import { type Clause, clausesOf } from "../policy/clause.js";
import {
  type Glob,
  globOf,
  hasWildcard,
  literalPieces,
  type Piece,
  UNNAMED,
  UNNAMED_NAME,
  wildcardPieces,
} from "../policy/glob.js";
import type { Policy } from "../policy/policy.js";
import { EXAMPLE_ACCOUNT } from "../policy/readable.js";
import { type ArnFields, arnFields, type ResourceSet, StringSet } from "../policy/string-set.js";

/**
 * Which resources a question is about. "every" asks for one whose name appears in no policy: what is allowed on
 * that is allowed whatever the name. "bucket" is a bucket or all its objects, "other-buckets" a bucket whose name
 * is only partly spelt, and "foreign" anything in another account.
 */
export type ResourceKind = "any" | "every" | "bucket" | "other-buckets" | "foreign";

const ACCOUNT_ID_LENGTH = 16;
const SEGMENT = wildcardPieces("?*", false, "/");
const SEGMENT_PART = wildcardPieces("*", false, "/");
const FIELD = wildcardPieces("*", false, ":");
const TEXT = wildcardPieces("?*");
const NOBODYS = literalPieces(UNNAMED_NAME);

const PLAIN: Record<string, Piece[]> = { "{name}": SEGMENT, "{box}": SEGMENT, "{bucket}": SEGMENT, "{key}": TEXT };
const FILLINGS: Record<ResourceKind, Record<string, Piece[]>> = {
  any: PLAIN,
  foreign: PLAIN,
  every: { ...PLAIN, "{name}": NOBODYS, "{bucket}": NOBODYS, "{key}": NOBODYS },
  bucket: { ...PLAIN, "{key}": NOBODYS },
  "other-buckets": { ...PLAIN, "{bucket}": [...SEGMENT_PART, ...literalPieces(UNNAMED), ...SEGMENT_PART] },
};

function spelledArns(clause: Clause): ArnFields[] {
  return clause.resources.patterns.flatMap((pattern) => arnFields(pattern) ?? []);
}

/** The account ids that a clause spells out; a masked one such as `1746****` is filled with zeros. */
function accountsSpelled(clause: Clause): string[] {
  if (clause.resources.negated) return [];
  return spelledArns(clause)
    .filter(({ account }) => !/^\*+$/.test(account))
    .map(({ account }) => {
      const room = ACCOUNT_ID_LENGTH - account.replaceAll("*", "").length;
      return account
        .replace("*", "0".repeat(Math.max(room, 0)))
        .replaceAll("*", "")
        .replaceAll("?", "0");
    });
}

/** Policy files belong to the account that they name most often, if they name any. */
export function accountNamedBy(policies: readonly Policy[]): string | undefined {
  const named = policies.flatMap(
    (policy) => arnFields(policy.roleArn ?? "")?.account ?? clausesOf(policy).flatMap(accountsSpelled),
  );
  const counts = new Map<string, number>();
  for (const account of named) {
    if (account && account !== "system" && !isAccountPlaceholder(account))
      counts.set(account, (counts.get(account) ?? 0) + 1);
  }
  const ranked = [...counts].sort(([a, timesA], [b, timesB]) => timesB - timesA || compareText(a, b));
  return ranked[0]?.[0];
}

/** The paths such as `instance/*` that cover all resources of one type, with `{name}` for each wildcard. */
function wholeTypes(arns: ArnFields[]): string[] {
  return arns
    .filter(({ path }) => /^\/?([^/*?{]+|\*+)\/\?*\*[*?]*(\/([^/*?{]+\/)?\?*\*[*?]*)*$/.test(path))
    .map(({ path }) => path.replace(/[*?]+/g, "{name}"));
}

/** Whether a set spells out the name of each resource or bucket in it, and so holds none that is unnamed. */
export function namesEach(resources: ResourceSet): boolean {
  return !resources.negated && resources.patterns.every(isNamed);
}

function isNamed(pattern: string): boolean {
  const arn = arnFields(pattern);
  return arn !== undefined && !/[*?\uffff]/.test(arn.service === "oss" ? (arn.path.split("/")[0] as string) : arn.path);
}

/** Builds, and remembers, the well-formed ARNs on which an action may be asked under some clause. */
export function createArnSets(
  accountId: string,
): (clause: Clause, form: ArnForm, resources: ResourceKind) => StringSet {
  const sets = new Map<string, StringSet>();
  const known = new Trie<StringSet>();
  const spellings = new Map<ResourceSet, string>();

  function arnsOf(clause: Clause, form: ArnForm, resources: ResourceKind): StringSet {
    const spelled = spelledArns(clause);
    const others = accountsSpelled(clause).filter((account) => account !== accountId);
    const accounts = [...new Set(resources === "foreign" ? others : [accountId, ...others])];
    const services = spelled.map(({ service }) => service).filter((service) => !hasWildcard(service));
    const borrowed = services.includes(form.service) ? [] : services.filter((service) => mayBorrow(form, service));
    const places = [form.service, ...new Set(borrowed)].flatMap((service) =>
      pathsOf(form, service, resources, spelled).map((path) => [service, path] as const),
    );
    const globs = (): Glob[] =>
      accounts.flatMap((account) => places.map(([service, path]) => arnGlob(service, account, path, resources)));
    return cached(sets, `${resources}:${accounts.join(":")}\n${places.join("\n")}`, () => new StringSet(globs()));
  }

  return (clause, form, resources) => {
    const spelling = cached(spellings, clause.resources, () => spellingOf(clause));
    return known.along([spelling, form.key, resources]).remember(() => arnsOf(clause, form, resources));
  };
}

/** All that decides which ARNs a clause is asked on. The names of single resources play no part. */
function spellingOf(clause: Clause): string {
  const arns = spelledArns(clause).map((arn) => [arn.service, arn.account, wholeTypes([arn])]);
  return JSON.stringify([clause.resources.negated, arns]);
}

function arnGlob(service: string, account: string, path: string, resources: ResourceKind): Glob {
  const parts = `:${path}`.split(/(\{\w+\})/);
  return globOf([
    ...literalPieces(`acs:${service}:`),
    ...(service === "ram" ? [] : FIELD),
    ...literalPieces(`:${account}`),
    ...parts.flatMap((part) => (part.startsWith("{") && FILLINGS[resources][part]) || literalPieces(part)),
  ]);
}

function pathsOf(form: ArnForm, service: string, resources: ResourceKind, spelled: ArnFields[]): string[] {
  const paths = service === form.service ? form.paths : ["{key}"];
  if (resources === "bucket" || resources === "other-buckets") return paths.filter((path) => path.includes("{bucket}"));
  if (resources !== "every" || !form.untyped || isStorage(service)) return paths;
  return [
    ...new Set([...wholeTypes(spelled.filter((arn) => arn.service === service || hasWildcard(arn.service))), ...paths]),
  ];
}

export function accountIdOfFiles(files: { policy: Policy }[]): string {
  return accountNamedBy(files.map(({ policy }) => policy)) ?? EXAMPLE_ACCOUNT;
}
