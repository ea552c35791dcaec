import type { Fault, Place } from "../../shared/analyzer/check/template.js";
import { Refusal } from "../limits.js";
import { asItLooks, describeLookAlike, LOOK_ALIKE, whyMisleading } from "../look-alikes.js";
import { startIn, type Text } from "./text.js";
import { entriesOf, type Value } from "./value.js";

/** How an item of a list or a member of a mapping starts in YAML. */
const YAML_SYNTAX = /^\s*(-\s|[\w:]+\s*:)/;

/** The first look-alike that spoils a key, or that made plain text of what was meant as a list or a mapping. */
export function pastedFaultIn(value: Value): Fault | undefined {
  const inKey = ({ text, at }: Text): Fault[] => {
    const reason = whyMisleading(text);
    return reason ? [{ at, reason }] : [];
  };
  const inValue = (inner: Value, startsLine: boolean): Fault[] => {
    if (inner.kind === "text") return startsLine && YAML_SYNTAX.test(asItLooks(inner.text)) ? inKey(inner) : [];
    if (inner.kind === "list") return inner.items.flatMap((item) => inValue(item, item.at.line > inner.at.line));
    return entriesOf(inner).flatMap(([key, each]) => [...inKey(key), ...inValue(each, each.at.line > key.at.line)]);
  };
  return inValue(value, true)[0];
}

/** A parser's error is often lines away from the look-alike that caused it, and never names it. */
export class PastedCharacter extends Refusal {}

/** The first look-alike in `syntax`, which is the source with blanks in place of its strings and comments. */
export function pastedSyntaxIn(source: Text, syntax: string): PastedCharacter | undefined {
  const [found] = syntax.matchAll(LOOK_ALIKE);
  if (!found) return undefined;
  const at = startIn(source, found.index, found.index + found[0].length);
  return new PastedCharacter(`this holds ${describeLookAlike(found[0])}`, at);
}

/** Refuses a name of Terraform's that only looks like another. */
export function checkName(name: string, at: Place): void {
  const reason = whyMisleading(name);
  if (reason) throw new PastedCharacter(reason, at);
}
