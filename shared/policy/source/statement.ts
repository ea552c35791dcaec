import type { Effect, PatternList, Policy, Principal, Problem, Statement, Token } from "../policy.js";
import { readConditions } from "./conditions.js";
import { type Reader, readElements, readName } from "./elements.js";
import { itemsOf, type Json, type Member } from "./json.js";
import { checkReadings } from "./readings.js";
import type { Source } from "./source.js";

const COMMON = ["Effect", "Action", "NotAction", "Resource", "NotResource", "Condition", "Sid"] as const;
const ELEMENTS = { identity: COMMON, trust: [...COMMON, "Principal"], bucket: [...COMMON, "Principal"] } as const;
const PRINCIPAL_TYPES = ["RAM", "Service", "Federated"] as const;
const EFFECTS = ["Allow", "Deny"] as const;
const REMARK = /^[\s_]*(\/\/|#|id|name|comments?|description|notes?|remarks?)\s*$/i;

type Elements = Partial<Record<(typeof ELEMENTS.trust)[number], Member[]>>;

/** One statement for each reading (see readings.ts), all with the same index; none when it has to be skipped. */
export function readStatement(
  node: Json,
  index: number,
  kind: Policy["kind"],
  source: Source,
): { statements: Statement[]; problems: Problem[] } {
  const problems: Problem[] = [];
  let mayBeLimited = false;
  const reader: Reader = { source, report: (cause, at) => problems.push({ ...cause, at, statement: index }) };
  // For the parts that take away from a statement: a value lost there leaves an Allow wider than its author meant.
  const limitReader: Reader = {
    source,
    report(cause, at) {
      mayBeLimited ||= cause.code === "bad-value";
      reader.report(cause, at);
    },
  };

  const { known, unknown } = readElements(node, ELEMENTS[kind], reader);
  const effects = readEffects(known.Effect ?? [], limitReader);
  const effect = EFFECTS.find((each) => effects.has(each));
  const actions = readPatterns("Action", known, reader, limitReader);
  const resources = readPatterns("Resource", known, reader, limitReader);
  if (kind === "trust" && resources.length === 0) {
    resources.push({ negated: false, patterns: [{ text: "*", at: node.at }], at: node.at });
  }
  const principals =
    kind === "bucket"
      ? readBucketPrincipals(known.Principal ?? [], node, reader)
      : (known.Principal ?? []).flatMap(({ value }) => readPrincipals(value, reader));
  const conditionReadings = known.Condition?.flatMap(({ value }) => readConditions(value, limitReader)) ?? [[]];

  const missing =
    (node.type !== "object" && "Statement") ||
    (!effect && "Effect") ||
    (actions.length === 0 && "Action") ||
    (resources.length === 0 && "Resource") ||
    (kind !== "identity" && principals.length === 0 && "Principal");
  if (missing) reader.report({ code: "skipped-statement", name: missing }, node.at);
  if (effect) for (const problem of problems) problem.effect = effect;
  if (missing || !effect) return { statements: [], problems };

  const doubtful =
    effect === "Deny"
      ? problems.length > 0
      : mayBeLimited || effects.size > 1 || unknown.some(({ key }) => !REMARK.test(key.text));
  checkReadings(actions.length * resources.length * conditionReadings.length, node.at);
  const { at } = node;
  const statements = actions.flatMap((actions) =>
    resources.flatMap((resources) =>
      conditionReadings.map((conditions) => ({
        index,
        at,
        effect,
        actions,
        resources,
        principals,
        conditions,
        doubtful,
      })),
    ),
  );
  return { statements, problems };
}

function readEffects(members: Member[], reader: Reader): Set<Effect> {
  const effects = new Set<Effect>();
  for (const { value } of members) {
    const effect = value.type === "string" && readName(value, EFFECTS, reader.source);
    if (effect) effects.add(effect);
    else reader.report({ code: "bad-value", name: "Effect" }, value.at);
  }
  return effects;
}

/** Repeated plain lists merge into one; each negated list is a reading of its own. */
function readPatterns(name: "Action" | "Resource", known: Elements, reader: Reader, limit: Reader): PatternList[] {
  const negatedName = `Not${name}` as const;
  const plain = known[name] ?? [];
  const negated = known[negatedName] ?? [];
  const lists = negated.map(({ key, value }) => ({
    negated: true,
    patterns: readStrings(value, negatedName, limit),
    at: key.at,
  }));
  const patterns = plain.flatMap(({ value }) => readStrings(value, name, reader));
  if (plain[0] && patterns.length > 0) lists.unshift({ negated: false, patterns, at: plain[0].key.at });
  if (plain[0] && negated[0]) limit.report({ code: "bad-value", name: negatedName }, negated[0].key.at);
  return lists;
}

function readPrincipals(value: Json, reader: Reader): Principal[] {
  if (value.type !== "object") return readStrings(value, "Principal", reader).map((name) => ({ type: "RAM", name }));
  const { known } = readElements(value, PRINCIPAL_TYPES, reader);
  return PRINCIPAL_TYPES.flatMap((type) =>
    (known[type] ?? []).flatMap((member) => readStrings(member.value, type, reader)).map((name) => ({ type, name })),
  );
}

/**
 * OSS takes a plain list, in which an id may be a number, and reads an empty one as everyone. What it makes of no
 * Principal, or of a trust policy's form, is not documented: both are reported, and read at their widest.
 */
function readBucketPrincipals(members: Member[], statement: Json, reader: Reader): Principal[] {
  const everyone = ({ at }: Json): Principal[] => [{ type: "Bucket", name: { text: "*", at } }];
  if (members.length === 0) {
    reader.report({ code: "bad-value", name: "Principal" }, statement.at);
    return everyone(statement);
  }
  return members.flatMap(({ value }) => {
    if (value.type === "list" && value.items.length === 0) return everyone(value);
    if (value.type === "object") reader.report({ code: "bad-value", name: "Principal" }, value.at);
    const lists = value.type === "object" ? value.members.map((member) => member.value) : [value];
    const items = lists.flatMap(itemsOf).map((item): Json => {
      return item.type === "number" ? { type: "string", text: item.text, offset: 0, at: item.at } : item;
    });
    const names = readStrings({ type: "list", items, at: value.at }, "Principal", reader);
    return names.map((name): Principal => ({ type: "Bucket", name }));
  });
}

/** The strings of a list inside the list are reported and kept. */
function readStrings(value: Json, name: string, reader: Reader): Token[] {
  const items = itemsOf(value);
  const bad = items.length === 0 ? value : items.find((item) => item.type !== "string");
  if (bad) reader.report({ code: "bad-value", name }, bad.at);
  return stringsIn(value);
}

function stringsIn(value: Json): Token[] {
  if (value.type === "list") return value.items.flatMap(stringsIn);
  return value.type === "string" ? [{ text: value.text, at: value.at }] : [];
}
