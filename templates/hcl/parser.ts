import { readFile } from "node:fs/promises";
import { Language, type Node, Parser, type Tree } from "web-tree-sitter";
import type { Place } from "../../shared/analyzer/check/template.js";
import { LIMITS, Refusal } from "../limits.js";
import { asItLooks, INVISIBLE, LOOK_ALIKE } from "../look-alikes.js";
import { checkName, pastedSyntaxIn } from "../values/pasted.js";
import { joined, sliced, split, type Text, textAt } from "../values/text.js";
import { childrenOf, ExpressionReader } from "./expression.js";
import { type Block, type Body, type Expression, type HclParser, once } from "./syntax.js";
import { readTemplateFile } from "./template.js";
import { wasmFile } from "./wasm-file.js";

/** Recovery from errors is slow, and its result is not used. The parser reports progress every hundred steps. */
const MAX_REPORTS_IN_ERROR = 200;
const END_OF_TEMPLATE = "END_OF_THE_TEMPLATE_FILE";

const CONTENT = new RegExp(
  [
    String.raw`(?:#|//).*|/\*[^]*?(?:\*/|$)`,
    String.raw`"(?:[^"\\\n]|\\.)*"?`,
    String.raw`<<-?(\w+)\n[^]*?(?:(?=\n[ \t${INVISIBLE}]*\1\b)|$)`,
  ].join("|"),
  "gu",
);

const loadLanguage = once(async () => {
  await Parser.init({ locateFile: () => wasmFile("web-tree-sitter/web-tree-sitter.wasm") });
  return Language.load(await readFile(wasmFile("@tree-sitter-grammars/tree-sitter-hcl/tree-sitter-terraform.wasm")));
});

/** Trees live outside the garbage collector's reach, so a parser and all that it read last only as long as `use`. */
export async function withHclParser<Result>(use: (parser: HclParser) => Result): Promise<Result> {
  const language = await loadLanguage();
  const parser = new Parser().setLanguage(language);
  const trees: Tree[] = [];

  function parse(source: Text): Body & { root: Node } {
    if (source.text.length > LIMITS.hclLength) {
      throw new Refusal(`the text is longer than the limit of ${LIMITS.hclLength} characters`, source.at);
    }
    const reader = new ExpressionReader(source);
    let reportsInError = 0;
    let firstErrorNear = 0;
    parser.reset();
    const tree = parser.parse(source.text, null, {
      progressCallback({ hasError, currentOffset }) {
        if (hasError && reportsInError++ === 0) firstErrorNear = currentOffset / 2;
        return reportsInError > MAX_REPORTS_IN_ERROR;
      },
    });
    const invalid = (at: Place): Refusal =>
      pastedSyntaxIn(source, syntaxOf(source.text)) ?? new Refusal("this is not valid HCL", at);
    if (!tree) throw invalid(reader.placeAt(firstErrorNear, firstErrorNear));
    trees.push(tree);
    const root = tree.rootNode;
    if (root.hasError) throw invalid(reader.placeOf(firstError(root)));
    if (source.text.search(LOOK_ALIKE) >= 0) checkHeredocEnds(root, source);
    const [content] = childrenOf(root);
    if (content?.type === "object")
      throw new Refusal("this is JSON: end the file's name with .json", reader.placeOf(root));
    return { ...readBody(content, reader), root };
  }

  // The grammar has no rule for a template on its own, but a heredoc holds the same.
  function template(text: Text): Expression {
    const [before, after] = [`template = <<${END_OF_TEMPLATE}\n`, `\n${END_OF_TEMPLATE}\n`];
    const source = joined([textAt(before, text.at), text, textAt(after, text.at)], text.at);
    const [heredoc] = parse(source).root.descendantsOfType("heredoc_template");
    return readTemplateFile(
      heredoc as Node,
      before.length,
      before.length + text.text.length,
      new ExpressionReader(source),
    );
  }

  try {
    return use({ file: parse, template });
  } finally {
    for (const tree of trees) tree.delete();
    parser.delete();
  }
}

/** The text with blanks in place of its comments, strings and heredocs, but for the code that they interpolate. */
function syntaxOf(text: string): string {
  return text.replace(CONTENT, (part) => part.replace(/(\$\{[^{}"]*)|./gs, (_, code) => code ?? " "));
}

/** The grammar passes over an end marker with a look-alike, and takes the code after it for text. */
function checkHeredocEnds(root: Node, source: Text): void {
  for (const heredoc of root.descendantsOfType("heredoc_template")) {
    const marker = heredoc.lastChild?.text.trim();
    for (const line of split(sliced(source, heredoc.startIndex, heredoc.endIndex), "\n").slice(1, -1)) {
      if (asItLooks(line.text).trim() === marker) checkName(line.text, line.at);
    }
  }
}

function firstError(root: Node): Node {
  let node = root;
  for (let inner: Node | undefined = root; inner; inner = node.children.find((child) => child.hasError)) node = inner;
  return node;
}

function readBody(node: Node | undefined, reader: ExpressionReader): Body {
  const body: Body = { attributes: new Map(), blocks: [] };
  for (const child of node ? childrenOf(node) : []) {
    if (child.type === "block") {
      body.blocks.push(readBlock(child, reader));
      continue;
    }
    const name = reader.textOf(child.firstChild as Node);
    checkName(name, reader.placeOf(child));
    if (body.attributes.has(name)) throw new Refusal(`${name} is set twice`, reader.placeOf(child));
    body.attributes.set(
      name,
      once(() => reader.read(childrenOf(child).at(-1) as Node)),
    );
  }
  return body;
}

function readBlock(node: Node, reader: ExpressionReader): Block {
  const children = childrenOf(node);
  const head = children.filter(({ type }) => type === "identifier" || type === "string_lit");
  const [type = "", ...labels] = head.map((each) => reader.textOf(each).replace(/^"|"$/g, ""));
  const content = children.find((child) => child.type === "body");
  const at = reader.placeOf(node);
  for (const name of [type, ...labels]) checkName(name, at);
  return { type, labels, at, body: once(() => readBody(content, reader)) };
}
