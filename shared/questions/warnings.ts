import { asksForUnseenRole } from "../access/decide.js";
import type { Permissions } from "../access/permissions.js";
import { type Action, actionNamed } from "../catalog/expand.js";
import { isStorage } from "../catalog/forms.js";
import { actionMistakeIn } from "../catalog/spelling.js";
import { type Language, translated } from "../formats/language.js";
import { hasWildcard } from "../policy/glob.js";
import type { RequestInput } from "../policy/request.js";
import { arnFields } from "../policy/string-set.js";
import { hasCertainType, possibleArns } from "./possible.js";
import { isLeftOpen } from "./spellings.js";

export const WARNINGS = translated({
  notAnAction: {
    en: (action: string, meant: string): string => `${action} is not a known action; did you mean ${meant}?`,
    zh: (action, meant) => `${action} 不是已知的操作，是否应为 ${meant}？`,
  },
  cannotExist: {
    en: (action: string, resource: string, ask: string): string =>
      `This request cannot exist: ${action} is never asked on ${resource}. Ask ${ask}`,
    zh: (action, resource, ask) => `该请求不可能存在：${action} 不会作用于 ${resource}。请改用 ${ask}`,
  },
  noSuchRole: {
    en: (arn: string): string => `The snapshot has no role ${arn}, so no trust policy was checked.`,
    zh: (arn) => `快照中没有角色 ${arn}，因此未检查任何信任策略。`,
  },
  unseenRole: {
    en: (arn: string): string =>
      `${arn} is a role of another account. Its trust policy must allow the caller too, and the snapshot does not hold it.`,
    zh: (arn) => `${arn} 是其他账号的角色。其信任策略也必须允许调用者，而快照中没有该信任策略。`,
  },
  unseenBucket: {
    en: (name: string): string =>
      `The account has no bucket ${name} in the snapshot. The answer is for a bucket of that name in this account. If it belongs to another account, only that bucket's own policy or ACL can open it.`,
    zh: (name) =>
      `快照中本账号没有名为 ${name} 的 Bucket。以下结果假定它属于本账号；若属于其他账号，则只有该 Bucket 自身的授权策略或 ACL 才能开放访问。`,
  },
  peopleUnknown: {
    en: "No snapshot holds CloudSSO's people, so it is not known who signs in as the AliyunReservedSSO roles.",
    zh: "快照中没有云 SSO 的人员数据，因此无法得知谁会以 AliyunReservedSSO 角色登录。",
  },
  otherSpelling: {
    en: (arn: string, decision: string): string =>
      `A policy spells the region the other way: on ${arn} the decision is ${decision}.`,
    zh: (arn, decision) => `有策略使用了该地域的另一种写法：对 ${arn} 的判定结果为 ${decision}。`,
  },
  askedOfBucket: {
    en: (action: string, bucket: string): string => `${action} is asked of a bucket, so the answer is for ${bucket}.`,
    zh: (action, bucket) => `${action} 作用于 Bucket，因此以下结果针对 ${bucket}。`,
  },
});

/** The parts of a path in OSS or in a CloudBox. */
export function storageParts(service: string, path: string): { box?: string; bucket?: string; key?: string } {
  const shape =
    service === "oss-cloudbox"
      ? /^cloudbox\/(?<box>[^/]+)(\/bucket\/(?<bucket>[^/]+)(\/(object\/)?(?<key>.*))?)?/s
      : /^(?<bucket>[^/]+)(\/(?<key>.*))?$/s;
  return shape.exec(path)?.groups ?? {};
}

export function canExist({ form }: Action, resource: string): boolean {
  const service = arnFields(resource)?.service;
  if (!resource.startsWith("acs:") || service === undefined) return resource === "*" && !hasCertainType(form);
  return possibleArns(form, [service]).has(resource);
}

/** Says when a request is for a role or a bucket whose own policy has a say, and is not in the snapshot. */
export function unseenResourceWarnings(request: RequestInput, permissions: Permissions, language: Language): string[] {
  const { service, account = "*", path = "" } = arnFields(request.resource) ?? {};
  if (!hasWildcard(account) && asksForUnseenRole(permissions, request))
    return [WARNINGS[language].unseenRole(request.resource)];
  const { bucket } = service === "oss" ? storageParts(service, path) : {};
  const listed = permissions.account.snapshot?.buckets;
  if (
    !bucket ||
    !listed ||
    hasWildcard(bucket) ||
    permissions.guards.buckets.at(request.resource) ||
    listed.some(({ name }) => name === bucket)
  )
    return [];
  return [WARNINGS[language].unseenBucket(bucket)];
}

export function actionWarnings(action: string, language: Language): string[] {
  const mistake = actionMistakeIn(action);
  return mistake ? [WARNINGS[language].notAnAction(action, mistake.meant)] : [];
}

/** Why a request cannot exist, and the one to ask in its place. */
export function requestWarnings(spelling: string, resource: string, accountId: string, language: Language): string[] {
  const action = actionNamed(actionMistakeIn(spelling)?.meant ?? spelling);
  const misfits = canExist(action, resource)
    ? []
    : [WARNINGS[language].cannotExist(action.name, resource, flagsToAsk(action, resource, accountId))];
  return [...actionWarnings(spelling, language), ...misfits];
}

function flagsToAsk({ name, form }: Action, resource: string, accountId: string): string {
  const { service, paths } = form;
  const fields = arnFields(resource);
  const path = fields?.path ?? resource.replace(/^oss:\/\/|^\*$/, "");
  const isOwn = !fields || fields.service === service || (isStorage(service) && isStorage(fields.service));
  const { box, bucket, key } = isOwn && isStorage(service) ? storageParts(fields?.service ?? "oss", path) : {};

  const [type, ...rest] = path.split("/");
  const fitting = paths.find((each) => each.startsWith(`${type}/`));
  const parts: Record<string, string | undefined> = { box, bucket, key, name: fitting && rest.at(-1) };
  const filled = (fitting ?? (paths[0] as string)).replace(/\{(\w+)\}/g, (_, part: string) =>
    form.untyped && !isStorage(service) ? "TYPE/NAME" : parts[part] || part.toUpperCase(),
  );
  const region = service === "ram" ? "" : fields?.region || "REGION";
  const account = !fields || isLeftOpen(fields.account) ? accountId : fields.account;
  const prefix = key && /:List(Objects|ObjectVersions)$/.test(name) ? ` --context ${service}:Prefix=${key}` : "";
  return `--action ${name} --resource acs:${service}:${region}:${account}:${filled}${prefix}`;
}
