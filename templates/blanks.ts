import type { DeclaredDocument, Place } from "../shared/analyzer/check/template.js";
import { spells } from "../shared/policy/source/elements.js";
import { itemsOf, type Json, type Member, membersOf } from "../shared/policy/source/json.js";
import type { Hole } from "./values/hole.js";
import { leftToCaller, nullAt } from "./values/value.js";

// Modules give a variable the default "", [] or null to mean that its caller will set it. Taken at its word, such a
// default makes a statement that grants nothing, which would hide what the statement is for.

const REQUIRED = ["Effect", "Action", "Resource"];
const NAMELESS_BUCKET = /^(acs:oss:[^:]*:[^:]*:)(\/.*|)$/s;

function isBlankByDefault(node: Json): boolean {
  const isBlank = (item: Json): boolean => item.type === "null" || (item.type === "string" && item.text === "");
  return (node.at as Place).defaults !== undefined && itemsOf(node).every(isBlank);
}

/** The document with a hole for each blank default where a value is needed. Nothing if it has no such blank. */
export function withBlanksUnknown(
  root: Json,
  kind: DeclaredDocument["kind"],
): { root: Json; holes: Hole[] } | undefined {
  const holes: Hole[] = [];
  let isChanged = false;

  function unknown({ at }: Json, before = "", after = ""): Json {
    const { hole } = leftToCaller(nullAt(at as Place));
    holes.push(hole);
    isChanged = true;
    return { type: "string", text: before + hole.token + after, offset: 0, at };
  }

  function resource(node: Json): Json {
    if (node.type === "list") return { ...node, items: node.items.map(resource) };
    const [, before, after] =
      (node.type === "string" && (node.at as Place).defaults && NAMELESS_BUCKET.exec(node.text)) || [];
    return before ? unknown(node, before, after) : node;
  }

  /** A role that trusts nobody by default is not taken to trust a stranger. To a bucket, no principal is everyone. */
  function trusted(principal: Member): Member | undefined {
    const { value } = principal;
    const members = membersOf(value).filter((each) => !isBlankByDefault(each.value));
    if (kind !== "trust" || value.type !== "object" || members.length === value.members.length) return principal;
    isChanged = true;
    return members.length > 0 ? { ...principal, value: { ...value, members } } : undefined;
  }

  function statement(node: Json): Json[] {
    if (node.type !== "object") return [node];
    const members = node.members.map(({ key, value }): Member | undefined => {
      if (spells(key.text, "Principal")) return trusted({ key, value });
      if (REQUIRED.some((name) => spells(key.text, name)) && isBlankByDefault(value))
        return { key, value: unknown(value) };
      return { key, value: spells(key.text, "Resource") ? resource(value) : value };
    });
    return members.every((member) => member !== undefined) ? [{ ...node, members }] : [];
  }

  const members = membersOf(root).map(({ key, value }): Member => {
    if (!spells(key.text, "Statement")) return { key, value };
    return { key, value: { type: "list", items: itemsOf(value).flatMap(statement), at: value.at } };
  });
  return isChanged ? { root: { type: "object", members, at: root.at }, holes } : undefined;
}
