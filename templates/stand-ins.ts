import { type DeclaredDocument, type Fault, type Place, STAND_IN } from "../shared/analyzer/check/template.js";
import { EXAMPLE_ACCOUNT } from "../shared/policy/readable.js";
import { spells, valuesNamed } from "../shared/policy/source/elements.js";
import { itemsOf, type Json, type Member, membersOf } from "../shared/policy/source/json.js";
import { addressFor, CALLER_ACCOUNT, derivedHole, digitsFor, type Hole } from "./values/hole.js";

// An unknown value is never `*` and never harmless. Where one made-up name, id or address can stand for it, it gets
// one. Anywhere else its statement is left out, and the document is not fully read.

const WHY_UNKNOWN: Partial<Record<Hole["cause"], string>> = {
  input: "has no value here",
  undeclared: "is declared in no file that was read: check the whole folder",
};

export function whyUnknown(hole: Hole, what: string, at: Place): Fault {
  const when = WHY_UNKNOWN[hole.cause] ?? "is known only on deployment";
  return hole.fault ?? { at, reason: `${what} depends on ${hole.label}, which ${when}` };
}

interface Filling {
  kind: DeclaredDocument["kind"];
  holes: Map<string, Hole>;
  faults: Fault[];
  note(holes: Hole[]): void;
  /** Unknown ARNs that the document also uses with a path after them. */
  extended: Set<string>;
}

export function fillHoles(
  root: Json,
  holes: Hole[],
  kind: DeclaredDocument["kind"],
  note: Filling["note"],
): { root: Json; faults: Fault[] } {
  const extended = new Set(stringsIn(root).flatMap((text) => /^(zq[a-p]{12})\//.exec(text)?.[1] ?? []));
  const faults = holes.flatMap(({ cause, fault }) => (cause === "fault" && fault) || []);
  const filling: Filling = { kind, holes: new Map(holes.map((hole) => [hole.token, hole])), faults, note, extended };
  if (root.type !== "object") return { root, faults };

  const members = root.members.flatMap(({ key, value }): Member[] => {
    if (isUnknown(key, "an element", filling)) return [];
    if (spells(key.text, "Version") && holeIn(value, filling)) return [{ key, value: stringLike(value, "1") }];
    if (!spells(key.text, "Statement")) return [{ key, value }];
    const items = itemsOf(value).flatMap((statement) => fillStatement(statement, filling) ?? []);
    return [{ key, value: { type: "list", items, at: value.at } }];
  });
  return { root: { ...root, members }, faults };
}

function stringsIn(node: Json): string[] {
  if ("text" in node) return [node.text];
  if (node.type === "list") return node.items.flatMap(stringsIn);
  return node.members.flatMap(({ key, value }) => [key.text, ...stringsIn(value)]);
}

function stringLike({ at }: Pick<Json, "at">, text: string): Json {
  return { type: "string", text, offset: 0, at };
}

/** The first hole in a string or a name. */
function holeIn(node: Json | Member["key"], { holes }: Filling): Hole | undefined {
  const tokens = "text" in node ? (node.text.match(STAND_IN) ?? []) : [];
  return tokens.map((token) => holes.get(token)).find(Boolean);
}

/** Whether a string or name has a hole, which is then a fault. */
function isUnknown(node: Json | Member["key"], what: string, filling: Filling): boolean {
  const hole = holeIn(node, filling);
  if (hole) filling.faults.push(whyUnknown(hole, what, node.at as Place));
  return hole !== undefined;
}

/** Rewrites each string that has a hole as any number of strings. */
function rewritten(value: Json, filling: Filling, rewrite: (text: string, hole: Hole, node: Json) => string[]): Json {
  const items = itemsOf(value).flatMap((item): Json[] => {
    if (item.type === "list") return itemsOf(rewritten(item, filling, rewrite));
    const hole = holeIn(item, filling);
    if (!hole || !("text" in item)) return [item];
    return rewrite(item.text, hole, item).map((text) =>
      stringLike(item, text.replaceAll(CALLER_ACCOUNT.token, EXAMPLE_ACCOUNT)),
    );
  });
  return value.type !== "list" && items.length === 1 ? (items[0] as Json) : { type: "list", items, at: value.at };
}

function fillStatement(statement: Json, filling: Filling): Json | undefined {
  if (isUnknown(statement, "a statement", filling)) return undefined;
  if (statement.type !== "object") return statement;
  const isDeny = valuesNamed(statement, "Effect").some((effect) => "text" in effect && spells(effect.text, "Deny"));
  const members: Member[] = [];
  for (const { key, value } of statement.members) {
    const element = ELEMENTS.find(([name]) => spells(key.text, name));
    const filled = element ? element[1](value, filling, { statement, isDeny }) : value;
    const wasEmptied = filled && itemsOf(filled).length === 0 && itemsOf(value).length > 0;
    if (!filled || wasEmptied || isUnknown(key, "an element", filling)) return undefined;
    members.push({ key, value: filled });
  }
  return { ...statement, members };
}

/** Gives an element's value with stand-ins, or nothing when its statement has to be left out. */
type Fill = (value: Json, filling: Filling, within: { statement: Json; isDeny: boolean }) => Json | undefined;

function knownOnly(element: string): Fill {
  return (value, filling) => (itemsOf(value).some((item) => isUnknown(item, element, filling)) ? undefined : value);
}

const fillActions: Fill = (value, filling) =>
  rewritten(value, filling, (text, _, node) => (isUnknown(node, "Action", filling) ? [] : [text]));

const fillResources: Fill = (value, filling, within) =>
  rewritten(value, filling, (text, hole, node) => {
    if (text.startsWith(hole.token) && !text.includes(":")) return unknownArns(text, hole, filling, within);
    const [prefix, service = "", , account, name] = text.split(":");
    // A hole in the first two fields, or across fields, leaves open what kind of resource is meant.
    const isVague =
      /zq[a-p]{12}/.test(prefix + service) ||
      account === undefined ||
      (name === undefined && /zq[a-p]{12}$/.test(text));
    return isVague && isUnknown(node, "Resource", filling) ? [] : [withAccountId(text, filling)];
  });

/** A Deny that spares an unknown name may spare the very resource that an Allow names, so it proves no guard. */
const fillSpared: Fill = (value, filling, within) => {
  const filled = fillResources(value, filling, within);
  const isUncertain = filled && stringsIn(filled).some((text) => text.match(STAND_IN));
  return within.isDeny && isUncertain ? undefined : filled;
};

/** A whole unknown ARN is one resource in each service that the statement's actions belong to. */
function unknownArns(text: string, hole: Hole, filling: Filling, { statement, isDeny }: Parameters<Fill>[2]): string[] {
  const prefixes = valuesNamed(statement, "Action")
    .flatMap(stringsIn)
    .map((action) => action.split(":")[0] ?? "");
  const named = prefixes.length > 0 && !prefixes.some((prefix) => /[*?]/.test(prefix));
  const services = named
    ? prefixes.map((prefix) => prefix.toLowerCase().replace(/^sts$/, "ram"))
    : ["oss", "ram", "ecs"];
  return [...new Set(services)].flatMap((service) => {
    if (service !== "oss") return [`acs:${service}:*:*:*/${text}`];
    if (text !== hole.token || (!isDeny && filling.extended.has(text))) return [`acs:oss:*:*:${text}`];
    // It may as well name objects. They get a bucket of their own, so that a Deny on it never covers "${arn}/*".
    const objects = derivedHole(`objects of ${hole.token}`, hole.label, [hole]);
    filling.note([objects]);
    return [`acs:oss:*:*:${text}`, `acs:oss:*:*:${objects.token}/*`];
  });
}

function accountId(hole: Hole): string {
  return hole === CALLER_ACCOUNT ? EXAMPLE_ACCOUNT : digitsFor(hole);
}

/** Gives a hole in the account's field of an `acs:` or `arn:sts::` name the digits of an id. */
function withAccountId(arn: string, { holes }: Filling): string {
  return arn.replace(/(?<=^(?:acs|arn):[^:]*:[^:]*:)zq[a-p]{12}(?=:)/, (token) => {
    const hole = holes.get(token);
    return hole ? accountId(hole) : token;
  });
}

const fillPrincipals: Fill = (value, filling, { statement }) => {
  const fill = (names: Json, type: string): Json =>
    rewritten(names, filling, (text, hole) => {
      if (type === "Service")
        return [text === hole.token ? `${text}.aliyuncs.com` : text.replace(`${hole.token}@`, `${accountId(hole)}@`)];
      if (text !== hole.token) return [withAccountId(text, filling)];
      if (filling.kind === "bucket") return [accountId(hole)];
      if (type !== "Federated") return [`acs:ram::${accountId(hole)}:root`];
      const isSaml = /saml/i.test([hole.label, ...valuesNamed(statement, "Condition").flatMap(stringsIn)].join());
      return [`acs:ram::${EXAMPLE_ACCOUNT}:${isSaml ? "saml" : "oidc"}-provider/${text}`];
    });
  if (value.type !== "object") return fill(value, "RAM");
  if (value.members.some(({ key }) => isUnknown(key, "Principal", filling))) return undefined;
  const typeOf = (name: string): string => ["Service", "Federated"].find((type) => spells(name, type)) ?? "RAM";
  return { ...value, members: value.members.map(({ key, value }) => ({ key, value: fill(value, typeOf(key.text)) })) };
};

/** A test that may come out either way is taken to let an Allow through, and to keep a Deny from applying. */
const fillConditions: Fill = (block, filling, { isDeny }) => {
  if (isUnknown(block, "Condition", filling)) return undefined;
  if (block.type !== "object") return block;
  const operators: Member[] = [];
  for (const { key: operator, value: tests } of block.members) {
    const names = [operator, tests, ...membersOf(tests).map(({ key }) => key)];
    if (names.some((name) => isUnknown(name, "Condition", filling))) return undefined;
    const isAddress = /IpAddress/i.test(operator.text);
    const hasStandIn = isAddress || /String/i.test(operator.text);
    const kept = membersOf(tests).filter(
      ({ value }) => hasStandIn || !itemsOf(value).some((item) => holeIn(item, filling)),
    );
    if (isDeny && kept.length < membersOf(tests).length) return undefined;
    const standIn = (text: string, hole: Hole): string[] => [
      isAddress ? addressFor(hole) : withAccountId(text, filling),
    ];
    const members = kept.map(({ key, value }) => ({ key, value: rewritten(value, filling, standIn) }));
    if (tests.type !== "object") operators.push({ key: operator, value: tests });
    else if (members.length > 0) operators.push({ key: operator, value: { ...tests, members } });
  }
  return { ...block, members: operators };
};

const ELEMENTS: [name: string, fill: Fill][] = [
  ["Effect", knownOnly("Effect")],
  ["Action", fillActions],
  ["NotAction", knownOnly("NotAction")],
  ["Resource", fillResources],
  ["NotResource", fillSpared],
  ["Principal", fillPrincipals],
  ["Condition", fillConditions],
];
