// Routes the RPC-style APIs, and holds those of Resource Manager and STS.
import { randomUUID } from "node:crypto";
import type { FakeAccount, FakeAttachment } from "./account.js";
import { ramOperations } from "./ram.js";
import { type Keys, verifyAcs3 } from "./signatures.js";
import { ApiError, type Incoming, json, type Key, type LoggedCall, type Routed } from "./wire.js";

export interface Directory {
  accounts: Map<string, FakeAccount>;
  keys: Keys;
}

type Params = Record<string, string>;

const PRINCIPALS: Record<string, [type: string, domain: string]> = {
  user: ["IMSUser", "demo.onaliyun.com"],
  group: ["IMSGroup", "group.demo.onaliyun.com"],
  role: ["ServiceRole", "role.demo.onaliyunservice.com"],
};

export function routeRpc(request: Incoming, directory: Directory): Routed {
  const key = verifyAcs3(request, directory.keys);
  const { accountId, role } = key;
  const account = directory.accounts.get(accountId);
  if (!account) throw new ApiError(403, "Inactive");
  const api = String(request.headers["x-acs-action"]);
  const params = Object.fromEntries(request.url.searchParams);
  const routed = (service: LoggedCall["service"], needs: LoggedCall["needs"], answer: () => object): Routed => ({
    call: { service, api, params, accountId, role, needs },
    answer: () => json(answer()),
  });

  const version = request.headers["x-acs-version"];
  const ram = version === "2015-05-01" && ramOperations[api];
  if (ram) {
    return routed("ram", { action: `ram:${api}`, resource: ram.resource(params, accountId) }, () =>
      ram.answer(account, params),
    );
  }
  switch (`${version} ${api}`) {
    case "2020-03-31 ListPolicyAttachments":
      return routed("resourcemanager", { action: `ram:${api}`, resource: `acs:ram::${accountId}:*` }, () => ({
        TotalCount: account.attachments.length,
        PolicyAttachments: {
          PolicyAttachment: page(account.attachments, params).map((each) => attachmentFields(each, accountId)),
        },
      }));
    case "2020-03-31 ListAccounts":
      return routed(
        "resourcemanager",
        { action: `resourcemanager:${api}`, resource: `acs:resourcemanager:*:${accountId}:*` },
        () => ({
          TotalCount: directory.accounts.size,
          Accounts: {
            Account: page([...directory.accounts.keys()], params).map((id) => ({
              AccountId: id,
              DisplayName: `member-${id.slice(-3)}`,
            })),
          },
        }),
      );
    case "2015-04-01 GetCallerIdentity":
      return routed("sts", undefined, () => ({ AccountId: accountId }));
    case "2015-04-01 AssumeRole":
      return routed("sts", { action: "sts:AssumeRole", resource: params.RoleArn ?? "" }, () =>
        assumeRole(key, params, directory),
      );
    default:
      throw new ApiError(404, "InvalidAction.NotFound");
  }
}

function page<T>(items: T[], { PageNumber = "1", PageSize = "10" }: Params) {
  const size = Number(PageSize);
  if (!(size >= 1 && size <= 100 && Number(PageNumber) >= 1)) throw new ApiError(400, "InvalidParameter.PageSize");
  return items.slice((Number(PageNumber) - 1) * size, Number(PageNumber) * size);
}

// Names come in lower case, as the real service may give them.
function attachmentFields({ policy, type, principal, resourceGroup }: FakeAttachment, accountId: string) {
  const [kind = "", name = ""] = principal.split("/");
  const [PrincipalType, domain] = PRINCIPALS[kind] ?? [kind, "demo.onaliyun.com"];
  const PrincipalName = `${name.toLowerCase()}@${domain}`;
  return {
    PolicyName: policy,
    PolicyType: type,
    PrincipalType,
    PrincipalName,
    ResourceGroupId: resourceGroup ?? accountId,
  };
}

function assumeRole(caller: Key, { RoleArn = "", RoleSessionName = "" }: Params, directory: Directory) {
  const [, accountId = "", role = ""] = /^acs:ram::(\d+):role\/(.+)$/.exec(RoleArn) ?? [];
  if (!/^[\w.@-]{2,64}$/.test(RoleSessionName)) throw new ApiError(400, "InvalidParameter.RoleSessionName");
  const trust = directory.accounts.get(accountId)?.roles.get(role);
  if (!trust) throw new ApiError(404, "EntityNotExist.Role");
  if (!trust.includes(`acs:ram::${caller.accountId}:`)) throw new ApiError(403, "NoPermission");
  const id = randomUUID();
  const expires = Date.now() + 3_600_000;
  const key = { accessKeyId: `STS.${id}`, accessKeySecret: `fake-secret-${id}`, securityToken: `fake-token-${id}` };
  directory.keys.set(key.accessKeyId, { ...key, accountId, role, expires });
  return {
    Credentials: {
      AccessKeyId: key.accessKeyId,
      AccessKeySecret: key.accessKeySecret,
      SecurityToken: key.securityToken,
      Expiration: new Date(expires).toISOString(),
    },
  };
}
