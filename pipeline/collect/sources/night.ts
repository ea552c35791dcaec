import type { Surroundings } from "../../../shared/analyzer/sources/remembered.js";
import type { Settings } from "../../../shared/formats/settings.js";
import type { Snapshot } from "../../../shared/formats/snapshot.js";
import type { Connection } from "../../cloud/connection.js";
import type { Placement } from "./directory.js";
import type { SourceLog } from "./source.js";
import type { SsoReading } from "./sso-reading.js";

/** What each source's collector is given. */
export interface Night {
  connection: Connection;
  /** RAM's own policies and identities, as just read. */
  account: Snapshot;
  /** Each part as it was last read, on whatever night. */
  known: Surroundings;
  previous?: Snapshot;
  read: Settings["read"];
  full: boolean;
  placement?: Placement;
  /** The account's Resource Directory, once the collector of control policies has asked for it. */
  directory(): Promise<Snapshot["directory"]>;
  cloudSso?: SsoReading;
  usageUntil?: number;
}

/** Gives the source's part of the snapshot. What it could not read is null or absent there, and is told to the log. */
export type Collector = (night: Night, log: SourceLog) => Promise<Partial<Snapshot>>;
