import type { Check, Checkup } from "../../shared/formats/checkup.js";
import { translated } from "../../shared/formats/language.js";
import { type AnswerStyle, painter, type Tone } from "./paint.js";

const WORDS = translated({
  state: {
    en: { ok: "ok     ", failed: "FAILED ", skipped: "skipped" },
    zh: { ok: "正常", failed: "失败", skipped: "跳过" },
  },
  totals: {
    en: (ok: number, failed: number, skipped: number): string =>
      `${ok} ok, ${failed} failed, ${skipped} skipped.${failed === 0 ? " Nothing is missing for a scan." : ""}`,
    zh: (ok, failed, skipped) =>
      `正常 ${ok} 项，失败 ${failed} 项，跳过 ${skipped} 项。${failed === 0 ? "可以开始审计。" : ""}`,
  },
  policy: {
    en: "This policy holds every action that is missing. A control policy or a bucket's policy can refuse a call too.",
    zh: "下面的策略包含缺少的全部操作。管控策略或 Bucket 授权策略也可能拒绝调用。",
  },
  lacking: { en: "Missing for", zh: "缺少权限的身份" },
});

const TONES: Record<Check["state"], Tone> = { ok: "good", failed: "high", skipped: "dim" };

/** Failures come last, next to the policy that mends them. Of a member account's other checks, only its role is shown. */
export function renderCheckup({ checks, policy }: Checkup, style: AnswerStyle): string {
  const paint = painter(style);
  const words = WORDS[style.language];
  const inState = (wanted: Check["state"]): Check[] => checks.filter(({ state }) => state === wanted);
  const [ok, failed, skipped] = [inState("ok"), inState("failed"), inState("skipped")];
  const isShown = ({ name, accountId }: Check): boolean => !accountId || name.endsWith("sts:AssumeRole");
  const line = ({ name, state, message }: Check): string => {
    const sentences = message.split("\n").map((each) => paint("plain", each));
    return `${paint(TONES[state], words.state[state])}  ${paint("strong", name)}  ${sentences.join("\n    ")}`;
  };
  const identities = new Set(failed.flatMap(({ missing }) => missing?.identity ?? []));
  return [
    ...[...ok, ...skipped].filter(isShown).map(line),
    ...failed.map(line),
    "",
    words.totals(ok.length, failed.length, skipped.length),
    ...(policy
      ? [
          "",
          words.policy,
          `${words.lacking}: ${paint("plain", [...identities].join(", "))}`,
          ...JSON.stringify(policy, null, 2)
            .split("\n")
            .map((text) => paint("plain", text)),
        ]
      : []),
  ].join("\n");
}
