import { readJson } from "../../shared/policy/source/json.js";
import { withoutPastedForms } from "../../shared/policy/source/pasted.js";
import { fileSource, PolicySyntaxError } from "../../shared/policy/source/source.js";
import { InputError, place } from "./input-error.js";

/** Hand-edited JSON as strict JSON with every character in its place, or an error that says where it is broken. */
export function plainJson(text: string, name: string): string {
  try {
    const source = fileSource(text);
    readJson(source);
    return withoutPastedForms(source);
  } catch (error) {
    throw error instanceof PolicySyntaxError ? new InputError(`${place(name, error)}: ${error.message}`) : error;
  }
}
