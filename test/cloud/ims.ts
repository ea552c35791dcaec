// IMS 2019-08-15.
import { CREATED, type FakeAccount, type FakeCredentials, type FakeKey } from "./account.js";
import { markedPage } from "./ram.js";
import { ApiError } from "./wire.js";
import type { Operation, Params } from "./world.js";

const DOMAIN = "@demo.onaliyun.com";
const MOST_USERS_IN_A_REPORT = 3500;
const keyColumns = (key: string) => ["exist", "active", "last_rotated", "last_used"].map((part) => `${key}_${part}`);
const COLUMNS = [
  ..."user user_creation_time user_last_logon password_exist password_active password_last_changed".split(" "),
  ...["password_next_rotation", "mfa_active", ...keyColumns("access_key_1"), ...keyColumns("access_key_2")],
];

const flag = (value: unknown) => (value ? "TRUE" : "FALSE");
const keyId = (index: number) => `LTAI-fake-key-${index}`;

function row(user: string, { console, mfa, lastLogon = "-", keys = [] }: FakeCredentials) {
  const isRoot = user === "<root>";
  const hasProfile = isRoot || console !== undefined;
  const password = [flag(hasProfile), isRoot || !hasProfile ? "N/A" : flag(console), "N/A", "N/A"];
  const cells = (key?: FakeKey) =>
    key
      ? ["TRUE", flag(key.active ?? true), key.createdAt ?? CREATED, key.lastUsedAt ?? "-"]
      : ["FALSE", "N/A", "N/A", "N/A"];
  const logon = [lastLogon, ...password, hasProfile ? flag(mfa) : "N/A"];
  // The vendor's page does not tell of this value, which fills all six columns.
  if (console === false) logon.fill("LOGIN_DISABLED");
  return [user, CREATED, ...logon, ...cells(keys[0]), ...cells(keys[1])];
}

function reportRows({ root, users, credentials }: FakeAccount) {
  return [row("<root>", root), ...[...users].map((name) => row(name + DOMAIN, credentials.get(name) ?? {}))];
}

const hasReport = ({ reportRequests, reportReadyAt = 0 }: FakeAccount) =>
  reportRequests >= 3 && Date.now() >= reportReadyAt;

/** Without a name, a call answers for the caller, who has everything in order. */
function userOf({ users, credentials }: FakeAccount, { UserPrincipalName }: Params): FakeCredentials {
  if (!UserPrincipalName) return { console: true, mfa: true };
  const name = UserPrincipalName.slice(0, -DOMAIN.length);
  if (!UserPrincipalName.endsWith(DOMAIN) || !users.has(name)) throw new ApiError(404, "EntityNotExist.User");
  return credentials.get(name) ?? {};
}

function keyOf(account: FakeAccount, params: Params) {
  const key = userOf(account, params).keys?.find((_, index) => keyId(index) === params.UserAccessKeyId);
  if (!key) throw new ApiError(404, "EntityNotExist.User.AccessKey");
  return key;
}

const answers: Record<string, Operation["answer"]> = {
  GenerateCredentialReport(account) {
    if (account.users.size > MOST_USERS_IN_A_REPORT) throw new ApiError(400, "LimitExceeded.User");
    account.reportRequests += 1;
    account.reportReadyAt ??= Date.now() + account.reportTakes;
    return { State: account.reportRequests === 1 ? "STARTED" : hasReport(account) ? "COMPLETED" : "INPROGRESS" };
  },
  GetCredentialReport(account, { NextToken: Marker = "", MaxItems = "100" }) {
    if (!hasReport(account)) throw new ApiError(404, "EntityNotExist.CredentialReport");
    const page = markedPage(reportRows(account), { Marker, MaxItems }, 3501, (rows) => ({
      Content: Buffer.from([COLUMNS, ...rows].map((cells) => cells.join(",")).join("\n")).toString("base64"),
    }));
    return { Content: page.Content, IsTruncated: String(page.IsTruncated), NextToken: page.Marker };
  },
  ListUsers: ({ users }, params) =>
    markedPage([...users], params, 1000, (names) => ({
      Users: { User: names.map((name) => ({ UserPrincipalName: name + DOMAIN, Email: `${name}@example.com` })) },
    })),
  ListAccessKeys: (account, params) => ({
    AccessKeys: {
      AccessKey: (userOf(account, params).keys ?? []).map(({ active = true, createdAt = CREATED }, index) => ({
        AccessKeyId: keyId(index),
        Status: active ? "Active" : "Inactive",
        CreateDate: createdAt,
        UpdateDate: createdAt,
      })),
    },
  }),
  GetAccessKeyLastUsed: (account, params) => ({
    AccessKeyLastUsed: { LastUsedDate: keyOf(account, params).lastUsedAt },
  }),
  GetAccessKeyPolicy: (account, params) => ({
    AccessKeyId: params.UserAccessKeyId,
    AccessKeyPolicy: JSON.stringify(keyOf(account, params).policy ?? {}),
  }),
  GetAccessKeyPolicyForAccount({ keyPolicy }) {
    if (!keyPolicy) throw new ApiError(404, "EntityNotExist.AccessKeyPolicy");
    return { AccessKeyPolicy: JSON.stringify(keyPolicy) };
  },
  GetLoginProfile(account, params) {
    const { console, lastLogon } = userOf(account, params);
    if (console === undefined) throw new ApiError(404, "EntityNotExist.User.LoginProfile");
    return { LoginProfile: { Status: console ? "Active" : "Inactive", LastLoginTime: lastLogon } };
  },
  GetUserMFAInfo: (account, params) => ({ IsMFAEnable: userOf(account, params).mfa ?? false }),
  GetSecurityPreference: ({ mfaOperation }) => ({
    SecurityPreference: { LoginProfilePreference: { MFAOperationForLogin: mfaOperation } },
  }),
  GetUserSsoSettings: ({ singleSignOn }) => ({ UserSsoSettings: { SsoEnabled: singleSignOn } }),
  GetAccountSecurityPracticeReport: ({ root }) => ({
    AccountSecurityPracticeInfo: {
      AccountSecurityPracticeUserInfo: { RootWithAccessKey: root.keys?.length ?? 0, BindMfa: root.mfa ?? false },
    },
  }),
};

export const imsOperations: Record<string, Operation> = Object.fromEntries(
  Object.entries(answers).map(([api, answer]) => [
    api,
    { answer, resource: (_, accountId) => (api === "ListUsers" ? `acs:ram::${accountId}:user/*` : "*") },
  ]),
);
