import type { Door } from "../../../shared/formats/summary.js";
import { SEVERITIES } from "../../../shared/formats/vocabulary.js";
import { whoGetsIn } from "../../account-names.js";
import { groupBy } from "../../group-by.js";
import { chip, severityLabel, shortList, titled } from "../sections/labels.js";
import { type Child, h, hWith } from "../tree.js";
import type { Company, JudgedDoor } from "./company.js";
import { anchor, findingLink, nameLink } from "./links.js";
import { foldedRows } from "./lists.js";
import { accountsPicture } from "./picture.js";

const MOST_DOORS = 1000;
const NAMES_SHOWN = 4;
const LEADS_TO: Door["leadsTo"][] = ["administrator", "data", "other"];

function rank({ finding }: Pick<JudgedDoor, "finding">): number {
  if (!finding) return SEVERITIES.length + 1;
  return finding.waiver ? SEVERITIES.length : SEVERITIES.indexOf(finding.severity);
}

function gravestFirst({ doors = [], findings = [] }: Company): JudgedDoor[] {
  const ordered = findings.toSorted((a, b) => rank({ finding: a }) - rank({ finding: b }));
  const bySubject = groupBy(ordered, ({ subject }) => subject);
  return doors
    .map((door) => ({ ...door, finding: bySubject.get(door.subject)?.[0] }))
    .sort((a, b) => rank(a) - rank(b) || LEADS_TO.indexOf(a.leadsTo) - LEADS_TO.indexOf(b.leadsTo));
}

function row({ subject, leadsTo, from, entrants, unread, finding }: JudgedDoor, company: Company): Child {
  const { text, labelOf } = company;
  const words = text.summary;
  const verdict =
    finding && (finding.waiver ? chip("waived", text.status.waived) : severityLabel(finding.severity, text));
  return h(
    "div.entry.headed",
    h("span.verdict", verdict ? findingLink(finding.id, verdict, company) : h("span.muted", words.noFinding)),
    h(
      "span.what",
      nameLink(subject, company),
      leadsTo !== "other" && chip("plain", text.leadsTo[leadsTo]),
      unread && chip("unread", text.status.unread),
      h("span.message", text.labelled(words.enteredFrom, shortList(from.map(labelOf), NAMES_SHOWN, text))),
      h("span.message.muted", whoGetsIn(entrants, text)),
    ),
  );
}

export function doorsSection(company: Company): Child {
  const { text, run } = company;
  if (!company.doors) return undefined;
  const doors = gravestFirst(company);
  const rows = doors.slice(0, MOST_DOORS).map((door) => row(door, company));
  return hWith(
    "div",
    { id: anchor({ view: "paths" }) },
    titled(
      text.summary.ways,
      doors.length,
      doors.length === 0 && h("p.note", run.complete ? text.summary.noWays : text.summary.noWaysInPart),
      accountsPicture(doors, company),
      foldedRows(rows, text, doors.length),
    ),
  );
}
