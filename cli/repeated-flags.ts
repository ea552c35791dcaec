import type { Command } from "commander";
import { warn } from "./options.js";

/** A flag that takes one value keeps the last that it is given. Nobody should have to guess that. */
export function warnOfRepeatedFlags(command: Command): void {
  // Only the flags that gather their values have a parser, apart from those whose value is one of a few choices.
  const takingOne = command.options.filter(
    ({ required, variadic, parseArg, argChoices }) => required && !variadic && (!parseArg || argChoices),
  );
  for (const option of takingOne) {
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      if (earlier !== undefined) warn(`warning: ${option.long} takes one value, so "${value}" replaces "${earlier}"`);
      earlier = value;
    });
  }
}
