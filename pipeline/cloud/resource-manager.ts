import * as z from "zod";
import { callFor } from "./actions.js";
import type { Connection } from "./connection.js";
import { type Call, type Effort, hasCode } from "./failure.js";
import { callRpc } from "./openapi.js";
import { type Listing, listByPageNumber } from "./paging.js";
import { entriesOf, optionalText, text } from "./values.js";

const PUBLIC_ENDPOINT = new URL("https://resourcemanager.aliyuncs.com");
const VERSION = "2020-03-31";
const PAGE_SIZE = "100";
const NOT_IN_FORCE = ["Disabled", "PendingEnable", "PendingDisable"];

const TotalCount = z.union([z.int().min(0), z.string().regex(/^\d+$/).transform(Number)]);
/** An empty list may be left out of its container; `TotalCount` shows whether it was empty. */
const listOf = <T>(entry: z.ZodType<T>): z.ZodType<(T | undefined)[]> =>
  entriesOf(entry)
    .nullish()
    .transform((items) => items ?? []);
const accountId = z.string().regex(/^\d+$/);
const attachment = z.object({
  PolicyName: optionalText,
  PolicyType: optionalText,
  PrincipalType: optionalText,
  PrincipalName: optionalText,
  ResourceGroupId: optionalText,
  AttachDate: optionalText,
});

const attachmentPage = z
  .object({ TotalCount, PolicyAttachments: z.object({ PolicyAttachment: listOf(attachment) }) })
  .transform((body) => ({ total: body.TotalCount, items: body.PolicyAttachments.PolicyAttachment }));

const account = z
  .object({ AccountId: accountId, DisplayName: optionalText, Type: optionalText, ResourceDirectoryPath: optionalText })
  .transform(({ AccountId, DisplayName, Type, ResourceDirectoryPath = "" }): Member => {
    const [, ...path] = ResourceDirectoryPath.split("/");
    const isWhole = path.length > 1 && path.at(-1) === AccountId;
    return { accountId: AccountId, name: DisplayName, type: Type || undefined, path: isWhole ? path : undefined };
  });
const accountPage = z
  .object({ TotalCount, Accounts: z.object({ Account: listOf(account) }) })
  .transform((body) => ({ total: body.TotalCount, items: body.Accounts.Account }));

const directoryReply = z.object({
  ResourceDirectory: z.object({ MasterAccountId: accountId, ControlPolicyStatus: optionalText }),
});
const controlPoliciesReply = z.object({
  ControlPolicyAttachments: z.object({
    ControlPolicyAttachment: listOf(z.object({ PolicyId: optionalText, PolicyName: optionalText })),
  }),
});
const controlPolicyReply = z.object({ ControlPolicy: z.object({ PolicyDocument: text }) });

export type ListedAttachment = z.infer<typeof attachment>;

export interface Member {
  accountId: string;
  name?: string;
  /** `CloudAccount` for one that was invited, `ResourceAccount` for one that the directory made. */
  type?: string;
  /** The ids of Root, each folder below it, and the account. */
  path?: string[];
}

export interface DirectoryFacts {
  managementAccountId: string;
  controlPoliciesApply: boolean;
}

/** Every attachment of the account, at every scope. RAM's own lists leave out those at a resource group. */
export function listAttachments(connection: Connection, effort: Effort): Promise<Listing<ListedAttachment>> {
  const call = { ...callFor("ram:ListPolicyAttachments"), ...effort };
  return list(connection, call, attachmentPage, (item) => JSON.stringify(item));
}

export function listDirectory(connection: Connection, effort: Effort): Promise<Listing<Member>> {
  const call = { ...callFor("resourcemanager:ListAccounts"), ...effort };
  return list(connection, call, accountPage, ({ accountId }) => accountId);
}

/** Null when the account is in no directory. Members may ask too. */
export async function getDirectory(connection: Connection, effort: Effort): Promise<DirectoryFacts | null> {
  try {
    const call = { ...callFor("resourcemanager:GetResourceDirectory"), ...effort };
    const reply = await ask(connection, call, {}, directoryReply);
    // Without a known status the attachments tell, as switching the feature off detaches everything.
    const { MasterAccountId, ControlPolicyStatus = "" } = reply.ResourceDirectory;
    return { managementAccountId: MasterAccountId, controlPoliciesApply: !NOT_IN_FORCE.includes(ControlPolicyStatus) };
  } catch (error) {
    if (hasCode(error, /^(ResourceDirectoryNotInUse|EntityNotExists?\.ResourceDirectory)$/)) return null;
    throw error;
  }
}

/** Those attached directly to Root, a folder or a member. One without an id cannot be read. */
export async function listControlPolicies(
  connection: Connection,
  target: string,
  effort: Effort,
): Promise<{ id?: string; name: string }[]> {
  const call = { ...callFor("resourcemanager:ListControlPolicyAttachmentsForTarget"), ...effort, target };
  const { ControlPolicyAttachments } = await ask(connection, call, { TargetId: target }, controlPoliciesReply);
  return ControlPolicyAttachments.ControlPolicyAttachment.map(({ PolicyId, PolicyName } = {}) => ({
    id: PolicyId,
    name: PolicyName || PolicyId || `unnamed-at-${target}`,
  }));
}

export async function getControlPolicy(connection: Connection, id: string, effort: Effort): Promise<string> {
  const call = { ...callFor("resourcemanager:GetControlPolicy"), ...effort, target: id };
  return (await ask(connection, call, { PolicyId: id }, controlPolicyReply)).ControlPolicy.PolicyDocument;
}

function list<T>(
  connection: Connection,
  call: Call,
  page: z.ZodType<{ items: (T | undefined)[]; total: number }>,
  keyOf: (item: T) => string,
): Promise<Listing<T>> {
  return listByPageNumber(call, keyOf, (pageNumber) =>
    ask(connection, call, { PageNumber: String(pageNumber), PageSize: PAGE_SIZE }, page),
  );
}

function ask<T>(connection: Connection, call: Call, query: Record<string, string>, shape: z.ZodType<T>): Promise<T> {
  const endpoint = connection.endpoints.RESOURCEMANAGER ?? PUBLIC_ENDPOINT;
  return callRpc(connection, { endpoint, version: VERSION }, call, query, shape);
}
