import { formOf, hasCertainArns } from "../../catalog/forms.js";
import { slipIn } from "../../catalog/spelling.js";
import { gather } from "../../collections/gather.js";
import { type Clause, coversAction } from "../../policy/clause.js";
import type { Audit } from "../audit.js";
import { COMMON_MESSAGES } from "../messages.js";
import { MESSAGES } from "./messages.js";
import { peersOn } from "./peers.js";
import type { Slip } from "./slip.js";

/** Names that are no action: misspelt, an API's, S3's, or under a product's name. */
export function slipsInActions(clause: Clause, { language }: Audit): Slip[] {
  const { actions, resources } = clause.statement;
  if (actions.negated) return [];
  return gather(actions.patterns, (token) => {
    const slip = slipIn(token.text);
    if (!slip || (clause.effect === "Allow" && !hasCertainArns(formOf(slip.meant).service))) return [];

    const sayingIt = peersOn(clause, clause.resources.patterns).filter((peer) => coversAction(peer, slip.meant));
    if (resources.patterns.every(({ text }) => sayingIt.some((peer) => peer.resources.has(text)))) return [];
    return [
      {
        clause,
        token,
        actions: [token.text],
        reason: MESSAGES[language].action[slip.kind](slip.meant),
        advice: COMMON_MESSAGES[language].useAction(slip.meant, token.text),
      },
    ];
  });
}
