// Identity Management Service. Each shape names only the fields in use, and no call's target is a key's id, so no id,
// e-mail address or phone number reaches a snapshot or a log.
import * as z from "zod";
import { type Action, callFor } from "./actions.js";
import type { Connection } from "./connection.js";
import { type Effort, hasCode } from "./failure.js";
import { callRpc } from "./openapi.js";
import { type Listing, listByMarker } from "./paging.js";
import { entriesOf, optionalText, text, unknownValue } from "./values.js";

const PUBLIC_ENDPOINT = new URL("https://ims.aliyuncs.com");
const VERSION = "2019-08-15";
const PAGE = { users: "1000", report: "3501" };

/** `timeIn` reads it. */
const time = z.unknown().optional();
/** The credential report's `IsTruncated` is the text "true" or "false". */
const flag = z.union([z.boolean(), z.stringbool()]);

const stateReply = z.object({ State: text });
const reportPage = z
  .object({ Content: text, IsTruncated: flag.optional(), NextToken: optionalText })
  .refine(({ IsTruncated, NextToken }) => !IsTruncated || NextToken, { path: ["NextToken"] });
const userPage = z.object({
  Users: z.object({ User: entriesOf(z.object({ UserPrincipalName: text })).default([]) }),
  IsTruncated: flag.optional(),
  Marker: optionalText,
});
const accessKey = z.object({
  AccessKeyId: text,
  Status: optionalText,
  CreateDate: time,
  UpdateDate: time,
});
const keysReply = z.object({ AccessKeys: z.object({ AccessKey: entriesOf(accessKey).nullish() }) });
const lastUsedReply = z.object({ AccessKeyLastUsed: z.object({ LastUsedDate: time }) });
const profileReply = z.object({ LoginProfile: z.object({ Status: optionalText, LastLoginTime: time }) });
const mfaReply = z.object({ IsMFAEnable: flag });
/** With no policy the field may be missing, so only the request's id tells such a reply from an empty one. */
const keyPolicyReply = z.object({ RequestId: text, AccessKeyPolicy: z.string().nullish() });
const preferenceReply = z.object({
  SecurityPreference: z.object({ LoginProfilePreference: z.object({ MFAOperationForLogin: optionalText }) }),
});
const ssoReply = z.object({ UserSsoSettings: z.object({ SsoEnabled: flag.default(false) }) });
const practiceReply = z.object({
  AccountSecurityPracticeInfo: z.object({
    AccountSecurityPracticeUserInfo: z.object({ RootWithAccessKey: z.int().min(0).max(100), BindMfa: flag }),
  }),
});

export type ListedKey = z.infer<typeof accessKey>;
export type RootPractice = z.infer<
  typeof practiceReply
>["AccountSecurityPracticeInfo"]["AccountSecurityPracticeUserInfo"];

/** A `user` is a principal name, NAME@DOMAIN. Left out, it would make a call answer for the caller. */
export interface Ims {
  /** Starts a credential report unless there is one, and says whether it is ready. */
  generateReport(): Promise<boolean>;
  /** The report's pages of CSV. */
  getReport(): Promise<Listing<string>>;
  listUsers(): Promise<Listing<string>>;
  listKeys(user: string): Promise<ListedKey[]>;
  getKeyLastUsed(user: string, keyId: string): Promise<unknown>;
  /** The text of a key's network policy, if it has one. */
  getKeyPolicy(user: string, keyId: string): Promise<string | undefined>;
  getAccountKeyPolicy(): Promise<string | undefined>;
  /** Undefined for a user who has none. */
  getLoginProfile(user: string): Promise<z.infer<typeof profileReply>["LoginProfile"] | undefined>;
  hasMfa(user: string): Promise<boolean>;
  demandsMfa(): Promise<boolean>;
  usesSingleSignOn(): Promise<boolean>;
  getRootPractice(): Promise<RootPractice>;
}

export function nameOf(principalName: string): string {
  return principalName.replace(/@[^@]*$/, "");
}

export function openIms(connection: Connection, effort: Effort): Ims {
  const service = { endpoint: connection.endpoints.IMS ?? PUBLIC_ENDPOINT, version: VERSION };

  function ask<T>(action: Action, query: Record<string, string>, shape: z.ZodType<T>): Promise<T> {
    const target = query.UserPrincipalName && nameOf(query.UserPrincipalName);
    return callRpc(connection, service, { ...callFor(action), target, ...effort }, query, shape);
  }

  async function keyPolicy(action: Action, query: Record<string, string>): Promise<string | undefined> {
    const reply = await ask(action, query, keyPolicyReply).catch(unlessMissing(/AccessKeyPolicy$/));
    return reply?.AccessKeyPolicy || undefined;
  }

  const of = (UserPrincipalName: string, UserAccessKeyId?: string): Record<string, string> => ({
    UserPrincipalName,
    ...(UserAccessKeyId && { UserAccessKeyId }),
  });

  return {
    generateReport: async () => (await ask("ram:GenerateCredentialReport", {}, stateReply)).State === "COMPLETED",
    getReport: () =>
      listByMarker({ api: "GetCredentialReport", ...effort }, String, async (token) => {
        const query = { MaxItems: PAGE.report, ...(token && { NextToken: token }) };
        const { Content, IsTruncated, NextToken } = await ask("ram:GetCredentialReport", query, reportPage);
        return { items: [Buffer.from(Content, "base64").toString()], marker: next(IsTruncated, NextToken) };
      }),
    listUsers: () =>
      listByMarker<string>({ api: "ListUsers", ...effort }, String, async (marker) => {
        const query = { MaxItems: PAGE.users, Status: "active,freeze", ...(marker && { Marker: marker }) };
        const { Users, IsTruncated, Marker } = await ask("ram:ListUsers", query, userPage);
        return { items: Users.User.map((user) => user?.UserPrincipalName), marker: next(IsTruncated, Marker) };
      }),
    async listKeys(user) {
      const keys = (await ask("ram:ListAccessKeys", of(user), keysReply)).AccessKeys.AccessKey ?? [];
      if (keys.every((key) => key !== undefined)) return keys;
      throw unknownValue(`ListAccessKeys ${nameOf(user)}: a key has no id`);
    },
    getKeyLastUsed: async (user, keyId) =>
      (await ask("ram:GetAccessKeyLastUsed", of(user, keyId), lastUsedReply)).AccessKeyLastUsed.LastUsedDate,
    getKeyPolicy: (user, keyId) => keyPolicy("ram:GetAccessKeyPolicy", of(user, keyId)),
    getAccountKeyPolicy: () => keyPolicy("ram:GetAccessKeyPolicyForAccount", {}),
    getLoginProfile: async (user) =>
      (await ask("ram:GetLoginProfile", of(user), profileReply).catch(unlessMissing(/LoginProfile$/)))?.LoginProfile,
    hasMfa: async (user) => (await ask("ram:GetUserMFAInfo", of(user), mfaReply)).IsMFAEnable,
    async demandsMfa() {
      const { SecurityPreference } = await ask("ram:GetSecurityPreference", {}, preferenceReply);
      const operation = SecurityPreference.LoginProfilePreference.MFAOperationForLogin || "independent";
      if (["mandatory", "independent", "adaptive"].includes(operation)) return operation === "mandatory";
      throw unknownValue("GetSecurityPreference: MFAOperationForLogin has an unknown value");
    },
    usesSingleSignOn: async () => (await ask("ram:GetUserSsoSettings", {}, ssoReply)).UserSsoSettings.SsoEnabled,
    async getRootPractice() {
      const { AccountSecurityPracticeInfo } = await ask("ram:GetAccountSecurityPracticeReport", {}, practiceReply);
      return AccountSecurityPracticeInfo.AccountSecurityPracticeUserInfo;
    },
  };
}

function next(isTruncated: boolean | undefined, marker: string | null | undefined): string | undefined {
  return isTruncated === false ? undefined : marker || undefined;
}

function unlessMissing(entity: RegExp): (error: unknown) => undefined {
  return (error) => {
    if (hasCode(error, /^EntityNotExists?\./) && hasCode(error, entity)) return undefined;
    throw error;
  };
}
