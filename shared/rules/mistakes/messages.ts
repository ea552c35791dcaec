import { translated } from "../../formats/language.js";
import type { Effect } from "../../policy/policy.js";

export const MESSAGES = translated({
  withoutEffect: {
    en: (effect: Effect, text: string, reason: string): string =>
      `The ${effect} of ${text} ${effect === "Deny" ? "stops" : "grants"} nothing: ${reason}.`,
    zh: (effect, text, reason) => `对 ${text} 的 ${effect} 不起作用：${reason}。`,
  },
  action: {
    en: {
      "api-name": (meant: string): string => `that is an API name, and RAM checks ${meant}`,
      "s3-name": (meant: string): string => `that is Amazon S3's name for ${meant}`,
      "product-name": (meant: string): string => `the prefix is the product's name, and RAM checks ${meant}`,
      spelling: (meant: string): string => `it seems to be a misspelling of ${meant}`,
      wording: (meant: string): string => `no action of that name is known, and it seems to stand for ${meant}`,
    },
    zh: {
      "api-name": (meant) => `这是 API 名称，RAM 实际校验的是 ${meant}`,
      "s3-name": (meant) => `这是 Amazon S3 的写法，对应的操作是 ${meant}`,
      "product-name": (meant) => `前缀写成了产品名称，RAM 实际校验的是 ${meant}`,
      spelling: (meant) => `疑似 ${meant} 的拼写错误`,
      wording: (meant) => `没有该名称的已知操作，疑似应为 ${meant}`,
    },
  },
  resource: {
    en: {
      "missing-field": "a field of acs:service:region:account:resource is left out",
      "host-as-region": "a host name stands where the region belongs",
      placeholder: "the placeholder for the account's id was never filled in",
      "other-account": "that resource is this account's, and the ARN has another account's id",
    },
    zh: {
      "missing-field": "ARN 缺少字段，完整格式为 acs:service:region:account:resource",
      "host-as-region": "地域字段填成了域名",
      placeholder: "账号 ID 的占位符没有替换",
      "other-account": "该资源属于本账号，ARN 中却是其他账号的 ID",
    },
  },
  neverAsked: {
    en: "that action is never asked on any of the statement's resources",
    zh: "该操作不会作用于此语句列出的任何资源",
  },
  useShape: {
    en: (effect: Effect, action: string, arn: string): string =>
      effect === "Deny"
        ? `Deny ${action} on a resource of the form ${arn}.`
        : `Remove ${action}, or if it is needed allow it on a resource of the form ${arn}.`,
    zh: (effect, action, arn) =>
      effect === "Deny"
        ? `请在形如 ${arn} 的资源上拒绝 ${action}。`
        : `请删除 ${action}；如确有需要，请在形如 ${arn} 的资源上授予。`,
  },
  literalStar: {
    en: (operator: string, key: string): string => `${operator} compares ${key} letter by letter, so * is no wildcard`,
    zh: (operator, key) => `${operator} 会逐字比较 ${key}，其中的 * 不是通配符`,
  },
  useOperator: {
    en: (operator: string, key: string): string => `Test ${key} with ${operator}.`,
    zh: (operator, key) => `请改用 ${operator} 判断 ${key}。`,
  },
});
