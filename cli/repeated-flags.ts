import type { Command } from "commander";
import { warn } from "./options.js";

/** A flag that takes one value keeps the last that it is given. Nobody should have to guess that. */
export function warnOfRepeatedFlags(command: Command): void {
  for (const option of command.options.filter(({ required, variadic }) => required && !variadic)) {
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      if (earlier !== undefined) warn(`warning: ${option.long} takes one value, so "${value}" replaces "${earlier}"`);
      earlier = value;
    });
  }
}
