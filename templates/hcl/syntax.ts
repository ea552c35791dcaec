import type { Place } from "../../shared/analyzer/check/template.js";
import type { Text } from "../values/text.js";
import type { Value } from "../values/value.js";

/** `label` is the expression as it was written. */
export type Expression = { at: Place; label: string } & (
  | { kind: "literal"; value: Value }
  | { kind: "template"; parts: Expression[] }
  | { kind: "list"; items: Expression[] }
  | { kind: "object"; entries: [key: Expression, value: Expression][] }
  | { kind: "name"; name: string }
  | { kind: "index"; of: Expression; key: Expression }
  /** `each` is evaluated for every item, which it names `SPLAT_ITEM`. */
  | { kind: "splat"; of: Expression; each: Expression }
  | { kind: "call"; name: string; args: Expression[]; spreadsLast: boolean }
  | { kind: "operation"; operator: string; operands: Expression[] }
  | { kind: "conditional"; condition: Expression; whenTrue: Expression; whenFalse: Expression }
  | For
);

export interface For {
  kind: "for";
  /** The item's name, or the key's and the item's. */
  names: string[];
  collection: Expression;
  /** Absent when the result is a list. */
  key?: Expression;
  item: Expression;
  filter?: Expression;
  groups: boolean;
}

export const SPLAT_ITEM = "*";

/** Most of a file is never needed, so its parts are read from the parser's tree only when asked for. */
export interface Body {
  attributes: Map<string, () => Expression>;
  blocks: Block[];
}

export interface Block {
  type: string;
  labels: string[];
  at: Place;
  body(): Body;
}

export interface HclParser {
  file(source: Text): Body;
  /** The text of a template file, or of a string in `.tf.json`. */
  template(source: Text): Expression;
}

export function literal(value: Value): Expression {
  return { kind: "literal", value, at: value.at, label: "" };
}

export function once<Result>(compute: () => Result): () => Result {
  let known: [Result] | undefined;
  return () => {
    known ??= [compute()];
    return known[0];
  };
}
