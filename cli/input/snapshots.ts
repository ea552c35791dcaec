import { connectLocally } from "../../pipeline/cloud/connection.js";
import { readSnapshots, type Surroundings } from "../../pipeline/input/snapshots.js";
import type { Snapshot } from "../../shared/formats/snapshot.js";
import { warn } from "../options.js";

export const AT_THE_TERMINAL: Surroundings = {
  connect: () => connectLocally(process.env),
  warn: (message) => warn(`warning: ${message}`),
};

/** What a question is asked about. Only with several accounts do the names in its answer start with an account's id. */
export async function readAccounts(locations: string[]): Promise<Snapshot | Snapshot[]> {
  const snapshots = await readSnapshots(locations, AT_THE_TERMINAL);
  const [first, second] = snapshots;
  return first && !second ? first : snapshots;
}
