// RAM 2015-05-01.
import { CREATED, type FakePolicy } from "./account.js";
import { ApiError } from "./wire.js";
import type { Operation, Params } from "./world.js";

export function markedPage<T, Page>(
  items: T[],
  { Marker, MaxItems = "100" }: Params,
  most: number,
  wrap: (items: T[]) => Page,
) {
  const size = Number(MaxItems);
  if (!(size >= 1 && size <= most)) throw new ApiError(400, "InvalidParameter.MaxItems");
  const from = Marker ? Number(/^at:(\d+)\+=$/.exec(Marker)?.[1]) : 0;
  if (Number.isNaN(from)) throw new ApiError(400, "InvalidParameter.Marker");
  const IsTruncated = from + size < items.length;
  return {
    ...wrap(items.slice(from, from + size)),
    IsTruncated,
    Marker: IsTruncated ? `at:${from + size}+=` : undefined,
  };
}

function find<T>(items: Map<string, T>, name = "", kind = "") {
  const item = items.get(name) ?? [...items].find(([other]) => other.toLowerCase() === name.toLowerCase())?.[1];
  if (item === undefined) throw new ApiError(404, `EntityNotExist.${kind}`);
  return item;
}

const policyFields = ({ name, type, version, createDate, updateDate }: FakePolicy) => ({
  PolicyName: name,
  PolicyType: type,
  Description: `The ${name} policy`,
  DefaultVersion: `v${version}`,
  CreateDate: createDate,
  UpdateDate: updateDate,
});

const users = (fields: (name: string) => object) => (names: string[]) => ({
  Users: { User: names.map((UserName) => ({ UserName, ...fields(UserName) })) },
});
export const userId = (name: string) =>
  `2${String(Buffer.from(name).reduce((sum, byte) => (sum * 257 + byte) % 2 ** 40, 0)).padStart(17, "0")}`;
const listedUsers = users((name) => ({
  UserId: userId(name),
  CreateDate: CREATED,
  Email: `${name}@example.com`,
  MobilePhone: "86-18600008888",
}));
const members = users(() => ({ JoinDate: CREATED }));

const all = (type: string) => (_: Params, accountId: string) => `acs:ram::${accountId}:${type}/*`;

export const ramOperations: Record<string, Operation> = {
  ListPolicies: {
    resource: all("policy"),
    answer(account, params) {
      const policies = [...account.policies.values()].filter(({ type }) => type === (params.PolicyType ?? type));
      return markedPage(policies, params, 1000, (items) => ({ Policies: { Policy: items.map(policyFields) } }));
    },
  },
  GetPolicy: {
    resource: ({ PolicyType, PolicyName }, id) =>
      `acs:ram::${PolicyType === "System" ? "system" : id}:policy/${PolicyName}`,
    answer(account, { PolicyType, PolicyName }) {
      const policy = find(account.policies, `${PolicyType}/${PolicyName}`, "Policy");
      const DefaultPolicyVersion = {
        VersionId: `v${policy.version}`,
        IsDefaultVersion: true,
        PolicyDocument: policy.document,
      };
      return { Policy: policyFields(policy), DefaultPolicyVersion };
    },
  },
  ListUsers: {
    resource: all("user"),
    answer: (account, params) => markedPage([...account.users], params, 1000, listedUsers),
  },
  ListGroups: {
    resource: all("group"),
    answer: (account, params) =>
      markedPage([...account.groups.keys()], params, 100, (names) => ({
        Groups: { Group: names.map((GroupName) => ({ GroupName })) },
      })),
  },
  ListUsersForGroup: {
    resource: ({ GroupName }, id) => `acs:ram::${id}:group/${GroupName}`,
    answer: (account, params) => markedPage(find(account.groups, params.GroupName, "Group"), params, 1000, members),
  },
  ListRoles: {
    resource: all("role"),
    answer: (account, params) =>
      markedPage([...account.roles.keys()], params, 1000, (names) => ({
        Roles: { Role: names.map((RoleName) => ({ RoleName })) },
      })),
  },
  GetRole: {
    resource: ({ RoleName }, id) => `acs:ram::${id}:role/${RoleName}`,
    answer: (account, { RoleName }) => ({
      Role: {
        RoleName,
        RoleId: roleIdOf(RoleName),
        CreateDate: CREATED,
        AssumeRolePolicyDocument: find(account.roles, RoleName, "Role"),
      },
    }),
  },
};

function roleIdOf(name: string): string {
  return `3${String([...name].reduce((sum, char) => (sum * 31 + char.charCodeAt(0)) % 1e12, 0)).padStart(17, "0")}`;
}
