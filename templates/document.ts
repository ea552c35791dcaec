import type { DeclaredDocument, Fault, Place } from "../shared/analyzer/check/template.js";
import type { Leniency, Policy } from "../shared/policy/policy.js";
import { valuesNamed } from "../shared/policy/source/elements.js";
import { itemsOf } from "../shared/policy/source/json.js";
import { kindOf } from "../shared/policy/source/kind.js";
import { PolicySyntaxError, parsePolicy } from "../shared/policy/source/parse.js";
import type { Source } from "../shared/policy/source/source.js";
import { withBlanksUnknown } from "./blanks.js";
import { Refusal } from "./limits.js";
import { fillHoles, whyUnknown } from "./stand-ins.js";
import type { Hole } from "./values/hole.js";
import { encodeJson, readTree, writeTree } from "./values/json.js";
import { joined, placeIn, sliced, type Text, textAt } from "./values/text.js";
import { type Value, wholeHole } from "./values/value.js";

type Kind = DeclaredDocument["kind"];

const LENIENT_FORMS: [Leniency, string][] = [
  ["trailing-comma", ","],
  ["comment", "/**/"],
  ["unusual-space", "\xa0"],
];

export function unread(kind: Kind, fault: Fault): DeclaredDocument {
  return { kind, state: "unread", fault: { at: fault.at, reason: fault.reason } };
}

export function missing(kind: Kind, at: Place): DeclaredDocument {
  return unread(kind, { at, reason: "it has no policy document" });
}

export function faultOf(error: unknown): Fault {
  if (error instanceof Refusal) return { at: error.at, reason: error.message };
  throw error;
}

/** A policy from its JSON text, or from the same as a value. `note` hears of each hole that gets a stand-in. */
export function readDocument(value: Value, kind: Kind, note: (holes: Hole[]) => void): DeclaredDocument {
  const hole = wholeHole(value);
  if (hole) return hole.cause === "input" ? { kind, state: "input" } : unread(kind, whyUnknown(hole, "it", value.at));
  try {
    const typed = value.kind === "text" ? value : encodeJson(value);
    const { root, leniencies } = readTree(typed);
    const blanked = withBlanksUnknown(root, kind);
    const holes = [...typed.holes, ...(blanked?.holes ?? [])];
    note(holes);
    const filled = blanked || holes.length > 0 ? fillHoles(blanked?.root ?? root, holes, kind, note) : undefined;
    const text = filled ? withLeniencies(writeTree(filled.root, []), leniencies) : typed;
    const fault = filled?.faults[0];
    const refusal = whyNoPolicy(text, kind);
    if (refusal) return unread(kind, fault ?? refusal);
    const json = { text: text.text, placeOf: (start: number, end: number) => placeIn(text, start, end) };
    return { kind, state: fault ? "unread" : "read", fault, json };
  } catch (error) {
    return unread(kind, faultOf(error));
  }
}

/** A document with stand-ins is written anew. It gets back, with its place, each form that RAM may refuse. */
function withLeniencies(text: Text, leniencies: Source["leniencies"]): Text {
  const forms = LENIENT_FORMS.flatMap(([leniency, sample]) => {
    const at = leniencies.get(leniency);
    return at ? textAt(sample, at as Place) : [];
  });
  const end = text.text.length - 1;
  return forms.length > 0 ? joined([sliced(text, 0, end), ...forms, sliced(text, end, end + 1)], text.at) : text;
}

/** Which kind of policy a value is, if it is readable. */
export function kindToldBy(value: Value): Policy["kind"] | undefined {
  try {
    const { root } = readTree(value.kind === "text" ? value : encodeJson(value));
    return kindOf(valuesNamed(root, "Statement").flatMap(itemsOf));
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function whyNoPolicy({ text, at }: Text, kind: Kind): Fault | undefined {
  try {
    parsePolicy(text, kind === "trust" || kind === "bucket" ? kind : "identity");
    return undefined;
  } catch (error) {
    if (error instanceof PolicySyntaxError) return { at, reason: error.message };
    throw error;
  }
}
