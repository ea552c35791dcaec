import RamModule, {
  GetPolicyRequest,
  GetRoleRequest,
  ListGroupsRequest,
  ListPoliciesRequest,
  ListRolesRequest,
  ListUsersForGroupRequest,
  ListUsersRequest,
} from "@alicloud/ram20150501";
import * as z from "zod";
import type { PolicyType } from "../../shared/formats/snapshot.js";
import { callFor } from "./actions.js";
import { defaultExport } from "./commonjs.js";
import type { Connection } from "./connection.js";
import type { Call, Effort } from "./failure.js";
import { bodyOf, clientConfig } from "./openapi.js";
import { type Listing, listByMarker, markedPage } from "./paging.js";
import { entriesOf, optionalText, text } from "./values.js";

type Client = InstanceType<typeof RamModule.default>;
type Reply = Promise<{ statusCode?: number; body?: unknown }>;

interface List<T> {
  page: z.ZodType<(T | undefined)[] | undefined>;
  maxItems?: number;
  keyOf?(item: T): string;
}

const PUBLIC_ENDPOINT = new URL("https://ram.aliyuncs.com");
const PAGE = { most: 1000, groups: 100 };

// Each shape names only the fields in use, so e-mail addresses and phone numbers go no further than this file.
const paging = z.object({ isTruncated: z.boolean().optional(), marker: optionalText });
const policyDetails = z.object({
  description: optionalText,
  defaultVersion: optionalText,
  createDate: optionalText,
  updateDate: optionalText,
});
const listedPolicy = policyDetails.extend({ policyName: text, policyType: optionalText });

// A page gives undefined where its container holds no list.
const policyPage = z
  .object({ policies: z.object({ policy: entriesOf(listedPolicy).nullish() }) })
  .transform((body) => body.policies.policy ?? undefined);
const listedUser = z.object({ userName: text, userId: optionalText, createDate: optionalText, joinDate: optionalText });
const userPage = z
  .object({ users: z.object({ user: entriesOf(listedUser).nullish() }) })
  .transform((body) => body.users.user ?? undefined);
const groupPage = z
  .object({ groups: z.object({ group: entriesOf(z.object({ groupName: text })).nullish() }) })
  .transform((body) => body.groups.group?.map((group) => group?.groupName));
const rolePage = z
  .object({ roles: z.object({ role: entriesOf(z.object({ roleName: text })).nullish() }) })
  .transform((body) => body.roles.role?.map((role) => role?.roleName));
const policyReply = z.object({
  policy: policyDetails.optional(),
  defaultPolicyVersion: z.object({ versionId: optionalText, policyDocument: text }),
});
const roleReply = z.object({
  role: z.object({
    roleId: optionalText,
    description: optionalText,
    createDate: optionalText,
    assumeRolePolicyDocument: text,
  }),
});

export type PolicyDetails = z.infer<typeof policyDetails>;
export type ListedUser = z.infer<typeof listedUser>;
export type ListedPolicy = z.infer<typeof listedPolicy>;

const USERS: List<ListedUser> = { page: userPage, keyOf: ({ userName }) => userName };

export interface Ram {
  /** Custom and system policies in one list, which takes fewer pages than two. */
  listPolicies(): Promise<Listing<ListedPolicy>>;
  listUsers(): Promise<Listing<ListedUser>>;
  listGroups(): Promise<Listing<string>>;
  listRoles(): Promise<Listing<string>>;
  listMembers(groupName: string): Promise<Listing<ListedUser>>;
  getPolicy(policyName: string, policyType: PolicyType): Promise<z.infer<typeof policyReply>>;
  getRole(roleName: string): Promise<z.infer<typeof roleReply>["role"]>;
}

export function ramEndpoint({ endpoints }: Connection): URL {
  return endpoints.RAM ?? PUBLIC_ENDPOINT;
}

export function openRam(connection: Connection, effort: Effort): Ram {
  const endpoint = ramEndpoint(connection);

  function ask<T>(call: Call, request: (client: Client) => Reply, read: (reply: Awaited<Reply>) => T): Promise<T> {
    return connection.call({ ...call, ...effort }, async ({ timeout }) => {
      const config = await clientConfig(connection, endpoint, timeout);
      return read(await request(new (defaultExport(RamModule))(config)));
    });
  }

  function list<T>(
    call: Call,
    { page, maxItems = PAGE.most, keyOf = String }: List<T>,
    request: (client: Client, paging: { marker?: string; maxItems: number }) => Reply,
  ): Promise<Listing<T>> {
    return listByMarker({ ...call, ...effort }, keyOf, (marker) =>
      ask(
        call,
        (client) => request(client, { marker, maxItems }),
        (reply) => markedPage({ items: bodyOf(reply, page), ...bodyOf(reply, paging) }, maxItems),
      ),
    );
  }

  return {
    listPolicies: () =>
      list(
        callFor("ram:ListPolicies"),
        { page: policyPage, keyOf: ({ policyType, policyName }) => `${policyType}/${policyName}` },
        (client, paging) => client.listPolicies(new ListPoliciesRequest(paging)),
      ),
    listUsers: () =>
      list(callFor("ram:ListUsers"), USERS, (client, paging) => client.listUsers(new ListUsersRequest(paging))),
    listGroups: () =>
      list(callFor("ram:ListGroups"), { page: groupPage, maxItems: PAGE.groups }, (client, paging) =>
        client.listGroups(new ListGroupsRequest(paging)),
      ),
    listRoles: () =>
      list(callFor("ram:ListRoles"), { page: rolePage }, (client, paging) =>
        client.listRoles(new ListRolesRequest(paging)),
      ),
    listMembers: (groupName) =>
      list({ ...callFor("ram:ListUsersForGroup"), target: groupName }, USERS, (client, paging) =>
        client.listUsersForGroup(new ListUsersForGroupRequest({ groupName, ...paging })),
      ),
    getPolicy: (policyName, policyType) =>
      ask(
        { ...callFor("ram:GetPolicy"), target: policyName },
        (client) => client.getPolicy(new GetPolicyRequest({ policyName, policyType })),
        (reply) => bodyOf(reply, policyReply),
      ),
    getRole: (roleName) =>
      ask(
        { ...callFor("ram:GetRole"), target: roleName },
        (client) => client.getRole(new GetRoleRequest({ roleName })),
        (reply) => bodyOf(reply, roleReply).role,
      ),
  };
}
