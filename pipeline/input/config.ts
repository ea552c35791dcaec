import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument, visit } from "yaml";
import type * as z from "zod";
import { MAX_NESTING } from "../../shared/policy/source/json.js";
import { configSchema } from "./config-schema.js";
import { decodeText } from "./decode.js";
import { InputError, place } from "./input-error.js";
import { keyPath } from "./key-path.js";
import { type Config, defaultConfig, MAX_CONFIG_BYTES } from "./load-config.js";
import { tooLarge } from "./local-file.js";
import { plainJson } from "./plain-json.js";

export { type Config, defaultConfig };

/** Reads YAML or JSON. Each fault names the file, the line, the key and, for a misspelling, the nearest right word. */
export function parseConfig(bytes: Uint8Array, name: string): Config {
  if (bytes.length > MAX_CONFIG_BYTES) throw new InputError(`${name}: ${tooLarge(MAX_CONFIG_BYTES)}`);
  const lineCounter = new LineCounter();
  const fault = (offset: number, message: string): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${place(name, { line, column: col })}: ${message}`;
  };
  // The failsafe schema reads every scalar as text; JSON is YAML too.
  const options = { schema: "failsafe", merge: true, prettyErrors: false, logLevel: "error", lineCounter } as const;
  const document = parseDocument(plainText(decodeText(bytes, name), name), options);
  const [error] = document.errors;
  if (error) throw new InputError(fault(error.pos[0], YAML_FAULTS[error.code] ?? error.message));

  const result = configSchema.safeParse(toValue(document, name));
  if (result.success) return { ...defaultConfig, ...result.data };
  throw new InputError(result.error.issues.flatMap((issue) => describe(issue, document, fault)));
}

const YAML_FAULTS: Record<string, string> = {
  MULTIPLE_DOCS: "a second YAML document starts here: keep one in a file",
  DUPLICATE_KEY: "this key is repeated",
  RESOURCE_EXHAUSTION: `lists and mappings nest deeper than the limit of ${MAX_NESTING}`,
};

/** Mends what pasting leaves, without moving any character. */
function plainText(text: string, name: string): string {
  if (/\.jsonc?$/i.test(name)) return plainJson(text, name);
  return text.replace(/(?<=^|[\s:,-])\xa0+/gm, (spaces) => " ".repeat(spaces.length));
}

/** A key with nothing after it counts as left out. */
function toValue(document: Document, name: string): unknown {
  const isEmpty = (node: unknown): boolean =>
    node === null || (isScalar(node) && node.type === "PLAIN" && /^(|~|null)$/.test(String(node.value)));
  if (isEmpty(document.contents)) return {};
  try {
    visit(document, {
      Pair(_, { key, value }, path) {
        if (path.length > 2 * MAX_NESTING) throw new Error(YAML_FAULTS.RESOURCE_EXHAUSTION);
        // Only settings at the top: an empty `holders` or `expires` must not quietly widen a waiver.
        const isSetting = path.length === 2 && Object.hasOwn(configSchema.shape, String(key));
        return isSetting && isEmpty(value) ? visit.REMOVE : undefined;
      },
    });
    return document.toJS();
  } catch (error) {
    const advice = /alias/i.test(String(error)) ? " (put a pattern that starts with * in quotes)" : "";
    throw new InputError(`${name}: ${(error as Error).message}${advice}`);
  }
}

function describe(
  issue: z.core.$ZodIssue,
  document: Document,
  fault: (offset: number, text: string) => string,
): string[] {
  const prefix = issue.path.length > 0 ? `${keyPath(issue.path)}: ` : "";
  let node: unknown;
  for (let depth = issue.path.length; depth >= 0 && !isNode(node); depth--) {
    node = document.getIn(issue.path.slice(0, depth), true);
  }
  if (issue.code !== "unrecognized_keys") return [fault(offsetOf(node), prefix + issue.message)];
  const pairs = isMap(node) ? node.items : [];
  return issue.message.split("\n").map((message, index) => {
    const pair = pairs.find(({ key }) => isScalar(key) && key.value === issue.keys[index]);
    return fault(offsetOf(pair?.key ?? node), prefix + message);
  });
}

function offsetOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}
