import { formOf, hasCertainArns } from "../../catalog/forms.js";
import { actionMistakeIn } from "../../catalog/spelling.js";
import { type Clause, coversAction } from "../../policy/clause.js";
import type { Audit } from "../audit.js";
import { COMMON_MESSAGES } from "../messages.js";
import { MESSAGES } from "./messages.js";
import type { Mistake } from "./mistake.js";
import { peersOn } from "./peers.js";

/** Names that are no action: misspelt, an API's, S3's, or under a product's name. */
export function mistakesInActions(clause: Clause, audit: Audit): Mistake[] {
  const { language } = audit;
  const { actions, resources } = clause.statement;
  if (actions.negated) return [];
  return actions.patterns.flatMap((token) => {
    const mistake = actionMistakeIn(token.text);
    if (!mistake || (clause.effect === "Allow" && !hasCertainArns(formOf(mistake.meant).service))) return [];

    const sayingIt = peersOn(clause, clause.resources.patterns, audit).filter((peer) =>
      coversAction(peer, mistake.meant),
    );
    if (resources.patterns.every(({ text }) => sayingIt.some((peer) => peer.resources.has(text)))) return [];
    return [
      {
        clause,
        token,
        actions: [token.text],
        reason: MESSAGES[language].action[mistake.kind](mistake.meant),
        advice: COMMON_MESSAGES[language].useAction(mistake.meant, token.text),
      },
    ];
  });
}
