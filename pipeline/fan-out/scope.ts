// Which accounts a scan of several covers.
import { translated } from "../../shared/formats/language.js";
import type { Summary } from "../../shared/formats/summary.js";
import { type Connection, connectAs } from "../cloud/connection.js";
import { CloudError } from "../cloud/failure.js";
import type { Member } from "../cloud/resource-manager.js";
import { lacksRole, roleSession } from "../cloud/sts.js";
import { type DirectoryReader, openDirectory, type Placement } from "../collect/sources/directory.js";
import { statusIfOff } from "../collect/sources/source.js";
import type { SsoReading } from "../collect/sources/sso-reading.js";
import type { Job } from "../job/job.js";
import { shareCloudSso } from "./cloud-sso.js";

interface Accounts {
  members: Member[];
  /** Why there may be more accounts than these. */
  problems: string[];
  notCovered?: Summary["notCovered"];
}

export interface Scope extends Accounts {
  /** By account. One that has none finds out for itself. */
  placements: Map<string, Placement>;
  controlPoliciesRead: boolean;
  cloudSsoFor(accountId: string): SsoReading | undefined;
}

export interface Auditor {
  connection: Connection;
  ownAccountId: string;
}

const NOT_COVERED = translated({
  noRole: {
    en: (accountId: string, role: string) =>
      `The management account ${accountId} is not covered: it has no role ${role} that the auditor may assume.`,
    zh: (accountId, role) => `未覆盖管理账号 ${accountId}：该账号中没有审计身份可扮演的角色 ${role}。`,
  },
  unknown: {
    en: "The management account is not covered: grant resourcemanager:GetResourceDirectory to the auditor to find it.",
    zh: "未覆盖管理账号：请为审计身份授予 resourcemanager:GetResourceDirectory，以便找到该账号。",
  },
});

export async function scopeOf(job: Job, auditor: Auditor, hadControlPolicies: boolean): Promise<Scope> {
  const {
    config: { accounts = [], read },
    deadline,
  } = job;
  const withLevels = !statusIfOff("controlPolicies", read, auditor.connection);
  const effort = { deadline, brief: !withLevels || (read.controlPolicies === "auto" && !hadControlPolicies) };
  const directory = openDirectory(auditor.connection, effort, accounts === "directory" ? { deadline } : effort);

  const found = await accountsOf(job, auditor, directory);
  const inside = accounts === "directory" ? found.members : await thoseInside(found.members, directory);
  const placed = inside.map(
    async ({ accountId, type: accountType }): Promise<[string, Placement]> => [
      accountId,
      { ...(await directory.placementOf(accountId, withLevels)), accountType },
    ],
  );
  const placements = new Map(await Promise.all(placed));

  const controlPoliciesRead = hadControlPolicies || [...placements.values()].some((each) => each.directory?.levels);
  const scanned = found.members.map(({ accountId }) => accountId);
  const cloudSsoFor = await shareCloudSso(job, { ...auditor, directory, scanned, inside: [...placements.keys()] });
  return { ...found, placements, controlPoliciesRead, cloudSsoFor };
}

export async function accountsOf(
  job: Pick<Job, "config" | "deadline">,
  auditor: Auditor,
  directory: DirectoryReader,
): Promise<Accounts> {
  const { accounts = [] } = job.config;
  if (accounts === "directory") return wholeDirectory(job, auditor, directory);
  return { members: [...new Set(accounts)].map((accountId) => ({ accountId })), problems: [] };
}

/** A listed account may be in another directory, or in none. */
async function thoseInside(listed: Member[], directory: DirectoryReader): Promise<Member[]> {
  const facts = await directory.facts();
  if (facts === null || facts instanceof CloudError) return [];
  const wanted = new Set(listed.map(({ accountId }) => accountId));
  return (await directory.members()).items.filter(({ accountId }) => wanted.has(accountId));
}

async function wholeDirectory(
  job: Pick<Job, "config" | "deadline">,
  { connection, ownAccountId }: Auditor,
  directory: DirectoryReader,
): Promise<Accounts> {
  const { language, accountRole } = job.config;
  const [listing, facts] = await Promise.all([directory.members(), directory.facts()]);
  const isListed = (id: string): boolean => listing.items.some(({ accountId }) => accountId === id);
  // The management account is no member, so it is not in the list. A delegated administrator is.
  const members = isListed(ownAccountId) ? listing.items : [{ accountId: ownAccountId }, ...listing.items];
  const found: Accounts = { members, problems: listing.failure ? [listing.failure.message] : [] };

  if (facts instanceof CloudError) {
    if (!isListed(ownAccountId)) return found;
    if (facts.isFinal) return { ...found, notCovered: [{ message: NOT_COVERED[language].unknown }] };
    return { ...found, problems: [...found.problems, facts.message] };
  }
  const managementId = facts?.managementAccountId ?? ownAccountId;
  if (managementId === ownAccountId || isListed(managementId)) return found;

  // Any other failure is met again by the account's worker, and is a gap then.
  const session = roleSession(connection, { accountId: managementId, name: accountRole }, job.deadline);
  if (await session.credentials().then(() => false, lacksRole)) {
    const message = NOT_COVERED[language].noRole(managementId, accountRole);
    return { ...found, notCovered: [{ accountId: managementId, message }] };
  }
  directory.alsoThrough(connectAs(connection, session));
  return { ...found, members: [{ accountId: managementId }, ...members] };
}
