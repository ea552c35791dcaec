import { describeMistakes, mistakesIn } from "../mistakes/mistakes.js";
import { eachDocument, type Rule } from "../rule.js";
import { GUIDE } from "./guide.js";

export const ineffectiveAllow: Rule = {
  guide: GUIDE,
  tracking: { restsOn: ["holders"] },
  check: (audit) =>
    eachDocument(audit, (document) => {
      const mistakes = audit.permissions.attempt("ineffective-allow", document.subject, () =>
        mistakesIn(document, "Allow", audit),
      );
      return mistakes?.length ? { severity: "low", ...describeMistakes(mistakes, document, audit) } : undefined;
    }),
};
