import type { Step } from "../finding.js";
import { type Language, translated } from "../language.js";
import { spaced } from "./phrases.js";

/** The kinds of step on a path from one identity to another. */
export type TechniqueId =
  | "attach-policy"
  | "rewrite-policy"
  | "revive-policy-version"
  | "create-role"
  | "create-user"
  | "detach-guard"
  | "leave-group"
  | "create-access-key"
  | "set-password"
  | "take-over-user-sso"
  | "join-group"
  | "add-to-group"
  | "assume-directory-role"
  | "assume-role"
  | "rewrite-trust"
  | "take-over-provider"
  | "pass-role"
  | "use-running-role"
  | "assume-foreign-role";

/** A step with its evidence, before it is put into words. */
export type ProvedStep = Omit<Step, "summary" | "technique" | "conditions"> & {
  technique: TechniqueId;
  actions: string[];
  /** The user who is added to a group. */
  member?: string;
  /** Each is an Allow's condition to meet, or with `avoided`, all of a Deny's, which must not hold together. */
  conditions: { texts: string[]; avoided: boolean }[];
  /** What the step is used on: its name if that is known, and its kind. */
  target: string | undefined;
  targetKind: "user" | "group" | "role" | "policy";
};

/** Each takes what the step is used on. */
const STEPS = translated<Record<TechniqueId, (target: string, member?: string) => string>>({
  "add-to-group": {
    en: (target, member = "a user") => `add ${member} to ${target}`,
    zh: (target, member = "某个用户") => `将 ${spaced(member)}加入 ${target}`,
  },
  "assume-directory-role": {
    en: () => "assume the directory's role in a member account",
    zh: () => "扮演成员账号中的资源目录访问角色",
  },
  "attach-policy": {
    en: (target) => `attach any policy to ${target}`,
    zh: (target) => `为 ${spaced(target)}授予任意策略`,
  },
  "rewrite-policy": { en: (target) => `rewrite ${target}`, zh: (target) => `改写 ${target}` },
  "revive-policy-version": {
    en: (target) => `bring back an older version of ${target}`,
    zh: (target) => `恢复 ${spaced(target)}的历史版本`,
  },
  "create-role": { en: () => "create a role and attach any policy to it", zh: () => "创建角色并为其授予任意策略" },
  "create-user": {
    en: () => "create a user to act as and attach any policy to it",
    zh: () => "创建可供自己使用的用户并为其授予任意策略",
  },
  "detach-guard": { en: (target) => `detach a Deny from ${target}`, zh: (target) => `解除 ${spaced(target)}上的 Deny` },
  "leave-group": {
    en: (target) => `leave ${target} and its Denies`,
    zh: (target) => `退出 ${spaced(target)}以摆脱其 Deny`,
  },
  "create-access-key": {
    en: (target) => `create an AccessKey for ${target}`,
    zh: (target) => `为 ${spaced(target)}创建 AccessKey`,
  },
  "set-password": {
    en: (target) => `set the console password of ${target}`,
    zh: (target) => `设置 ${spaced(target)}的控制台密码`,
  },
  "take-over-user-sso": {
    en: (target) => `change single sign-on to log on as ${target}`,
    zh: (target) => `修改 SSO 配置，以 ${spaced(target)}的身份登录`,
  },
  "join-group": { en: (target) => `join ${target}`, zh: (target) => `加入 ${target}` },
  "assume-role": { en: (target) => `assume ${target}`, zh: (target) => `扮演 ${target}` },
  "rewrite-trust": {
    en: (target) => `rewrite the trust policy of ${target}`,
    zh: (target) => `改写 ${spaced(target)}的信任策略`,
  },
  "take-over-provider": {
    en: (target) => `take over the identity provider of ${target}`,
    zh: (target) => `接管 ${spaced(target)}信任的身份提供商`,
  },
  "pass-role": { en: (target) => `run code as ${target}`, zh: (target) => `以 ${spaced(target)}的身份运行代码` },
  "use-running-role": {
    en: () => "run code where a role is already attached",
    zh: () => "在已绑定角色的函数或实例上运行代码",
  },
  "assume-foreign-role": { en: (target) => `assume ${target}`, zh: (target) => `扮演 ${target}` },
});

const STEP_PHRASES = translated({
  condition: {
    en: (texts: string[], avoided: boolean): string => `${avoided ? "unless" : "if"} ${texts.join(" and ")}`,
    zh: (texts, avoided) => `${avoided ? "须不满足" : "须满足"} ${texts.join(" 且 ")}`,
  },
  withActions: {
    en: (step: string, actions: string[]): string => `${step} (${actions.join(" + ")})`,
    zh: (step, actions) => `${step.replace(/(?<=\p{Script=Han}) (?=\p{Script=Han})/gu, "")}（${actions.join(" + ")}）`,
  },
  some: {
    en: { user: "a user", group: "a group", role: "a role", policy: "a policy" },
    zh: { user: "某个用户", group: "某个用户组", role: "某个角色", policy: "某条策略" },
  },
});

export function stepInWords(step: ProvedStep, language: Language): Step {
  const {
    from,
    to,
    technique,
    actions,
    target,
    targetKind,
    member,
    conditions,
    action,
    resource,
    requests,
    locations,
  } = step;
  const { withActions, some, condition } = STEP_PHRASES[language];
  const summary = withActions(STEPS[language][technique](target ?? some[targetKind], member), actions);
  const inWords: Step = { from, to, technique, summary, action, resource, requests, locations };
  if (conditions.length > 0) inWords.conditions = conditions.map(({ texts, avoided }) => condition(texts, avoided));
  return inWords;
}
