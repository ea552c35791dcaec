import type { Finding, Step } from "../../formats/finding.js";
import { translated } from "../../formats/language.js";
import { distinctSorted } from "../../formats/text-order.js";
import { en, spaced, zh } from "../../formats/words/phrases.js";
import { arnFields } from "../../policy/string-set.js";
import type { TaskFor } from "../task.js";
import { MESSAGES } from "./messages.js";
import { isConfinable } from "./other-actions.js";

const WORDS = translated({
  withdraw: {
    en: (actions: string[]): string => `stop allowing ${en.list(actions, actions.length)}`,
    zh: (actions) => `不再允许 ${zh.list(actions, actions.length)}`,
  },
  confine: {
    en: (actions: string[], targets: string[]): string =>
      `allow ${en.list(actions, actions.length)} only on named resources, leaving out ${targets.length > 0 ? `${en.list(targets, 2)} and any other` : "any"} with more rights`,
    zh: (actions, targets) =>
      `将 ${spaced(zh.list(actions, actions.length))}限定到具体资源，排除${targets.length > 0 ? ` ${spaced(zh.list(targets, 2))}及其他` : ""}权限更高的目标`,
  },
  review: {
    en: (accountIds: string[]): string =>
      `Check that its holders are meant to assume roles in account ${en.list(accountIds)}.`,
    zh: (accountIds) => `请确认其持有者确实需要扮演账号 ${zh.list(accountIds)} 中的角色。`,
  },
  and: { en: "; and ", zh: "；并" },
  anotherPath: {
    en: " (another path may then show, through its holders' other policies)",
    zh: "（之后可能出现经由持有者其他策略的新路径）",
  },
});

const hasTarget = ({ from, to }: Step): boolean => to.includes("/") && to !== from;

/** The ways to escalate that the policy allows besides the step that is shown. */
function otherActionsOf({ actions, path: [first] }: Finding): string[] {
  return actions.filter((action) => !first?.requests.some((request) => request.action === action));
}

export const task: TaskFor = (findings, language) => {
  const words = WORDS[language];
  // An Allow that spells out another account was written for that, so nobody is told to simply drop it.
  const leaves = (finding: Finding): boolean =>
    finding.path[0]?.technique === "assume-foreign-role" && otherActionsOf(finding).length === 0;
  if (findings.every(leaves)) {
    return {
      instruction: words.review(
        distinctSorted(findings.flatMap(({ path }) => arnFields(path[0]?.resource ?? "")?.account ?? [])),
      ),
    };
  }
  const [toWithdraw, toConfine] = [new Set<string>(), new Set<string>()];
  const steps = findings.flatMap(({ path }) => path[0] ?? []);
  for (const step of steps) (hasTarget(step) ? toConfine : toWithdraw).add(step.action);
  for (const action of new Set(findings.flatMap(otherActionsOf))) {
    if (!toWithdraw.has(action) && !toConfine.has(action)) (isConfinable(action) ? toConfine : toWithdraw).add(action);
  }

  const targets = steps.filter(hasTarget).map(({ to }) => to);
  const clauses = [
    ...(toWithdraw.size > 0 ? [words.withdraw([...toWithdraw])] : []),
    ...(toConfine.size > 0 ? [words.confine([...toConfine], targets)] : []),
  ];
  const mayGoOn = findings.some(({ fix }) => fix.summary.endsWith(MESSAGES[language].anotherPath));
  return { edit: clauses.join(words.and) + (mayGoOn ? words.anotherPath : "") };
};
