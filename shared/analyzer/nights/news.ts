// What calls for a message although no open finding is new or worse.
import type { Identity } from "../../account/account.js";
import { namesOf } from "../../account/holders.js";
import type { Finding } from "../../formats/finding.js";
import type { Language } from "../../formats/language.js";
import type { Change, NewsItem } from "../../formats/report.js";
import type { Audit } from "../../rules/audit.js";
import { ruleGuide } from "../../rules/rules.js";
import { mayBeWider } from "./changes.js";
import { MESSAGES } from "./messages.js";

export function newsOfAdministrators(changes: Change[], { account, language }: Audit): NewsItem[] {
  const added = changes.filter(({ kind, verdict }) => kind === "administrator" && verdict === "added");
  return added.map(({ subject }) => {
    const identity = account.identities.find(({ name }) => name === subject) as Identity;
    const ownNames = [subject, ...namesOf(identity.groups)];
    const isCause = (change: Change): boolean =>
      change.kind === "policy"
        ? mayBeWider(change) && identity.holdings.some(({ policy }) => policy.subject === change.subject)
        : change.verdict === "added" && ownNames.includes(change.principal ?? "");
    const causes = changes.filter(isCause).map((change) => change.subject);
    return { kind: "administrator", subject, summary: MESSAGES[language].administrator(subject, causes) };
  });
}

export function newsOfTrust(changes: Change[], { account, graph, language }: Audit): NewsItem[] {
  const widened = changes.filter((change) => change.kind === "trust" && mayBeWider(change));
  return widened.flatMap(({ subject, gained }) => {
    const role = account.identities.find(({ name }) => name === subject) as Identity;
    if (!graph.leadsToAdministrator(role)) return [];
    const summary = MESSAGES[language].trust(subject, graph.isAdministrator(role), gained !== undefined);
    return [{ kind: "trust", subject, summary }];
  });
}

export function newsOfWaivers(findings: Finding[], language: Language): NewsItem[] {
  const words = MESSAGES[language];
  return findings.flatMap(({ id, rule, subject, reopened, waiver, status }): NewsItem[] => {
    if (!reopened && !(waiver && status === "worse")) return [];
    const { title } = ruleGuide(rule, language);
    return reopened
      ? [{ kind: "reopened", subject, summary: words.reopened(title, subject), finding: id }]
      : [{ kind: "waived-worse", subject, summary: words.waivedWorse(title, subject), finding: id }];
  });
}
