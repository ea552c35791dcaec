// CloudSSO belongs to a whole Resource Directory, so a scan reads it once, however many accounts it covers.
import * as z from "zod";
import { snapshotSchema } from "../../../shared/formats/snapshot.js";
import type { Directory } from "../../../shared/formats/sources.js";
import { findSsoRegion, openSsoDirectory } from "../../cloud/cloud-sso.js";
import type { Connection } from "../../cloud/connection.js";
import { CloudError, type Effort, failureOf, settled } from "../../cloud/failure.js";
import { readPeople } from "./people.js";
import { failureSchema } from "./source.js";

/** How the reading went. A dispatcher sends this to each worker, and the people to only one of them. */
export const ssoReadingSchema = z.object({
  people: snapshotSchema.shape.cloudSso,
  /** Of the Resource Directory that was asked. */
  managementAccountId: z.string().optional(),
  /** Why there is nothing to read. */
  unused: z.string().optional(),
  /** One without a subject cost the whole source. */
  failures: z.array(failureSchema.extend({ subject: z.string().optional() })),
});

export type SsoReading = z.infer<typeof ssoReadingSchema>;

interface Reader {
  connection: Connection;
  accountId: string;
  /** Null outside any Resource Directory, and undefined when that is not known. */
  directory: Pick<Directory, "managementAccountId"> | null | undefined;
}

const WHO_MAY = "only the management account and CloudSSO's delegated administrator can read it";

export async function readCloudSso({ connection, accountId, directory }: Reader, effort: Effort): Promise<SsoReading> {
  if (directory === null) return { unused: `account ${accountId} is in no Resource Directory`, failures: [] };
  const managementAccountId = directory?.managementAccountId;

  const found = await settled(
    findSsoRegion(connection, effort).then(async (region) => {
      // The service has answered, so the other calls are waited for in full.
      const opened = region && (await openSsoDirectory(connection, region, { deadline: effort.deadline }));
      return opened ? readPeople(opened) : null;
    }),
  );
  if (found && !(found instanceof CloudError)) return { ...found, managementAccountId };

  const manages = managementAccountId === accountId;
  if (!found && manages) return { managementAccountId, unused: "CloudSSO has no directory", failures: [] };
  // What another account is told is not documented, so its "no directory" proves nothing.
  const error = found ?? new CloudError({ kind: "other", detail: `account ${accountId} sees no CloudSSO directory` });
  const detail = error.isFinal && !manages ? `${error.detail}; ${WHO_MAY}` : error.detail;
  return { managementAccountId, failures: [{ ...failureOf(error), detail }] };
}
