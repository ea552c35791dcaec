// What grants or guards besides RAM's own policies. It is read after them, so that it can never cost them their time.
import { rememberedBy } from "../../../shared/analyzer/sources/remembered.js";
import { cached } from "../../../shared/collections/cached.js";
import type { Report } from "../../../shared/formats/report.js";
import type { Settings } from "../../../shared/formats/settings.js";
import type { Snapshot, SourceStatus } from "../../../shared/formats/snapshot.js";
import { SOURCES, type Source } from "../../../shared/formats/vocabulary.js";
import type { Connection } from "../../cloud/connection.js";
import { collectBuckets } from "./buckets.js";
import { collectCloudSso } from "./cloud-sso.js";
import { collectControlPolicies } from "./control-policies.js";
import { collectCredentials } from "./credentials.js";
import { openDirectory, type Placement } from "./directory.js";
import type { Collector, Night } from "./night.js";
import { startSource, statusIfOff } from "./source.js";
import type { SsoReading } from "./sso-reading.js";
import { collectUsage } from "./usage.js";

export interface SourceOptions {
  read: Settings["read"];
  previous?: { report?: Report; snapshot?: Snapshot };
  /** Read everything again. */
  full?: boolean;
  /** Where the dispatcher has read the directory for a whole scan. */
  placement?: Placement;
  /** Where the dispatcher has read CloudSSO for a whole scan. */
  cloudSso?: SsoReading;
  /** What is not read by this time has failed. */
  deadline?: number;
  /** When usage jobs must stop, because other accounts wait for their audit. */
  usageUntil?: number;
}

interface SourceReading {
  source: Source;
  status: SourceStatus;
  parts: Partial<Snapshot>;
}

const COLLECTORS: Record<Source, Collector> = {
  buckets: collectBuckets,
  controlPolicies: collectControlPolicies,
  credentials: collectCredentials,
  usage: collectUsage,
  cloudSso: collectCloudSso,
};

export async function withSources(
  connection: Connection,
  account: Snapshot,
  options: SourceOptions,
): Promise<Snapshot> {
  const {
    read,
    previous: { report, snapshot: previous } = {},
    full = false,
    placement,
    cloudSso,
    deadline,
    usageUntil,
  } = options;
  const night: Night = {
    connection,
    account,
    known: rememberedBy(report),
    previous,
    read,
    full,
    placement,
    directory,
    cloudSso,
    usageUntil,
  };
  const gaps = [...account.gaps];

  async function readSource(source: Source): Promise<SourceReading> {
    const off = statusIfOff(source, read, connection);
    if (off)
      return { source, status: off, parts: source === "controlPolicies" ? await directoryAlone(night, deadline) : {} };
    const hadSource = Boolean(report?.sources?.[source]?.lastReadAt);
    const log = startSource(source, { required: read[source] === true, hadSource, deadline, gaps });
    const parts = await COLLECTORS[source](night, log);
    return { source, status: log.status(), parts };
  }
  const started = new Map<Source, Promise<SourceReading>>();
  const readOnce = (source: Source): Promise<SourceReading> => cached(started, source, () => readSource(source));

  async function directory(): Promise<Snapshot["directory"]> {
    const { parts } = await readOnce("controlPolicies");
    // A night that cannot ask keeps the management account, but not the control policies.
    const managementAccountId = previous?.directory?.managementAccountId;
    return parts.directory === undefined && managementAccountId ? { managementAccountId } : parts.directory;
  }

  const readings = await Promise.all(SOURCES.map(readOnce));
  return {
    ...Object.assign({ ...account, gaps }, ...readings.map(({ parts }) => parts)),
    directory: await directory(),
    sources: Object.fromEntries(readings.map(({ source, status }) => [source, status])),
  };
}

/** The management account is wanted whatever `read` says, and a failure to learn it is no gap. */
async function directoryAlone(
  { connection, account, placement }: Night,
  deadline?: number,
): Promise<Partial<Snapshot>> {
  const effort = { deadline, brief: true };
  const { directory } = placement ?? (await openDirectory(connection, effort).placementOf(account.accountId, false));
  return { directory: directory && { managementAccountId: directory.managementAccountId } };
}
