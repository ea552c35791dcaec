import type { Holding } from "../../account/account.js";
import { distinctSorted } from "../../formats/text-order.js";
import { advice, type Rule } from "../rule.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";

const isDirect = ({ through }: Holding): boolean => !through;

export const directUserAttachment: Rule = {
  guide: GUIDE,
  tracking: { restsOn: ["holders"] },
  check: ({ account, language }) =>
    account.identities.flatMap((user) => {
      if (user.kind !== "user" || !user.holdings.some(isDirect)) return [];
      const direct = user.holdings.filter(isDirect);
      const message = MESSAGES[language].heldDirectly(distinctSorted(direct.map(({ policy }) => policy.name)));
      return {
        subject: user.name,
        holders: [user],
        severity: "low",
        message,
        fix: advice(MESSAGES[language].advice, "attachments"),
      };
    }),
};
