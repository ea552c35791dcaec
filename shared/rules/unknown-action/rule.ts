import { locationIn } from "../../account/document.js";
import { actionMistakeIn } from "../../catalog/spelling.js";
import { distinctSorted } from "../../formats/text-order.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { COMMON_MESSAGES } from "../messages.js";
import { editOf, isSystemPolicy, writtenText } from "../mistakes/documents.js";
import { eachDocument, type Rule } from "../rule.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";

export const unknownAction: Rule = {
  guide: GUIDE,
  tracking: { restsOn: ["holders"] },
  check: (audit) =>
    eachDocument(audit, (document) => {
      // The vendor knows its own action names better than the catalog does.
      if (isSystemPolicy(document)) return undefined;
      const mistakes = writtenText(document).statements.flatMap(({ actions, index }) =>
        actions.patterns.flatMap(({ text, at }) => {
          const mistake = actionMistakeIn(text);
          return mistake ? [{ ...mistake, text, location: locationIn(document, index, at) }] : [];
        }),
      );
      if (mistakes.length === 0) return undefined;

      const { language } = audit;
      const { sentences } = PHRASES[language];
      const corrections = mistakes.map(({ text, meant }) => COMMON_MESSAGES[language].useAction(meant, text));
      return {
        severity: "low",
        message: sentences(
          mistakes.map(({ kind, text, meant }) =>
            MESSAGES[language][kind === "wording" ? "spelling" : kind](text, meant),
          ),
        ),
        locations: mistakes.map(({ location }) => location),
        actions: distinctSorted(mistakes.map(({ meant }) => meant)),
        fix: editOf(document, sentences(corrections)),
      };
    }),
};
