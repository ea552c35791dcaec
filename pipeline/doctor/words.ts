import { translated } from "../../shared/formats/language.js";

export const WORDS = translated({
  works: { en: "The call works.", zh: "调用成功。" },
  refused: {
    en: (detail: string, action: string, identity: string): string => `${detail}. Grant ${action} to ${identity}.`,
    zh: (detail, action, identity) => `${detail}。请为 ${identity} 授予 ${action}。`,
  },
  waitsOnRefused: {
    en: (action: string): string => `It cannot be tried while ${action} is refused, so it counts as missing.`,
    zh: (action) => `${action} 被拒绝，无法尝试此调用，因此视为缺少权限。`,
  },
  waitsOnFailed: {
    en: (detail: string): string => `It cannot be tried, because an earlier call failed (${detail}).`,
    zh: (detail) => `此前的调用失败，无法尝试（${detail}）。`,
  },
  nothingToTry: { en: "There is nothing to try it on.", zh: "没有可供尝试的对象。" },
  noOss: {
    en: "OSS is not activated in this account, so it has no buckets. Arrears or a ban give the same reply.",
    zh: "该账号未开通 OSS，因此没有 Bucket。欠费或被封禁时也会得到同样的响应。",
  },
  onlyManagement: {
    en: "Only the management account or a delegated administrator may make this call. In any other member, set read.controlPolicies to false.",
    zh: "只有管理账号或委派管理员账号可以发起此调用。在其他成员账号中，请把 read.controlPolicies 设为 false。",
  },
  noSso: { en: "This account cannot see a CloudSSO directory.", zh: "该账号看不到云 SSO 目录。" },
  onlySsoDelegate: {
    en: "Only the management account and CloudSSO's delegated administrator can read CloudSSO. To do without it, set read.cloudSso to false.",
    zh: "只有管理账号和云 SSO 的委派管理员账号可以读取云 SSO。如果不需要，请把 read.cloudSso 设为 false。",
  },
  off: {
    en: (source: string, why: string | undefined): string => `It is not read: ${why ?? `read.${source} is off`}.`,
    zh: (source, why) => `不读取：${why ?? `read.${source} 已关闭`}。`,
  },
  settings: {
    en: (place: string | undefined): string => `The settings${place ? ` in ${place}` : ""} are valid.`,
    zh: (place) => `${place ? `${place} 中的` : ""}配置有效。`,
  },
  withDefaults: {
    en: (error: string): string => `${error}\nThe other checks use the default settings.`,
    zh: (error) => `${error}\n其余检查使用默认配置。`,
  },
  mayBeMissing: {
    en: "OSS may give the same reply when the file has not been uploaded.",
    zh: "文件尚未上传时，OSS 也可能返回同样的响应。",
  },
  mayAskFor: {
    en: "The settings could not be read. They may ask for several accounts or for usage data, so those actions count as missing.",
    zh: "未能读取配置。配置中可能启用了多账号或使用记录，因此相关操作视为缺少权限。",
  },
  caller: {
    en: (identity: string, origin: string): string => `The calls are made as ${identity}, with ${origin}.`,
    zh: (identity, origin) => `以 ${identity} 的身份调用，凭证来自${origin}。`,
  },
  unusable: {
    en: (error: string, origin: string): string => `${error}. It was tried with ${origin}.`,
    zh: (error, origin) => `${error}。所用凭证来自${origin}。`,
  },
  origin: {
    en: {
      function: "the function's role",
      env: "the key in the environment variable ALIBABA_CLOUD_ACCESS_KEY_ID",
      cli_profile: "the profile in ~/.aliyun/config.json",
      profile: "the profile in ~/.alibabacloud/credentials",
      oidc_role_arn: "the OIDC role in ALIBABA_CLOUD_ROLE_ARN",
      ecs_ram_role: "the role of this ECS instance",
      other: "the standard credential chain",
    },
    zh: {
      function: "函数的角色",
      env: "环境变量 ALIBABA_CLOUD_ACCESS_KEY_ID",
      cli_profile: " ~/.aliyun/config.json",
      profile: " ~/.alibabacloud/credentials",
      oidc_role_arn: " ALIBABA_CLOUD_ROLE_ARN 指定的 OIDC 角色",
      ecs_ram_role: "本 ECS 实例的角色",
      other: "标准凭证链",
    },
  },
  withoutCredentials: { en: "No call can be tried without credentials.", zh: "没有可用的凭证，无法尝试任何调用。" },
  callerIn: { en: (id: string): string => `the auditor in account ${id}`, zh: (id) => `账号 ${id} 中的审计身份` },
  auditor: { en: "the auditor", zh: "审计身份" },
  stored: {
    en: (place: string): string => `Reports can be written to ${place} and read back.`,
    zh: (place) => `可以向 ${place} 写入报告并读回。`,
  },
  assumed: { en: (arn: string): string => `${arn} can be assumed.`, zh: (arn) => `可以扮演 ${arn}。` },
  readsItself: {
    en: "The auditing account is read with the caller's own rights, and needs no role.",
    zh: "审计账号使用调用方自身的权限读取，不需要角色。",
  },
  mustTrust: {
    en: "The role must also trust the caller.",
    zh: "该角色还必须信任调用方。",
  },
  makeRole: {
    en: (error: string): string => `${error}. Make the role with deploy/reader.ros.yaml, or correct accountRole.`,
    zh: (error) => `${error}。请用 deploy/reader.ros.yaml 创建该角色，或更正 accountRole。`,
  },
  workerAnswers: {
    en: (name: string): string => `The function ${name} answers, and can read its settings.`,
    zh: (name) => `函数 ${name} 有响应，并能读取其配置。`,
  },
  noRobot: {
    en: "No robot is set, so no run sends a message, not even one that fails.",
    zh: "未设置机器人，因此任何运行都不会发送消息，失败的运行也不例外。",
  },
  notSent: {
    en: 'Its URL is well formed. To send it a test message, add --notify, or "notify": true to the event.',
    zh: 'URL 格式正确。要发送测试消息，请加上 --notify，或在事件中加上 "notify": true。',
  },
  sent: { en: "It took a test message.", zh: "测试消息已送达。" },
});

export type Words = (typeof WORDS)["en"];
