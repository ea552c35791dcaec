// The dispatcher reads CloudSSO with its own identity. One account's snapshot keeps the people for the whole scan.
import { reportSchema } from "../../shared/formats/report.js";
import type { Connection } from "../cloud/connection.js";
import { CloudError } from "../cloud/failure.js";
import type { DirectoryReader } from "../collect/sources/directory.js";
import { statusIfOff } from "../collect/sources/source.js";
import { readCloudSso, type SsoReading } from "../collect/sources/sso-reading.js";
import type { Job } from "../job/job.js";
import { readLatest } from "../store/latest.js";
import { RUN_FILES, readStored } from "../store/run-folder.js";

interface Scan {
  connection: Connection;
  ownAccountId: string;
  directory: DirectoryReader;
  scanned: string[];
  /** Those of the scanned accounts that the directory lists. */
  inside: string[];
}

/** The accounts wait for this reading, so it may take only a part of the time that is left. */
const SHARE_OF_TIME = 1 / 4;

/** Gives what each account's worker is told. */
export async function shareCloudSso(
  job: Job,
  { connection, ownAccountId, directory, scanned, inside }: Scan,
): Promise<(accountId: string) => SsoReading | undefined> {
  const { read } = job.config;
  if (statusIfOff("cloudSso", read, connection)) return () => undefined;

  const answer = await directory.facts();
  const facts = answer instanceof CloudError ? undefined : answer;
  const keeper = [facts?.managementAccountId, ownAccountId, ...inside.toSorted(), ...scanned].find(
    (accountId) => accountId && scanned.includes(accountId),
  );
  if (!keeper) return () => undefined;

  const brief = read.cloudSso === "auto" && facts !== null && !(await hadCloudSso(job, keeper));
  const deadline = job.deadline && Date.now() + (job.deadline - Date.now()) * SHARE_OF_TIME;
  const reading = await readCloudSso({ connection, accountId: ownAccountId, directory: facts }, { deadline, brief });
  return (accountId) => (accountId === keeper ? reading : { ...reading, people: undefined });
}

async function hadCloudSso({ store }: Job, accountId: string): Promise<boolean> {
  const folder = { store, name: accountId };
  const latest = await readLatest(folder);
  if (latest.state !== "found") return false;
  const shape = reportSchema.pick({ sources: true });
  const previous = await readStored(folder, [latest.value.runId, RUN_FILES.report], shape);
  return previous.value?.sources?.cloudSso?.lastReadAt !== undefined;
}
