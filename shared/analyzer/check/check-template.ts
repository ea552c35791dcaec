import type { AccountPolicy } from "../../account/account.js";
import type { ParsedTexts } from "../../account/document-reader.js";
import type { ReportDocument } from "../../formats/documents.js";
import type { Finding } from "../../formats/finding.js";
import type { Gap, ReportIdentity } from "../../formats/report.js";
import type { Settings } from "../../formats/settings.js";
import { distinctSorted } from "../../formats/text-order.js";
import { compareSeverity } from "../../formats/vocabulary.js";
import { gapsInWords } from "../../formats/words/gaps.js";
import { createAudit } from "../../rules/audit.js";
import { reportIdentity } from "../inventory.js";
import { runRules } from "../run-rules.js";
import { homesIn } from "./buckets.js";
import { accountIdOf, readCase, subjectOf } from "./case-account.js";
import { byResource, casesOf } from "./cases.js";
import { Placer } from "./place-findings.js";
import { gapAt, type Template, withExpressions } from "./template.js";

/** The parts of a report that templates give. */
export interface Checked {
  findings: Finding[];
  policies: AccountPolicy[];
  identities: ReportIdentity[];
  documents: ReportDocument[];
  gaps: Gap[];
}

/** Cases beyond these are a gap. Only conditions that pick among many documents give so many. */
const MAX_CASES = 128;
/** Of the branches of a document, the first of these that any is in is the document's state. */
const STATES = ["unread", "read", "input"] as const;

/** Audits each template as an account of its own. What several cases or templates find is told once, at its gravest. */
export function checkTemplates(templates: Template[], settings: Settings, time: string): Checked {
  const parts = templates.flatMap((template) => [documentsOf(template), ...auditCases(template, settings, time)]);
  const all = <Key extends keyof Checked>(key: Key): Checked[Key][number][] =>
    parts.flatMap((part): Checked[Key][number][] => part[key] ?? []);
  const rank = ({ state }: ReportDocument): number => STATES.indexOf(state);
  return {
    findings: merged(all("findings"), ({ id }) => id, graver),
    policies: merged(
      all("policies"),
      ({ subject }) => subject,
      (a, b) => ({
        ...(a.text === null ? b : a),
        holders: [...a.holders, ...b.holders],
        attachments: merged([...a.attachments, ...b.attachments], JSON.stringify),
      }),
    ),
    identities: merged(
      all("identities"),
      ({ name }) => name,
      (a, b) => (b.administrator ? b : a),
    ),
    documents: merged(
      all("documents"),
      ({ file, address }) => `${file}#${address}`,
      (a, b) => (rank(b) < rank(a) ? b : a),
    ),
    gaps: merged(all("gaps"), ({ message }) => message),
  };
}

function merged<Item>(
  items: Item[],
  keyOf: (item: Item) => string,
  merge = (first: Item, _: Item): Item => first,
): Item[] {
  const byKey = new Map<string, Item>();
  for (const item of items) {
    const earlier = byKey.get(keyOf(item));
    byKey.set(keyOf(item), earlier === undefined ? item : merge(earlier, item));
  }
  return [...byKey.values()];
}

/** The graver of two, with the holders of both, so that a waiver for some of them does not cover the rest. */
function graver(a: Finding, b: Finding): Finding {
  const order = compareSeverity(a.severity, b.severity) || Number(Boolean(a.defaults)) - Number(Boolean(b.defaults));
  const [first, second] = order <= 0 ? [a, b] : [b, a];
  const locations = merged(
    [...first.locations, ...second.locations],
    ({ file, line, column }) => `${file}:${line}:${column}`,
  );
  return { ...first, holders: distinctSorted([...a.holders, ...b.holders]), locations };
}

function documentsOf(template: Template): Partial<Checked> {
  const { declarations, faults, unknowns } = template;
  const acls = declarations.flatMap((each) =>
    each.unknownAcl ? { ...each, ...each.unknownAcl, partOf: each.partOf ?? { address: each.address } } : [],
  );
  const documents: ReportDocument[] = [];
  const homeOf = homesIn(template);
  const gaps = faults.map((fault) => gapAt(fault));
  for (const branches of byResource([...declarations, ...acls])) {
    const [shown] = STATES.flatMap((state) => branches.filter(({ document }) => document?.state === state));
    if (!shown?.document) continue;
    const { at, address, document } = shown;
    documents.push({ file: at.file, line: at.line, address, kind: document.kind, state: document.state });
    if (!document.fault) continue;
    const home = homeOf(shown);
    const gap = gapAt(
      { at: document.fault.at, reason: `${address} is not fully read: ${document.fault.reason}` },
      subjectOf(home),
    );
    // A gap's line is in its subject's file.
    gaps.push(document.fault.at.file === home.at.file ? gap : { ...gap, line: home.at.line, column: home.at.column });
  }
  return { documents, gaps: gaps.map((gap) => ({ ...gap, message: withExpressions(gap.message, unknowns) })) };
}

function auditCases(template: Template, settings: Settings, time: string): Partial<Checked>[] {
  const cases = casesOf(template);
  const accountId = accountIdOf(template);
  const parsed: ParsedTexts = new Map();
  const audited = cases.slice(0, MAX_CASES).map((each): Partial<Checked> => {
    const linked = readCase(template, each, accountId, time, parsed);
    const audit = createAudit(linked.account, settings, time);
    const placer = new Placer(template, linked, settings.language);
    const findings = runRules(audit, time).map((finding) => placer.finding(finding));
    const identities = linked.account.identities.map((identity) => {
      const { name, groups, ...rest } = reportIdentity(identity, audit);
      return placer.spelled({ name: placer.subject(name), ...rest, groups: groups?.map(placer.subject) });
    });
    const gaps = audit.permissions.gaps.map((gap) => ({ ...gap, subject: gap.subject && placer.subject(gap.subject) }));
    return { findings, identities, policies: policiesOf(placer), gaps: gapsInWords(gaps, settings.language) };
  });
  if (cases.length <= MAX_CASES) return audited;
  const detail = `its undecided conditions give more than the limit of ${MAX_CASES} cases`;
  const gap = { kind: "undecided", cause: "budget", subject: `policy/${template.path}`, detail } as const;
  return [...audited, { gaps: gapsInWords([gap], settings.language) }];
}

/** Every policy that is declared or attached, with or without a text. */
function policiesOf(placer: Placer): AccountPolicy[] {
  const { account, entities } = placer.linked;
  const judged = new Map(account.policies.map((policy) => [policy.name, policy]));
  return [...entities.values()]
    .filter(({ kind }) => kind === "policy")
    .map(({ name, subject, type, text = null }) => {
      const { holders = [], attachments = [] } = judged.get(name) ?? {};
      return {
        ...placer.spelled({ name, subject, type, description: "", text }),
        holders: holders.map((holder) => ({ ...holder, name: placer.subject(holder.name) })),
        attachments: placer.spelled(
          attachments.map((each) => ({ ...each, principal: placer.subject(each.principal) })),
        ),
      };
    });
}
