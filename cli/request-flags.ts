import { InputError } from "../pipeline/input/input-error.js";

/** A request names one action: `oss:*` would be matched as text, and give an answer that misleads. */
export function requireOneAction(action: string): void {
  if (!/^[^:*?]+:[^*?]+$/.test(action)) {
    throw new InputError(`--action takes one action without wildcards, such as oss:GetObject, not "${action}"`);
  }
}
