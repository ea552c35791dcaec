import type { Node } from "web-tree-sitter";
import type { Place } from "../../shared/analyzer/check/template.js";
import { LIMITS, Refusal } from "../limits.js";
import { startIn, type Text, textAt } from "../values/text.js";
import { booleanAt, nullAt, numberAt } from "../values/value.js";
import { type Expression, literal, SPLAT_ITEM } from "./syntax.js";
import { readHeredoc, readQuoted } from "./template.js";

type Origin = Pick<Expression, "at" | "label">;

export function childrenOf(node: Node): Node[] {
  return node.children.filter(({ type }) => type !== "comment");
}

/** Turns the parser's tree into expressions. */
export class ExpressionReader {
  #nesting = 0;

  constructor(readonly source: Text) {}

  placeAt(start: number, end: number): Place {
    return startIn(this.source, start, end);
  }

  placeOf(node: Node): Place {
    return this.placeAt(node.startIndex, node.endIndex);
  }

  textOf(node: Node): string {
    return this.source.text.slice(node.startIndex, node.endIndex);
  }

  originOf(first: Node, last = first): Origin {
    const [start, end] = [first.startIndex, last.endIndex];
    return { at: this.placeAt(start, end), label: this.source.text.slice(start, end) };
  }

  nested<Result>(node: Node, read: () => Result): Result {
    if (this.#nesting >= LIMITS.nesting) {
      throw new Refusal(`an expression nests deeper than the limit of ${LIMITS.nesting}`, this.placeOf(node));
    }
    this.#nesting += 1;
    try {
      return read();
    } finally {
      this.#nesting -= 1;
    }
  }

  /** Reads an `expression` node. */
  read(node: Node): Expression {
    return this.#term(childrenOf(node));
  }

  /** The expressions that are a node's own children. */
  readAll(node: Node | undefined): Expression[] {
    return (node?.children ?? []).filter(({ type }) => type === "expression").map((child) => this.read(child));
  }

  /** The grammar lists parentheses, `.name`, `[key]` and splats beside their operand. */
  #term(nodes: Node[]): Expression {
    const first = nodes[0] as Node;
    return this.nested(first, () => {
      const isEnclosed = first.type === "(";
      const operand = isEnclosed ? this.read(nodes[1] as Node) : this.#operand(first);
      return this.#traverse(operand, first, nodes.slice(isEnclosed ? 3 : 1));
    });
  }

  #traverse(start: Expression, first: Node, steps: Node[]): Expression {
    return steps.reduce((of, step): Expression => {
      const origin = this.originOf(first, step);
      const inner = childrenOf(step).at(-1) as Node;
      if (step.type === "splat") return this.#splat(of, first, inner, origin);
      const [key = literal(textAt(this.textOf(inner).replace(/^\.\s*/, ""), origin.at))] = this.readAll(inner);
      return { kind: "index", of, key, ...origin };
    }, start);
  }

  /** `[*]` takes all that follows it to each item; the older `.*` takes only names. */
  #splat(of: Expression, first: Node, splat: Node, origin: Origin): Expression {
    const steps = childrenOf(splat).slice(1);
    const firstIndex = splat.type === "attr_splat" ? steps.findIndex(({ type }) => type === "index") : -1;
    const inside = firstIndex < 0 ? steps : steps.slice(0, firstIndex);
    const each = this.#traverse({ kind: "name", name: SPLAT_ITEM, ...origin }, first, inside);
    return this.#traverse({ kind: "splat", of, each, ...origin }, first, steps.slice(inside.length));
  }

  #operand(node: Node): Expression {
    const origin = this.originOf(node);
    const { at, label } = origin;
    switch (node.type) {
      case "variable_expr":
        return { kind: "name", name: label, ...origin };
      case "numeric_lit":
        return literal(numberAt(/^(0|[1-9]\d*)$/.test(label) ? label : Number(label), at));
      case "bool_lit":
        return literal(booleanAt(label === "true", at));
      case "null_lit":
        return literal(nullAt(at));
      case "string_lit":
      case "quoted_template":
        return readQuoted(node, this);
      case "heredoc_template":
        return readHeredoc(node, this);
      case "tuple":
        return { kind: "list", items: this.readAll(node), ...origin };
      case "object":
        return { kind: "object", entries: this.#entries(node), ...origin };
      case "function_call":
        return this.#call(node, origin);
      case "unary_operation":
      case "binary_operation":
        return this.#operation(node, origin);
      case "conditional":
        return this.#conditional(node, origin);
      case "for_tuple_expr":
      case "for_object_expr":
        return this.#for(node, origin);
      default:
        return this.#operand(childrenOf(node)[0] as Node);
    }
  }

  /** A bare key is its own text, and one in parentheses is a reference. */
  #entries(object: Node): [Expression, Expression][] {
    return object.children
      .filter(({ type }) => type === "object_elem")
      .map((element) => {
        const [key, value] = this.readAll(element) as [Expression, Expression];
        const isBare = key.kind === "name" && !this.textOf(element).startsWith("(");
        return [isBare ? literal(textAt(key.name, key.at)) : key, value];
      });
  }

  #call(node: Node, origin: Origin): Expression {
    const children = childrenOf(node);
    const list = children.find(({ type }) => type === "function_arguments");
    const spreadsLast = list?.children.some(({ type }) => type === "ellipsis") ?? false;
    return { kind: "call", name: this.textOf(children[0] as Node), args: this.readAll(list), spreadsLast, ...origin };
  }

  #operation(node: Node, origin: Origin): Expression {
    const children = childrenOf(node);
    const place = children.findIndex(({ type, isNamed }) => !isNamed && type !== "(" && type !== ")");
    const sides = [children.slice(0, place), children.slice(place + 1)].filter((side) => side.length > 0);
    const operands = sides.map((side) => this.#term(side));
    return { kind: "operation", operator: (children[place] as Node).type, operands, ...origin };
  }

  /** The grammar reads `a ? b : c ? d : e` as `(a ? b : c) ? d : e`, and HCL as `a ? b : (c ? d : e)`. */
  #conditional(node: Node, origin: Origin): Expression {
    const [condition, whenTrue, whenFalse] = this.readAll(node) as [Expression, Expression, Expression];
    const extended = (chain: Expression, written: Node): Expression => {
      const inner = written.firstChild?.firstChild;
      return inner?.type === "conditional" && chain.kind === "conditional"
        ? { ...chain, whenFalse: extended(chain.whenFalse, inner) }
        : { kind: "conditional", condition: chain, whenTrue, whenFalse, ...origin };
    };
    return extended(condition, node);
  }

  #for(node: Node, origin: Origin): Expression {
    const child = (wanted: string): Node | undefined => node.children.find(({ type }) => type === wanted);
    const results = this.readAll(node);
    return {
      kind: "for",
      ...this.loopHead(child("for_intro") as Node),
      item: results.pop() as Expression,
      key: results[0],
      filter: this.readAll(child("for_cond"))[0],
      groups: child("ellipsis") !== undefined,
      ...origin,
    };
  }

  loopHead(node: Node): { names: string[]; collection: Expression } {
    const names = node.children.filter(({ type }) => type === "identifier").map((name) => this.textOf(name));
    return { names, collection: this.readAll(node)[0] as Expression };
  }
}
