import { translated } from "../../../shared/formats/language.js";
import type { Simulation } from "../../../shared/questions/simulate.js";
import { painter } from "../paint.js";
import { gapLines } from "../summary.js";
import { TERMINAL_WORDS } from "../words.js";
import { ageLines, type DatedStyle } from "./age.js";
import { VIA_WORDS } from "./via.js";

const WORDS = translated({
  decisions: {
    en: {
      allow: "an Allow applies and no Deny does",
      "explicit-deny": "a Deny applies",
      "implicit-deny": "no Allow applies",
      depends: "the request leaves it open",
    },
    zh: {
      allow: "有 Allow 生效，且没有 Deny 生效",
      "explicit-deny": "有 Deny 生效",
      "implicit-deny": "没有 Allow 生效",
      depends: "仅凭该请求无法判定",
    },
  },
  statement: {
    en: (effect: string, index: number): string => `${effect}, statement ${index}`,
    zh: (effect, index) => `${effect}，语句 ${index}`,
  },
  nearMiss: { en: "near miss", zh: "接近匹配" },
  misses: {
    en: {
      Action: "the action does not match",
      Resource: "the resource does not match",
      Condition: "this condition fails:",
      ResourceGroup: "the resource is in another group",
    },
    zh: {
      Action: "操作不匹配",
      Resource: "资源不匹配",
      Condition: "条件不满足：",
      ResourceGroup: "资源属于其他资源组",
    },
  },
  supply: { en: "supply with --context", zh: "请用 --context 提供" },
  notUnderstood: { en: "not understood", zh: "无法识别" },
  refusedBy: {
    en: {
      "control-policy": (names: string): string =>
        `the caller is allowed it, but no control policy of one level does: ${names}`,
      "session-policy": (_: string): string => "the caller is allowed it, but the session policy does not allow it",
      trust: (role: string): string => `the caller is allowed it, but ${role} does not trust the caller`,
      owner: (bucket: string): string =>
        `the caller is allowed it, but it is another account's${bucket && `, and ${bucket} does not let the caller in`}`,
    },
    zh: {
      "control-policy": (names) => `调用者本身有权限，但某一层级的管控策略都未允许：${names}`,
      "session-policy": () => "调用者本身有权限，但会话策略未允许",
      trust: (role) => `调用者本身有权限，但 ${role} 不信任该调用者`,
      owner: (bucket) => `调用者本身有权限，但该资源属于其他账号${bucket && `，且 ${bucket} 未向该调用者授权`}`,
    },
  },
  warning: { en: "warning", zh: "警告" },
});

export function renderSimulation(simulation: Simulation, style: DatedStyle): string {
  const paint = painter(style);
  const words = WORDS[style.language];
  const { inResourceGroup } = VIA_WORDS[style.language];
  const { decision, statements, nearMisses, missingKeys, notUnderstood, refusedBy, warnings, gaps } = simulation;
  const cite = ({
    policy,
    line,
    column,
    effect,
    statement,
    resourceGroup,
  }: Simulation["statements"][number]): string => {
    if (line === 0) return `${policy} ACL`;
    const scope = resourceGroup ? `, ${inResourceGroup(resourceGroup)}` : "";
    return `${policy}:${line}:${column}  ${words.statement(effect, statement)}${scope}`;
  };
  const details = [
    ...statements.map(cite),
    ...nearMisses.map(
      (miss) =>
        `${words.nearMiss}: ${cite(miss)}: ${[words.misses[miss.element], miss.condition].filter(Boolean).join(" ")}`,
    ),
    ...(missingKeys.length > 0 ? [`${words.supply}: ${missingKeys.join(", ")}`] : []),
    ...notUnderstood.map((text) => `${words.notUnderstood}: ${text}`),
  ];
  const tone = decision === "allow" ? "good" : decision === "depends" ? "medium" : "high";
  const reason = refusedBy ? words.refusedBy[refusedBy.kind](refusedBy.subjects.join(", ")) : words.decisions[decision];
  return [
    `${paint(tone, decision)}: ${paint("plain", reason)}`,
    ...details.map((line) => `  ${paint("plain", line)}`),
    ...warnings.map((warning) => `${paint("medium", words.warning)}: ${paint("plain", warning)}`),
    ...ageLines(simulation.snapshots, style).map((line) => paint("dim", line)),
    ...gapLines(gaps, paint, TERMINAL_WORDS[style.language]),
  ].join("\n");
}
