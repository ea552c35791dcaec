import type { Finding, Step } from "../../../shared/formats/finding.js";
import type { Audit } from "../audit.js";
import type { PageFinding } from "../page-data.js";
import { isIdentity } from "../subjects.js";
import { type Child, h, type Tree } from "../tree.js";
import type { PageText } from "../words/page-text.js";
import { chip, facts, severityLabel, subjectLink } from "./labels.js";

type Request = NonNullable<Finding["example"]>;

export function requestFacts({ action, resource, context }: Request, text: PageText, holder?: string): Tree {
  const keys = Object.entries(context).map(([key, value]) => {
    const values = [value].flat().map((each) => each || '""');
    return h("div", h("code", `${key} = ${values.join(", ")}`));
  });
  return facts(
    [text.field.holder, holder && subjectLink(holder)],
    [text.field.action, h("code", action)],
    [text.field.resource, h("code", resource)],
    [text.field.context, keys.length > 0 && keys],
  );
}

/** Who becomes whom, with the requests that each step takes and the statements that allow them. */
export function escalationChain(path: Step[], text: PageText, linkTo: (name: string) => Child = subjectLink): Tree {
  const node = (name: string): Tree => {
    if (name === "administrator") return h("div.node.goal", text.finding.administrator);
    return name === "unseen" ? h("div.node.unseen", text.finding.unseen) : h("div.node", linkTo(name));
  };
  const steps = path.map((step, index) => {
    const requests = step.requests.length > 0 || step.technique === "sign-in" ? step.requests : [step];
    const places = new Map(step.locations.map((at) => [`${at.subject}:${at.line}`, at]));
    return h(
      "li",
      index === 0 && node(step.from),
      h(
        "div.step",
        h("p", step.summary),
        requests.map(({ action, resource }) => h("p", h("code", h("strong", action), ` ${resource}`))),
        step.conditions?.map((condition) => h("p", chip("unknown", text.field.conditions), " ", condition)),
        [...places.values()].map(({ subject, line }) => h("p.muted", linkTo(subject), ` ${text.finding.line(line)}`)),
      ),
      node(step.to),
    );
  });
  return h("ol.chain", steps);
}

export function findingHeadline(finding: PageFinding, { text, holders, run }: Audit): Child {
  const { severity, subject, message, status, waiver, reopened, reassessed } = finding;
  const held = isIdentity(subject) ? 0 : holders.count(finding.holders);
  // In a first run everything is new, and saying so on every line tells nothing.
  const marked = status !== "unchanged" && !reassessed && run.previous.state === "compared";
  return [
    severityLabel(severity, text),
    h(
      "span.what",
      h("span.name", subject),
      waiver ? chip("waived", text.status.waived) : marked && chip(status, text.status[status]),
      reopened && chip("fail", text.news.reopened),
      reassessed && chip("plain", text.reassessed),
      h("span.message", message),
      waiver && h("span.message.muted", `${text.labelled(text.field.waiver, waiver.reason)} · ${expiry(waiver, text)}`),
    ),
    h("span.aside", held > 0 && text.holders(held)),
  ];
}

export function expiry({ expires }: { expires?: string }, text: PageText): string {
  return expires ? text.waivers.lastDay(expires) : text.waivers.noExpiry;
}

export function statusNote(
  { status, worsened = [], reopened, reassessed }: Omit<Finding, "holders">,
  text: PageText,
): Child {
  if (status === "unread") return h("p.notice", text.finding.unread);
  const reasons = text.list(worsened.map((reason) => text.finding.worsened[reason]));
  return [
    reopened && h("p.notice", text.finding.reopened),
    reassessed && h("p.note", text.finding.reassessed),
    reasons && !reassessed && h("p.notice", text.labelled(text.finding.worseBecause, reasons)),
  ];
}
