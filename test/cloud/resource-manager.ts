// Resource Manager 2020-03-31: attachments, and the Resource Directory.
import { CREATED, type FakeAccount, type FakeAttachment } from "./account.js";
import { ApiError } from "./wire.js";
import type { Operation, Params, World } from "./world.js";

const PRINCIPALS: Record<string, [type: string, domain: string]> = {
  user: ["IMSUser", "demo.onaliyun.com"],
  group: ["IMSGroup", "group.demo.onaliyun.com"],
  role: ["ServiceRole", "role.demo.onaliyunservice.com"],
};

function page<T>(items: T[], { PageNumber = "1", PageSize = "10" }: Params) {
  const size = Number(PageSize);
  if (!(size >= 1 && size <= 100 && Number(PageNumber) >= 1)) throw new ApiError(400, "InvalidParameter.PageSize");
  return items.slice((Number(PageNumber) - 1) * size, Number(PageNumber) * size);
}

// Names come in lower case, as the real service may give them.
function attachmentFields({ policy, type, principal, resourceGroup }: FakeAttachment, accountId: string) {
  const [kind = "", name = ""] = principal.split("/");
  const [PrincipalType, domain] = PRINCIPALS[kind] ?? [kind, "demo.onaliyun.com"];
  return {
    PolicyName: policy,
    PolicyType: type,
    PrincipalType,
    PrincipalName: `${name.toLowerCase()}@${domain}`,
    ResourceGroupId: resourceGroup ?? accountId,
    AttachDate: CREATED,
  };
}

function directoryOf(account: FakeAccount, { directory }: World) {
  if (directory.outsiders.has(account.id)) throw new ApiError(404, "ResourceDirectoryNotInUse");
  return directory;
}

/** Whether a delegated administrator may read control policies is not documented. Here it may not. */
function managedBy(account: FakeAccount, world: World) {
  if (directoryOf(account, world).managementId !== account.id) throw new ApiError(403, "NoPermission");
  return world.directory;
}

// The vendor's pages disagree on ListPolicyAttachments' resource; this is the one that is harder to allow.
const anything = () => "*";

export const resourceManagerOperations: Record<string, Operation> = {
  ListPolicyAttachments: {
    action: "ram:ListPolicyAttachments",
    resource: anything,
    answer: ({ id, attachments }, params) => ({
      TotalCount: attachments.length,
      PolicyAttachments: { PolicyAttachment: page(attachments, params).map((each) => attachmentFields(each, id)) },
    }),
  },
  GetResourceDirectory: {
    resource: anything,
    answer: (account, _, world) => ({
      ResourceDirectory: {
        ResourceDirectoryId: "rd-1",
        RootFolderId: "r-1",
        MasterAccountId: directoryOf(account, world).managementId,
        ControlPolicyStatus: world.directory.controlPolicyStatus,
        MasterAccountName: "boss@example.com",
      },
    }),
  },
  ListControlPolicyAttachmentsForTarget: {
    resource: anything,
    answer(account, { TargetId = "" }, world) {
      const names = ["FullAliyunAccess", ...(managedBy(account, world).attached.get(TargetId) ?? [])];
      const ControlPolicyAttachment = names.map((PolicyName) => ({ PolicyId: `cp-${PolicyName}`, PolicyName }));
      return { ControlPolicyAttachments: { ControlPolicyAttachment } };
    },
  },
  GetControlPolicy: {
    resource: anything,
    answer(account, { PolicyId = "" }, world) {
      const PolicyDocument = managedBy(account, world).controlPolicies.get(PolicyId.replace(/^cp-/, ""));
      if (!PolicyDocument) throw new ApiError(404, "EntityNotExists.ControlPolicy");
      return { ControlPolicy: { PolicyId, PolicyDocument } };
    },
  },
  // The management account is no member, and is not listed.
  ListAccounts: {
    resource: anything,
    answer(account, params, world) {
      const { managementId, delegates, outsiders, folders } = directoryOf(account, world);
      if (account.id !== managementId && !delegates.has(account.id)) throw new ApiError(403, "NoPermission");
      const members = [...world.accounts.keys()].filter((id) => id !== managementId && !outsiders.has(id));
      const Account = page(members, params).map((id) => ({
        AccountId: id,
        Type: world.accounts.get(id)?.type,
        DisplayName: `member-${id.slice(-3)}`,
        ResourceDirectoryPath: ["rd-1", "r-1", ...(folders.get(id) ?? []), id].join("/"),
      }));
      return { TotalCount: members.length, Accounts: { Account } };
    },
  },
};
