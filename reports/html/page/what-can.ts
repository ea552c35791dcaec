import type { ActionClass } from "../../../shared/catalog/classes.js";
import type { ServiceRights } from "../../../shared/questions/service-rights.js";
import type { WhatCan } from "../../../shared/questions/what-can.js";
import { notHeldLines, pathText } from "../../terminal/answers/via.js";
import { type ServiceEntry, serviceEntries, standingText, WHAT_CAN_WORDS } from "../../terminal/answers/what-can.js";
import type { Audit } from "../audit.js";
import { escalationChain } from "../sections/evidence.js";
import { chip, subjectLink } from "../sections/labels.js";
import { type Child, h, hWith } from "../tree.js";
import { whatCanAsker } from "./ask-worker.js";
import { fill, mounted } from "./dom.js";
import { block, paged } from "./widgets.js";

const SERVICES_SHOWN = 8;
const NAMES_SHOWN = 12;
const OTHERS_SHOWN = 3;
const TONE: Record<ActionClass, string> = {
  permissions: "fail",
  data: "unknown",
  delete: "unknown",
  write: "plain",
  metadata: "plain",
};

/** Draws what `what-can` answers for an identity. */
export function whatCanBlocks(audit: Audit): (principal: string) => Child {
  const { text, run } = audit;
  const { language } = run;
  const words = WHAT_CAN_WORDS[language];
  const ask = whatCanAsker(audit);

  const entry = ({ title, classes, lines }: ServiceEntry): Child => [
    h(
      "p.what",
      h("strong", title),
      classes.map((each) => chip(TONE[each], words.classes[each])),
    ),
    lines.map((line) => h(line.startsWith(" ") ? "p.via.limit" : "p.via", line.trim())),
  ];
  const rights = (services: ServiceRights[]): Child =>
    paged("ul.rights", serviceEntries(services, language), entry, text, SERVICES_SHOWN);
  const addition = ({ name, path, services }: WhatCan["adds"][number]): Child =>
    block(words.adds(name), h("p.muted", pathText(path)), rights(services));

  function drawn(answer: WhatCan): Child {
    const { services, canBecome, escalation, adds, notHeld } = answer;
    return [
      h("p.advice", standingText(answer, language)),
      escalation &&
        block(escalation.certain ? words.toAdministrator : words.toUnseen, escalationChain(escalation.path, text)),
      services.length > 0 && block(words.ownRights, rights(services)),
      canBecome.length > 0 && block(words.canBecome, paged("ul.tags", canBecome, subjectLink, text, NAMES_SHOWN)),
      paged("ul", adds, addition, text, OTHERS_SHOWN),
      h("p.note", notHeldLines(notHeld, language).join(" ")),
    ];
  }

  async function showAnswer(element: HTMLElement, principal: string): Promise<void> {
    const failed = (error: unknown): Child =>
      h("p.notice", text.identities.notWorkedOut(principal), h("span.message.muted", String(error)));
    fill(element, await ask(principal).then(drawn, failed));
    element.removeAttribute("aria-busy");
  }

  return (principal) => {
    const waiting = hWith("div.can", { "aria-busy": "true" }, h("p.muted", text.identities.workingOut));
    return block(
      text.identities.can,
      mounted(waiting, (element) => showAnswer(element, principal)),
    );
  };
}
