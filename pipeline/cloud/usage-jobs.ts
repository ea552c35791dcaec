// RAM's permission audit. It is newer than the SDK, and untried, so an answer that is at all strange is refused, for its one
// user or role: a time that went missing would read as "never used".
import * as z from "zod";
import type { Usage } from "../../shared/formats/sources.js";
import { type Action, callFor } from "./actions.js";
import type { Connection } from "./connection.js";
import { CloudError, type Effort } from "./failure.js";
import { callRpc } from "./openapi.js";
import { listByMarker, wholeOf } from "./paging.js";
import { ramEndpoint } from "./ram.js";
import { entriesOf, optionalText, text, timeIn, unknownValue } from "./values.js";

const VERSION = "2015-05-01";
const PAGE_SIZE = "100";
const GET = callFor("ram:GetServiceLastAccessedDetails");

const timeOrNever = z.preprocess(timeIn, z.string().nullable());
const trackedAction = z
  .object({ ActionName: text, LastAccessedTime: timeOrNever, LastAccessedEntity: z.string().nullish() })
  .refine(({ LastAccessedTime, LastAccessedEntity }) => LastAccessedTime || !LastAccessedEntity);
const service = z
  .object({
    RAMCode: text,
    LastAuthenticated: timeOrNever,
    TotalAuthenticatedEntities: z.coerce.number().nullish(),
    TrackedActionsLastAccessed: z.array(trackedAction).nullish(),
  })
  .refine(({ LastAuthenticated, TotalAuthenticatedEntities }) => LastAuthenticated || !TotalAuthenticatedEntities);
const jobReply = z
  .object({
    JobStatus: text,
    JobError: z.object({ Code: optionalText }).optional().catch(undefined),
    ServicesLastAccessed: entriesOf(service).nullish(),
    IsTruncated: z.union([z.boolean(), z.stringbool()]).optional(),
    Marker: optionalText,
  })
  .refine((job) => job.JobStatus !== "COMPLETED" || job.ServicesLastAccessed || job.IsTruncated === false)
  .refine(({ IsTruncated, Marker }) => !IsTruncated || Marker, { path: ["Marker"] });
const laterPage = jobReply.refine(({ JobStatus }) => JobStatus === "COMPLETED", { path: ["JobStatus"] });

/** The code of the error for a job that RAM accepted and then failed. */
export const JOB_FAILED = "JobFailed";

export interface UsageJobs {
  /** Gives the job's id. `principal` is user/NAME or role/NAME. */
  start(principal: string): Promise<string>;
  /** Undefined while the job runs. */
  result(principal: string, jobId: string): Promise<Usage["services"] | undefined>;
}

export function openUsageJobs(connection: Connection, accountId: string, effort: Effort): UsageJobs {
  function ask<T>(action: Action, target: string, query: Record<string, string>, shape: z.ZodType<T>): Promise<T> {
    const call = { ...callFor(action), target, ...effort };
    return callRpc(connection, { endpoint: ramEndpoint(connection), version: VERSION }, call, query, shape);
  }

  return {
    async start(principal) {
      const query = { Arn: `acs:ram::${accountId}:${principal}`, Granularity: "ACTION_LEVEL" };
      return (await ask("ram:GenerateServiceLastAccessedDetails", principal, query, z.object({ JobId: text }))).JobId;
    },

    async result(principal, JobId) {
      const query = { JobId, MaxItems: PAGE_SIZE };
      const first = await ask(GET.action, principal, query, jobReply);
      if (first.JobStatus === "IN_PROGRESS") return undefined;
      if (first.JobStatus === "FAILED") {
        const cause = /^[\w.-]{1,80}$/.exec(first.JobError?.Code ?? "")?.[0] ?? "no cause given";
        throw new CloudError({
          kind: "other",
          code: JOB_FAILED,
          detail: `RAM failed the job for ${principal}: ${cause}`,
        });
      }
      if (first.JobStatus !== "COMPLETED") throw unknownValue(`${GET.api} ${principal}: the job's status is unknown`);

      // A service may come on two pages, each with some of its actions.
      const listing = listByMarker<z.infer<typeof service>>(
        { ...GET, ...effort, target: principal },
        JSON.stringify,
        async (Marker) => {
          const page = Marker ? await ask(GET.action, principal, { ...query, Marker }, laterPage) : first;
          const marker = page.IsTruncated === false ? undefined : page.Marker || undefined;
          return { items: page.ServicesLastAccessed ?? [], marker };
        },
      );
      return (await wholeOf(listing)).map(({ RAMCode: code, LastAuthenticated, TrackedActionsLastAccessed }) => {
        const tracked = (TrackedActionsLastAccessed ?? []).map((each) => [each.ActionName, each.LastAccessedTime]);
        return {
          code,
          lastUsedAt: LastAuthenticated,
          ...(tracked.length > 0 && { actions: Object.fromEntries(tracked) }),
        };
      });
    },
  };
}
