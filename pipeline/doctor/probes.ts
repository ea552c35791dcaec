// The calls that a scan makes inside one account, each made once, on the first thing that it can be made on.

import type { Source } from "../../shared/formats/vocabulary.js";
import { getAccountBlock, getBucketInfo, getBucketPolicy, isAddressable, listBuckets } from "../cloud/buckets.js";
import type { Connection } from "../cloud/connection.js";
import type { Effort } from "../cloud/failure.js";
import { openIms } from "../cloud/ims.js";
import { openRam } from "../cloud/ram.js";
import { listAttachments } from "../cloud/resource-manager.js";
import { openUsageJobs } from "../cloud/usage-jobs.js";
import { awaitReport, parseReport } from "../collect/sources/credential-report.js";
import { either, itemsOf, pick, type Trial, type Tried } from "./trial.js";

export interface Bench {
  trial: Trial;
  connection: Connection;
  accountId: string;
  effort: Effort;
}

/** `principal` is a user/NAME or role/NAME of the account. */
type Probe = (bench: Bench, principal: Tried<string>) => Promise<unknown>;

/** Control policies and CloudSSO are read once for all accounts, so directory.ts tries them. */
export const PROBES: Record<Exclude<Source, "controlPolicies" | "cloudSso">, Probe> = {
  buckets: tryBuckets,
  credentials: tryCredentials,
  usage: tryUsage,
};

/** Gives a principal for the sources' probes. */
export async function tryPolicies({ trial, connection, effort }: Bench): Promise<Tried<string>> {
  const ram = openRam(connection, effort);
  const [policies, attachments, users, groups, roles] = await Promise.all([
    trial.first("ram:ListPolicies", () => itemsOf(ram.listPolicies())),
    trial.first("ram:ListPolicyAttachments", () => itemsOf(listAttachments(connection, effort))),
    trial.first("ram:ListUsers", () => itemsOf(ram.listUsers())),
    trial.first("ram:ListGroups", () => itemsOf(ram.listGroups())),
    trial.first("ram:ListRoles", () => itemsOf(ram.listRoles())),
  ]);

  // A role may be allowed its account's own policies and not the system's, so one of each is tried.
  const samples = (["Custom", "System"] as const).map((type) =>
    either(
      pick(attachments, (all) => all.find(({ PolicyType }) => PolicyType === type)?.PolicyName),
      pick(policies, (all) => all.find(({ policyType }) => policyType === type && type === "Custom")?.policyName),
    ),
  );
  const [custom, system] = samples.map(({ value }) => value);
  const firstOf = (names: string[]): string | undefined => names[0];
  await Promise.all([
    trial.next("ram:GetPolicy", either(...samples), () =>
      Promise.all([custom && ram.getPolicy(custom, "Custom"), system && ram.getPolicy(system, "System")]),
    ),
    trial.next("ram:ListUsersForGroup", pick(groups, firstOf), (name) => itemsOf(ram.listMembers(name))),
    trial.next("ram:GetRole", pick(roles, firstOf), (name) => ram.getRole(name)),
  ]);

  const isOrdinary = (role: string): boolean => !/^AliyunServiceRoleFor/i.test(role);
  return either(
    pick(users, ([user]) => user && `user/${user.userName}`),
    pick(roles, (names) => firstOf(names.filter(isOrdinary).map((name) => `role/${name}`))),
  );
}

async function tryBuckets({ trial, connection, effort }: Bench): Promise<unknown> {
  const [listed] = await Promise.all([
    trial.first("oss:ListBuckets", () => itemsOf(listBuckets(connection, effort))),
    trial.first("oss:GetPublicAccessBlock", () => getAccountBlock(connection, effort)),
  ]);
  // From a private network, only the buckets of its own region can be reached.
  const bucket = pick(listed, (all) => {
    const addressable = all.filter(isAddressable);
    return addressable.find(({ region }) => region === connection.region) ?? addressable[0];
  });
  return Promise.all([
    trial.next("oss:GetBucketInfo", bucket, (address) => getBucketInfo(connection, address, effort)),
    trial.next("oss:GetBucketPolicy", bucket, (address) => getBucketPolicy(connection, address, effort)),
  ]);
}

/** The single calls are tried even where tonight's report would spare them, since a new user needs them any night. */
async function tryCredentials({ trial, connection, effort }: Bench): Promise<unknown> {
  const ims = openIms(connection, effort);
  const [isReady] = await Promise.all([
    trial.first("ram:GenerateCredentialReport", () => awaitReport(connection, effort)),
    trial.first("ram:GetSecurityPreference", () => ims.demandsMfa()),
    trial.first("ram:GetUserSsoSettings", () => ims.usesSingleSignOn()),
    trial.first("ram:GetAccountSecurityPracticeReport", () => ims.getRootPractice()),
    trial.first("ram:GetAccessKeyPolicyForAccount", () => ims.getAccountKeyPolicy()),
  ]);
  const report = await trial.next(
    "ram:GetCredentialReport",
    pick(isReady, (ready) => ready || undefined),
    async () => [...parseReport(await itemsOf(ims.getReport())).users],
  );

  // As in a scan, IMS is asked for a principal name only when there is no report.
  const listed = report.value ? {} : await trial.first("ram:ListUsers", () => itemsOf(ims.listUsers()));
  const user = either(
    pick(report, (rows) => (rows.find(([, { keys }]) => keys.length > 0) ?? rows[0])?.[0]),
    pick<string[], string>(listed, (names) => names[0]),
  );
  const [keys] = await Promise.all([
    trial.next("ram:ListAccessKeys", user, async (name) => ({ name, id: (await ims.listKeys(name))[0]?.AccessKeyId })),
    trial.next("ram:GetLoginProfile", user, (name) => ims.getLoginProfile(name)),
    trial.next("ram:GetUserMFAInfo", user, (name) => ims.hasMfa(name)),
  ]);
  // Without the report, nothing says that the other users have no key either.
  const key = either(
    pick(keys, ({ name, id }) => (id ? { name, id } : undefined)),
    { failure: report.failure },
  );
  return Promise.all([
    trial.next("ram:GetAccessKeyLastUsed", key, ({ name, id }) => ims.getKeyLastUsed(name, id)),
    trial.next("ram:GetAccessKeyPolicy", key, ({ name, id }) => ims.getKeyPolicy(name, id)),
  ]);
}

/** One job is started and asked about. Its end is not waited for. */
async function tryUsage({ trial, connection, accountId, effort }: Bench, principal: Tried<string>): Promise<unknown> {
  const jobs = openUsageJobs(connection, accountId, effort);
  const job = await trial.next("ram:GenerateServiceLastAccessedDetails", principal, async (name) => ({
    name,
    id: await jobs.start(name),
  }));
  return trial.next("ram:GetServiceLastAccessedDetails", job, ({ name, id }) => jobs.result(name, id));
}
