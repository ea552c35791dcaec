import type { Step } from "../formats/finding.js";
import type { Language } from "../formats/language.js";
import { stepInWords } from "../formats/words/steps.js";
import { type Path, stepsOf } from "../graph/path.js";

export function pathInWords(path: Path, language: Language): Step[] {
  return stepsOf(path).map((step) => stepInWords(step, language));
}
