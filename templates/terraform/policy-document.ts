import type { Resource } from "../resource.js";
import { textAt } from "../values/text.js";
import {
  asText,
  type Entry,
  entriesOf,
  grouped,
  itemsOf,
  listAt,
  mappingAt,
  member,
  recordAt,
  type Value,
} from "../values/value.js";

// The documents that the provider builds from blocks and lists.

/** From the `statement` blocks of the data source alicloud_ram_policy_document, or of an old alicloud_ram_policy. */
export function documentOfStatements(resource: Resource): Value | undefined {
  const blocks = itemsOf(member(resource, "statement"));
  if (blocks.length === 0) return undefined;
  return documentWith(blocks.map(statementOf), resource);
}

/** From an old role's `services` and `ram_users`. */
export function documentOfPrincipals(role: Resource): Value | undefined {
  const [RAM, Service] = ["ram_users", "services"].map((name) => nonEmpty(member(role, name)));
  const { at } = RAM ?? Service ?? {};
  if (!at || (role.written && !role.written.has("ram_users") && !role.written.has("services"))) return undefined;
  const known = (name: string, value: Value | undefined): Value | undefined =>
    role.written?.has(name) === false ? undefined : value;
  const Principal = recordAt({ RAM: known("ram_users", RAM), Service: known("services", Service) }, at);
  return documentWith(
    [recordAt({ Effect: textAt("Allow", at), Action: textAt("sts:AssumeRole", at), Principal }, at)],
    role,
  );
}

function documentWith(statements: Value[], { at }: Resource): Value {
  return recordAt({ Version: textAt("1", at), Statement: listAt(statements, at) }, at);
}

function nonEmpty(value: Value | undefined): Value | undefined {
  return itemsOf(value).length > 0 ? value : undefined;
}

/** Terraform 0.11 wrote `["${var.list}"]` for a list. */
function flat(value: Value | undefined): Value | undefined {
  return nonEmpty(value && listAt(itemsOf(value).flatMap(itemsOf), value.at));
}

function statementOf(block: Value): Value {
  if (block.kind === "unknown") return block;
  const { at } = block;
  const principals = itemsOf(member(block, "principal")).map((each) => entry(each, "entity", "identifiers"));
  const conditions = itemsOf(member(block, "condition")).map((each): Entry => {
    const [operator] = entry(each, "operator", "values");
    return [operator, mappingAt([entry(each, "variable", "values")], each.at)];
  });
  const mergedTests = (maps: Value[]): Value => merged(maps.flatMap(entriesOf), block, mergedLists);
  return recordAt(
    {
      Effect: member(block, "effect") ?? textAt("Allow", at),
      Action: flat(member(block, "action")),
      Resource: flat(member(block, "resource")),
      Principal: principals.length > 0 ? merged(principals, block, mergedLists) : undefined,
      Condition: conditions.length > 0 ? merged(conditions, block, mergedTests) : undefined,
    },
    at,
  );
}

function entry(block: Value, keyAttribute: string, listAttribute: string): Entry {
  const key = member(block, keyAttribute) ?? textAt("", block.at);
  return [asText(key), flat(member(block, listAttribute)) ?? listAt([], block.at)];
}

function mergedLists(lists: Value[]): Value {
  return listAt(lists.flatMap(itemsOf), (lists[0] as Value).at);
}

function merged(entries: Entry[], { at }: Value, merge: (values: Value[]) => Value): Value {
  return mappingAt(
    grouped(entries).map(([key, values]) => [key, merge(values.items)]),
    at,
  );
}
