import { locationIn } from "../../account/document.js";
import { slipIn } from "../../catalog/spelling.js";
import { distinctSorted } from "../../formats/text-order.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { COMMON_MESSAGES } from "../messages.js";
import { eachDocument, type Rule } from "../rule.js";
import { editOf, isSystemPolicy, writtenText } from "../slips/documents.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";

export const unknownAction: Rule = {
  guide: GUIDE,
  tracking: { restsOn: ["holders"] },
  check: (audit) =>
    eachDocument(audit, (document) => {
      // The vendor knows its own action names better than the catalog does.
      if (isSystemPolicy(document)) return undefined;
      const slips = writtenText(document).statements.flatMap(({ actions, index }) =>
        actions.patterns.flatMap(({ text, at }) => {
          const slip = slipIn(text);
          return slip ? [{ ...slip, text, location: locationIn(document, index, at) }] : [];
        }),
      );
      if (slips.length === 0) return undefined;

      const { language } = audit;
      const { sentences } = PHRASES[language];
      const corrections = slips.map(({ text, meant }) => COMMON_MESSAGES[language].useAction(meant, text));
      return {
        severity: "low",
        message: sentences(
          slips.map(({ kind, text, meant }) => MESSAGES[language][kind === "wording" ? "spelling" : kind](text, meant)),
        ),
        locations: slips.map(({ location }) => location),
        actions: distinctSorted(slips.map(({ meant }) => meant)),
        fix: editOf(document, sentences(corrections)),
      };
    }),
};
