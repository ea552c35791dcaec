// CloudSSO 2021-05-15: bare arrays, pages by NextToken, and a directory that lives in one region.
import { CREATED, type FakeAccount } from "./account.js";
import { ApiError } from "./wire.js";
import type { Operation, Params, World } from "./world.js";

export const SSO_DIRECTORY = "d-00fc2p61abcd";

export class FakeCloudSso {
  /** Of the directory. Without one, the service has not been enabled. */
  region?: string;
  /** Whether other regions know of the directory is not documented. */
  knownEverywhere = true;
  /** The members for which EnableDelegateAccount was called. */
  delegates = new Set<string>();
  /** Each one's status, by name. */
  users = new Map<string, string>();
  groups = new Map<string, string[]>();
  assignments: { type: string; name: string; accountId: string; configuration: string }[] = [];

  enable(region = "cn-shanghai") {
    this.region = region;
    return this;
  }

  user(name: string, status = "Enabled") {
    this.users.set(name, status);
    return this;
  }

  group(name: string, members: string[]) {
    for (const member of members) if (!this.users.has(member)) this.user(member);
    this.groups.set(name, members);
    return this;
  }

  assign(type: string, name: string, accountId: string, configuration: string) {
    this.assignments.push({ type, name, accountId, configuration });
    return this;
  }
}

const idOf = (prefix: string, name: string) => `${prefix}-${Buffer.from(name).toString("hex")}`;

function page(field: string, items: object[], most: number, { MaxResults = "10", NextToken }: Params) {
  const size = Number(MaxResults);
  if (!(size >= 1 && size <= most)) throw new ApiError(400, "InvalidParameter.MaxResults");
  const start = NextToken ? Number(atob(NextToken)) : 0;
  const IsTruncated = start + size < items.length;
  return {
    [field]: items.slice(start, start + size),
    MaxResults: size,
    TotalCounts: items.length,
    IsTruncated,
    ...(IsTruncated && { NextToken: btoa(String(start + size)) }),
  };
}

const mayRead = ({ id }: FakeAccount, { directory, cloudSso }: World) =>
  id === directory.managementId || cloudSso.delegates.has(id);

/** An endpoint that names no region stands for the directory's own. */
const isAtHome = ({ region }: Params, { cloudSso }: World) => !region || region === cloudSso.region;

/** What another account is told is not documented. Here it sees no service, and is refused the directory. */
function inDirectory(answer: (cloudSso: FakeCloudSso, params: Params) => object): Operation {
  return {
    resource: (_, accountId) => `acs:cloudsso:cn-shanghai:${accountId}:directory/${SSO_DIRECTORY}`,
    answer(account, params, world) {
      if (!mayRead(account, world)) throw new ApiError(403, "Forbidden");
      if (params.DirectoryId !== SSO_DIRECTORY || !isAtHome(params, world))
        throw new ApiError(404, "EntityNotExists.Directory");
      return answer(world.cloudSso, params);
    },
  };
}

const userFields = (name: string, { users }: FakeCloudSso) => ({
  UserId: idOf("u", name),
  UserName: name,
  Status: users.get(name),
  DisplayName: "Display Name",
  Email: `${name}@personal.example`,
  ProvisionType: "Manual",
});

export const cloudSsoOperations: Record<string, Operation> = {
  GetServiceStatus: {
    resource: () => "*",
    answer(account, params, world) {
      const { region, knownEverywhere } = world.cloudSso;
      const isSeen = region && mayRead(account, world) && (knownEverywhere || isAtHome(params, world));
      const status = isSeen ? { Status: "Enabled", RegionsInUse: [region] } : { Status: "Disabled", RegionsInUse: [] };
      return { ServiceStatus: { ...status, AccountId: account.id } };
    },
  },
  ListDirectories: {
    resource: () => "*",
    answer(account, params, world) {
      const { region } = world.cloudSso;
      const isSeen = region && mayRead(account, world) && isAtHome(params, world);
      const Directories = isSeen ? [{ DirectoryId: SSO_DIRECTORY, DirectoryName: "company", Region: region }] : [];
      return { Directories, TotalCounts: Directories.length };
    },
  },
  ListUsers: inDirectory((cloudSso, params) => {
    const users = [...cloudSso.users.keys()].map((name) => ({ ...userFields(name, cloudSso), CreateTime: CREATED }));
    return page("Users", users, 100, params);
  }),
  ListGroups: inDirectory(({ groups }, params) => {
    const all = [...groups.keys()].map((GroupName) => ({ GroupId: idOf("g", GroupName), GroupName }));
    return page("Groups", all, 100, params);
  }),
  ListGroupMembers: inDirectory((cloudSso, params) => {
    const members = [...cloudSso.groups].find(([name]) => idOf("g", name) === params.GroupId)?.[1];
    if (!members) throw new ApiError(404, "EntityNotExists.Group");
    const all = members.map((name) => ({ ...userFields(name, cloudSso), GroupId: params.GroupId, JoinTime: CREATED }));
    return page("GroupMembers", all, 100, params);
  }),
  ListAccessAssignments: inDirectory(({ assignments }, params) => {
    const all = assignments.map(({ type, name, accountId, configuration }) => ({
      AccessConfigurationId: idOf("ac", configuration),
      AccessConfigurationName: configuration,
      TargetType: "RD-Account",
      TargetId: accountId,
      TargetPath: `rd-1/r-1/${accountId}`,
      PrincipalType: type,
      PrincipalId: idOf(type.charAt(0).toLowerCase(), name),
      PrincipalName: name,
    }));
    return page("AccessAssignments", all, 20, params);
  }),
};
