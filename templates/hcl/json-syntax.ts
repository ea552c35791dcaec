import type { Place } from "../../shared/analyzer/check/template.js";
import { itemsOf, type Json, membersOf } from "../../shared/policy/source/json.js";
import { Refusal } from "../limits.js";
import { readTree, valueOfTree } from "../values/json.js";
import { checkName } from "../values/pasted.js";
import { type Text, textAt } from "../values/text.js";
import { type Block, type Body, type Expression, type HclParser, literal, once } from "./syntax.js";

/** How many labels each kind of block has. JSON cannot tell other nested blocks from attributes, and need not. */
const TOP_BLOCKS = new Map(
  Object.entries({ resource: 2, data: 2, module: 1, variable: 1, output: 1, provider: 1, locals: 0 }),
);
const INNER_BLOCKS = new Map(Object.entries({ dynamic: 1, content: 0, statement: 0, principal: 0, condition: 0 }));
const NO_BLOCKS = new Map<string, number>();
const COMMENT = "//";

/** Reads a `.tf.json` file, or with `isValues` a `.tfvars.json` one, as the same in HCL. */
export function readJsonFile(source: Text, parser: HclParser, isValues: boolean): Body {
  function expression(node: Json): Expression {
    const origin = { at: node.at as Place, label: "" };
    if (node.type === "list") return { kind: "list", items: node.items.map(expression), ...origin };
    if (node.type === "object") {
      const entries = node.members.map(({ key, value }): [Expression, Expression] => [
        template(textAt(key.text, key.at as Place)),
        expression(value),
      ]);
      return { kind: "object", entries, ...origin };
    }
    const value = valueOfTree(node, source);
    return value.kind === "text" ? template(value) : literal(value);
  }

  function template(text: Text): Expression {
    return /[$%]\{/.test(text.text) ? parser.template(text) : literal(text);
  }

  function body(node: Json, blockTypes: Map<string, number>, isLiteral: boolean): Body {
    const read: Body = { attributes: new Map(), blocks: [] };
    for (const { key, value } of membersOf(node).filter(({ key }) => key.text !== COMMENT)) {
      checkName(key.text, key.at as Place);
      const labelCount = blockTypes.get(key.text);
      if (labelCount !== undefined && value.type !== "string") {
        read.blocks = read.blocks.concat(blocks(key.text, [], labelCount, value, key.at as Place));
      } else if (read.attributes.has(key.text)) {
        throw new Refusal(`${key.text} is set twice`, key.at as Place);
      } else {
        read.attributes.set(
          key.text,
          once(() => (isLiteral ? literal(valueOfTree(value, source)) : expression(value))),
        );
      }
    }
    return read;
  }

  function blocks(type: string, labels: string[], labelCount: number, node: Json, at: Place): Block[] {
    if (labels.length < labelCount) {
      return itemsOf(node)
        .flatMap(membersOf)
        .filter(({ key }) => key.text !== COMMENT)
        .flatMap(({ key, value }) => blocks(type, [...labels, key.text], labelCount, value, key.at as Place));
    }
    for (const label of labels) checkName(label, at);
    const inner = ["locals", "module", "variable"].includes(type) ? NO_BLOCKS : INNER_BLOCKS;
    return itemsOf(node).map((item) => ({
      type,
      labels,
      at,
      body: once(() => body(item, inner, type === "variable")),
    }));
  }

  return body(readTree(source).root, isValues ? NO_BLOCKS : TOP_BLOCKS, isValues);
}
