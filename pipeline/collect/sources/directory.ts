// The Resource Directory. Each call is made once, however many accounts ask.
import * as z from "zod";
import { cached } from "../../../shared/collections/cached.js";
import { type Directory, directorySchema } from "../../../shared/formats/sources.js";
import { compareText } from "../../../shared/formats/text-order.js";
import type { Connection } from "../../cloud/connection.js";
import { CloudError, type Effort, failureOf, settled } from "../../cloud/failure.js";
import type { Listing } from "../../cloud/paging.js";
import {
  type DirectoryFacts,
  getControlPolicy,
  getDirectory,
  listControlPolicies,
  listDirectory,
  type Member,
} from "../../cloud/resource-manager.js";
import { unknownValue } from "../../cloud/values.js";
import { failureSchema } from "./source.js";

/** Where an account stands in its directory. A dispatcher sends this to each worker. */
export const placementSchema = z.object({
  /** Null outside any directory; absent when that is not known. */
  directory: directorySchema.nullish(),
  /** As the directory lists a member, if it does. */
  accountType: z.string().optional(),
  /** Why one policy's document is null, or without `policy` why there are no levels. */
  failures: z.array(failureSchema.extend({ policy: z.string().optional() })),
});

export type Placement = z.infer<typeof placementSchema>;

export interface DirectoryReader {
  facts(): Promise<DirectoryFacts | null | CloudError>;
  members(): Promise<Listing<Member>>;
  /** The control policies at Root, a folder or a member. */
  attachedTo(target: string): ReturnType<typeof listControlPolicies>;
  documentOf(policyId: string): Promise<string>;
  placementOf(accountId: string, withLevels: boolean): Promise<Placement>;
  /** Undefined for an account that is no member, and where the members cannot be listed. */
  typeOf(accountId: string): Promise<string | undefined>;
  /** Gives it a way into the management account, for the control policies that its own identity is refused. */
  alsoThrough(management: Connection): void;
}

type Level = NonNullable<Directory["levels"]>[number];

const WHO_MAY = "control policies are the management account's to read";

export function openDirectory(connection: Connection, effort: Effort, listingEffort = effort): DirectoryReader {
  let facts: ReturnType<DirectoryReader["facts"]> | undefined;
  let members: Promise<Listing<Member>> | undefined;
  let management: Connection | undefined;
  const attached = new Map<string, ReturnType<typeof listControlPolicies>>();
  const documents = new Map<string, Promise<string>>();

  async function ask<T>(call: (through: Connection) => Promise<T>): Promise<T> {
    const answer = await settled(call(connection));
    if (!(answer instanceof CloudError)) return answer;
    if (answer.isFinal && management) return call(management);
    throw answer;
  }

  async function levelOf(target: string, failures: Placement["failures"]): Promise<Level> {
    const listed = await reader.attachedTo(target);
    const policies = listed.map(async ({ id, name }) => {
      const document = id
        ? await settled(reader.documentOf(id))
        : unknownValue(`ListControlPolicyAttachmentsForTarget ${target}: ${name} has no id`);
      if (typeof document === "string") return { name, document };
      if (!failures.some(({ policy }) => policy === name)) failures.push({ policy: name, ...failureOf(document) });
      return { name, document: null };
    });
    return { target, policies: (await Promise.all(policies)).sort((a, b) => compareText(a.name, b.name)) };
  }

  async function levelsOf(accountId: string, failures: Placement["failures"]): Promise<Level[]> {
    const { items, failure } = await reader.members();
    const path = items.find((member) => member.accountId === accountId)?.path;
    if (!path)
      throw failure ?? new CloudError({ kind: "bad-reply", detail: `ListAccounts: no path leads to ${accountId}` });
    return Promise.all(path.map((target) => levelOf(target, failures)));
  }

  const reader: DirectoryReader = {
    facts() {
      facts ??= settled(getDirectory(connection, effort));
      return facts;
    },
    members() {
      members ??= listDirectory(connection, listingEffort);
      return members;
    },
    attachedTo: (target) =>
      cached(attached, target, () => ask((through) => listControlPolicies(through, target, effort))),
    documentOf: (id) => cached(documents, id, () => ask((through) => getControlPolicy(through, id, effort))),
    alsoThrough(given) {
      management = given;
    },
    async typeOf(accountId) {
      const found = await reader.facts();
      if (found === null || (!(found instanceof CloudError) && found.managementAccountId === accountId))
        return undefined;
      return (await reader.members()).items.find((member) => member.accountId === accountId)?.type;
    },
    async placementOf(accountId, withLevels) {
      const found = await reader.facts();
      if (found === null) return { directory: null, failures: [] };
      if (found instanceof CloudError) return { failures: [failureOf(found)] };

      const { managementAccountId, controlPoliciesApply } = found;
      if (!withLevels) return { directory: { managementAccountId }, failures: [] };
      const isBound = controlPoliciesApply && accountId !== managementAccountId;
      const failures: Placement["failures"] = [];
      const levels = isBound ? await settled(levelsOf(accountId, failures)) : [];
      if (!(levels instanceof CloudError)) return { directory: { managementAccountId, levels }, failures };

      const detail = levels.kind === "denied" ? `${levels.detail}; ${WHO_MAY}` : levels.detail;
      return { directory: { managementAccountId }, failures: [{ ...failureOf(levels), detail }] };
    },
  };
  return reader;
}
