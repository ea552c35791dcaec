import { InputError } from "../pipeline/input/input-error.js";
import { renderComparison } from "../reports/terminal/answers/compare.js";
import { comparePolicies, type Review } from "../shared/questions/compare.js";
import { readPolicyFile } from "./input/policy-files.js";
import { type CompareOptions, EXIT, resolveConfig, useColour, warn, writeJson, writeResult } from "./options.js";

export async function run(oldPath: string, newPath: string, options: CompareOptions): Promise<number> {
  const { language } = await resolveConfig(options);
  const [before, after] = [await readPolicyFile(oldPath), await readPolicyFile(newPath)];
  if (before.kind !== after.kind) {
    const kind = before.kind === "identity" ? after.kind : before.kind;
    throw new InputError(`only one of ${oldPath} and ${newPath} is a ${kind} policy`);
  }
  const review = comparePolicies([before], [after]);
  const status = statusOf(review, options.strict ?? false);

  const { weakened, cannotExist } = review;
  if (weakened && status === EXIT.done && !cannotExist.includes("weakened")) {
    warn(`warning: ${weakened.action} on ${weakened.resource} is no longer denied; --strict would fail on this`);
  }
  if (options.format === "json") writeJson(review);
  else writeResult(renderComparison(review, { colour: useColour(), language }));
  return status;
}

function statusOf({ verdict, gained, weakened, undecided }: Review, strict: boolean): number {
  if (verdict === "undecided" || (strict && undecided.length > 0)) return EXIT.incomplete;
  return gained || (strict && weakened) ? EXIT.findings : EXIT.done;
}
