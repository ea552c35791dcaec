import { findingId } from "../analyzer/run-rules.js";
import { stakeOfPath } from "../analyzer/stake.js";
import type { Finding } from "../formats/finding.js";
import { accountOfName, bareName, peopleFirst } from "../formats/names.js";
import type { Settings } from "../formats/settings.js";
import { distinctSorted } from "../formats/text-order.js";
import type { Severity } from "../formats/vocabulary.js";
import { PHRASES } from "../formats/words/phrases.js";
import { MESSAGES } from "../rules/cross-account-path/messages.js";
import { advice } from "../rules/rule.js";
import { stepsOf } from "./network.js";
import type { DoorTraffic } from "./traffic.js";

export const RULE = "cross-account-path";

const BY_ACCIDENT = { administrator: "critical", data: "high", other: "low" } as const;

/** The finding about a door, if anyone gets through it whom it does not name. It starts as new. */
export function findingAbout(traffic: DoorTraffic, settings: Settings, time: string): Finding | undefined {
  const { door, entry, byAccident, onPurpose } = traffic;
  const party = byAccident ?? onPurpose;
  const setting = settings.rules[RULE];
  if (!party || entry?.isPublic || setting === "off") return undefined;

  const { language } = settings;
  const words = MESSAGES[language];
  const { sentences } = PHRASES[language];
  const { subject, leadsTo } = door;
  const { holders, accidents } = party;
  const path = stepsOf(party.easiest);
  const [first, last] = [path[0], path.at(-1)];
  const isWide = entry?.trustsWholeAccount && leadsTo === "administrator";
  const severity: Severity = byAccident ? BY_ACCIDENT[leadsTo] : isWide ? "medium" : "low";
  const remedies = [...accidents.values()].map(({ kind, subject: cause }) => words.mend[kind](cause));
  return {
    id: findingId(accountOfName(subject) ?? "", RULE, bareName(subject)),
    rule: RULE,
    severity: setting ?? severity,
    message: sentences([
      words[byAccident ? "byAccident" : "onPurpose"](peopleFirst(holders)),
      words.leadsTo[leadsTo],
      words.easiest(
        first?.from ?? "",
        path.map(({ summary }) => summary),
      ),
    ]),
    subject,
    holders,
    locations: last?.locations ?? [],
    actions: distinctSorted(last?.requests.map(({ action }) => action) ?? []),
    path,
    fix: advice(byAccident ? sentences(remedies) : words.review, entry ? "document" : "bucket"),
    stake: stakeOfPath(leadsTo, path, holders.length),
    status: "new",
    firstSeen: time,
    waiver: null,
  };
}
