import type { Step } from "../finding.js";
import { type Language, translated } from "../language.js";
import { en, spaced, zh } from "./phrases.js";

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
  | "assume-foreign-role"
  | "create-policy"
  | "take-over-cloudsso"
  | "run-stack-group"
  | "add-fingerprint"
  | "rewrite-bucket-policy"
  | "delete-bucket-policy"
  | "open-bucket-acl"
  | "use-bucket";

/** A step with its evidence, before it is put into words. */
export type ProvedStep = Omit<Step, "summary" | "technique" | "conditions"> & {
  technique: TechniqueId;
  actions: string[];
  /** The user who is added to a group or taken out of it, if that is not the caller. */
  member?: string;
  /** The policy that is attached or detached, if that is known. */
  policy?: string;
  /** For a step whose end cannot be seen, the roles of note that it may reach. */
  mayReach?: string[];
  /** Each is an Allow's condition to meet, or with `avoided`, all of a Deny's, which must not hold together. */
  conditions: { texts: string[]; avoided: boolean }[];
  /** What the step is used on: its name if that is known, and its kind. */
  target: string | undefined;
  targetKind: "user" | "group" | "role" | "policy" | "bucket";
};

type Details = Pick<ProvedStep, "member" | "policy" | "mayReach">;

const CREATE = {
  en: (target: string, { policy }: Details): string => `create ${target}${policy ? ` and attach ${policy} to it` : ""}`,
  zh: (target: string, { policy }: Details): string => `创建 ${target}${policy ? ` 并为其授予 ${policy}` : ""}`,
};

/** Each takes what the step is used on. */
const STEPS = translated<Record<TechniqueId, (target: string, more: Details) => string>>({
  "add-to-group": {
    en: (target, { member = "a user" }) => `add ${member} to ${target}`,
    zh: (target, { member = "某个用户" }) => `将 ${spaced(member)}加入 ${target}`,
  },
  "assume-directory-role": {
    en: () => "assume the directory's role in a member account",
    zh: () => "扮演成员账号中的资源目录访问角色",
  },
  "attach-policy": {
    en: (target, { policy = "any policy" }) => `attach ${policy} to ${target}`,
    zh: (target, { policy = "任意策略" }) => `为 ${spaced(target)}授予 ${policy}`,
  },
  "rewrite-policy": { en: (target) => `rewrite ${target}`, zh: (target) => `改写 ${target}` },
  "revive-policy-version": {
    en: (target) => `bring back an older version of ${target}`,
    zh: (target) => `恢复 ${spaced(target)}的历史版本`,
  },
  "create-role": CREATE,
  "create-user": CREATE,
  "create-policy": CREATE,
  "detach-guard": {
    en: (target, { policy = "a Deny" }) => `detach ${policy} from ${target}`,
    zh: (target, { policy = "Deny" }) => `解除 ${spaced(target)}上的 ${policy}`,
  },
  "leave-group": {
    en: (target, { member }) =>
      member ? `take ${member} out of ${target} and its Denies` : `leave ${target} and its Denies`,
    zh: (target, { member }) => `${member ? `将 ${spaced(member)}移出` : "退出"} ${spaced(target)}以摆脱其 Deny`,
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
    en: (_, { mayReach }) =>
      `run code where ${mayReach ? `${en.list(mayReach, 2)} may already be` : "a role is already"} attached`,
    zh: (_, { mayReach }) =>
      `在${mayReach ? `可能已绑定 ${spaced(zh.list(mayReach, 2))}` : "已绑定角色"}的函数或实例上运行代码`,
  },
  "run-stack-group": {
    en: (_, { mayReach }) =>
      `run a template in other accounts${mayReach ? `, perhaps as ${en.list(mayReach, 2)}` : ""}`,
    zh: (_, { mayReach }) => `${mayReach ? `可能以 ${spaced(zh.list(mayReach, 2))}的身份` : ""}在其他账号中运行模板`,
  },
  "add-fingerprint": {
    en: (target) =>
      `add a certificate to the identity provider of ${target}, which lets in whoever can intercept calls to its issuer`,
    zh: (target) => `为 ${spaced(target)}信任的身份提供商添加证书指纹，能截获颁发者流量的人即可扮演该角色`,
  },
  "take-over-cloudsso": {
    en: () => "give oneself an administrator's access in CloudSSO, for any account of the directory",
    zh: () => "在云 SSO 中为自己授予资源目录内任意账号的管理员权限",
  },
  "rewrite-bucket-policy": {
    en: (target) => `rewrite the policy of ${target}`,
    zh: (target) => `改写 ${spaced(target)}的授权策略`,
  },
  "delete-bucket-policy": {
    en: (target) => `delete the policy of ${target} and its Denies`,
    zh: (target) => `删除 ${spaced(target)}的授权策略以摆脱其 Deny`,
  },
  "open-bucket-acl": { en: (target) => `make ${target} public`, zh: (target) => `将 ${spaced(target)}设为公共读写` },
  "use-bucket": { en: (target) => `use ${target}`, zh: (target) => `访问 ${target}` },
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
  signIn: {
    en: (role: string, group: string | undefined): string =>
      `sign in as ${role} (CloudSSO${group ? `, ${group}` : ""})`,
    zh: (role, group) => `以 ${role} 的身份登录（云 SSO${group ? `，${group}` : ""}）`,
  },
  withToken: {
    en: (role: string, subject: string): string => `assume ${role} with a token for the OIDC subject ${subject}`,
    zh: (role, subject) => `使用 OIDC 主体为 ${subject} 的令牌扮演 ${role}`,
  },
  some: {
    en: { user: "a user", group: "a group", role: "a role", policy: "a policy", bucket: "a bucket" },
    zh: { user: "某个用户", group: "某个用户组", role: "某个角色", policy: "某条策略", bucket: "某个 Bucket" },
  },
});

export function stepInWords(step: ProvedStep, language: Language): Step {
  const { from, to, technique, actions, target, targetKind, conditions, action, resource, requests, locations } = step;
  const { withActions, some, condition } = STEP_PHRASES[language];
  const summary = withActions(STEPS[language][technique](target ?? some[targetKind], step), actions);
  const inWords: Step = { from, to, technique, summary, action, resource, requests, locations };
  if (conditions.length > 0) inWords.conditions = conditions.map(({ texts, avoided }) => condition(texts, avoided));
  return inWords;
}

/** A step that needs no permission of RAM's, and so has no request to show. */
function entering(from: string, to: string, technique: string, summary: string, action: string): Step {
  return { from, to, technique, summary, action, resource: to, requests: [], locations: [] };
}

export function signInStep(person: string, role: string, group: string | undefined, language: Language): Step {
  return entering(person, role, "sign-in", STEP_PHRASES[language].signIn(role, group), "sts:AssumeRoleWithSAML");
}

export function tokenStep(provider: string, role: string, subject: string, language: Language): Step {
  const summary = STEP_PHRASES[language].withToken(role, subject);
  return entering(provider, role, "assume-role-with-oidc", summary, "sts:AssumeRoleWithOIDC");
}
