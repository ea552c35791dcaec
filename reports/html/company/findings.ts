// The summary's own findings, written out.
import type { Finding } from "../../../shared/formats/finding.js";
import { peopleFirst } from "../../../shared/formats/names.js";
import { escalationChain, expiry, requestFacts, statusNote } from "../sections/evidence.js";
import { breakage, fixPlace } from "../sections/fix.js";
import { chip, severityLabel, titled } from "../sections/labels.js";
import { idleWaivers } from "../sections/waivers.js";
import { type Child, h, hWith, type Tree } from "../tree.js";
import type { Company } from "./company.js";
import { anchor, nameLink } from "./links.js";
import { foldedRows } from "./lists.js";

const MOST_HOLDERS = 20;
const MOST_FIXED = 200;

export function statusChips({ status, waiver, reassessed, reopened }: Finding, { text }: Company): Child {
  if (waiver) return chip("waived", text.status.waived);
  return [
    reassessed ? chip("plain", text.reassessed) : status !== "unchanged" && chip(status, text.status[status]),
    reopened && chip("fail", text.news.reopened),
  ];
}

function headline(finding: Finding, marks: Child, company: Company): Child {
  const { text } = company;
  const { severity, subject, message, waiver } = finding;
  const reason = waiver && `${text.labelled(text.field.waiver, waiver.reason)} · ${expiry(waiver, text)}`;
  return [
    severityLabel(severity, text),
    h(
      "span.what",
      nameLink(subject, company),
      marks,
      h("span.message", message),
      reason && h("span.message.muted", reason),
    ),
  ];
}

function block(title: string, ...content: Child[]): Tree {
  return h("div.block", h("h3", title), content);
}

function holderList({ holders }: Finding, company: Company): Child {
  const listed = peopleFirst(holders).slice(0, MOST_HOLDERS);
  return [
    h(
      "ul.pairs",
      listed.map((name) => h("li", nameLink(name, company))),
    ),
    holders.length > listed.length && h("p.note", company.text.record.omitted(holders.length - listed.length)),
  ];
}

function details(finding: Finding, company: Company): Tree {
  const { text, clock } = company;
  const { id, path, example, fix, holders, firstSeen } = finding;
  return hWith(
    "div.body",
    { id: anchor({ view: "findings", finding: id }) },
    statusNote(finding, text),
    h(
      "div.columns",
      path.length > 0 &&
        block(
          text.field.way,
          escalationChain(path, text, (name) => nameLink(name, company)),
        ),
      h(
        "div",
        block(
          text.field.fix,
          h("p.advice", fixPlace(fix, text), fix.summary),
          fix.statements.length > 0 && [
            h("p.note", text.field.statements),
            hWith("pre", { tabindex: 0 }, JSON.stringify(fix.statements, null, 2)),
          ],
          breakage(fix, text),
        ),
        holders.length > 0 && block(text.whoGetsIn, holderList(finding, company)),
        example && block(text.allowedRequest, requestFacts(example, text)),
      ),
    ),
    h(
      "p.pointers.muted",
      h("span", text.labelled(text.field.firstSeen, clock.day(firstSeen))),
      h("span", text.labelled(text.field.id, id)),
    ),
  );
}

export function findingRow(finding: Finding, company: Company, open = false): Tree {
  return hWith(
    "details.row",
    { "data-finding": finding.id, open },
    h("summary.headed", headline(finding, statusChips(finding, company), company)),
    details(finding, company),
  );
}

/** What the worklist does not show: `inWorklist` has the ids that it does. */
export function otherFindings(company: Company, inWorklist: Set<string>): Child {
  const { text, shown, findings = [], fixed = [], waivers } = company;
  const rest = findings.filter(({ id }) => !inWorklist.has(id));
  function section(title: string, all: Finding[], note?: string): Child {
    const rows = all.filter(({ id }) => shown.has(id)).map((finding) => findingRow(finding, company));
    return all.length > 0 && titled(title, all.length, note && h("p.note", note), foldedRows(rows, text, all.length));
  }
  const gone = fixed
    .slice(0, MOST_FIXED)
    .map((finding) =>
      h("div.entry.headed", headline({ ...finding, waiver: null }, chip("fixed", text.status.fixed), company)),
    );
  return [
    section(
      text.summary.otherPaths,
      rest.filter(({ waiver }) => !waiver),
    ),
    fixed.length > 0 && titled(text.summary.fixedPaths, fixed.length, foldedRows(gone, text, fixed.length)),
    section(
      text.summary.waivedPaths,
      rest.filter(({ waiver }) => waiver),
      text.waivers.waivedNote,
    ),
    waivers && idleWaivers({ waivers, text }, { list: (items, draw) => foldedRows(items.map(draw), text) }),
  ];
}
