import { type Clause, textsOf } from "../../policy/clause.js";
import type { Audit } from "../audit.js";
import { MESSAGES } from "./messages.js";
import type { Mistake } from "./mistake.js";

/** The vendor's examples mask ids with a run of stars, which is no wildcard gone wrong. */
const LONE_STAR = /(?<!\*)\*(?!\*)/;

/** A star under `StringEquals`, where it is only a star. */
export function mistakesInConditions(clause: Clause, { language }: Audit): Mistake[] {
  const { conditions, actions } = clause.statement;
  return conditions
    .filter(({ operator }) => /StringEquals/i.test(operator.text))
    .flatMap(({ operator, key, values }) =>
      values
        .filter(({ text }) => LONE_STAR.test(text))
        .map((token) => ({
          clause,
          token,
          actions: actions.negated ? ["*"] : textsOf(actions),
          reason: MESSAGES[language].literalStar(operator.text, key.text),
          advice: MESSAGES[language].useOperator(
            operator.text.replace(/StringEquals(IgnoreCase)?/i, "StringLike"),
            key.text,
          ),
        })),
    );
}
