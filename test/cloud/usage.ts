// RAM's permission audit, whose lists are bare arrays.
import { markedPage } from "./ram.js";
import { ApiError } from "./wire.js";
import type { Operation } from "./world.js";

const latest = (times: (string | null)[]) => times.filter(Boolean).sort().at(-1);

export const usageOperations: Record<string, Operation> = {
  GenerateServiceLastAccessedDetails: {
    resource: () => "*",
    answer({ id, users, roles, jobs, jobTakes }, { Arn = "", Granularity }, _, { role }) {
      const [, kind, name = ""] = new RegExp(`^acs:ram::${id}:(user|role)/(.+)$`).exec(Arn) ?? [];
      if (!kind || name.startsWith("AliyunServiceRoleFor")) throw new ApiError(400, "InvalidParameter.Arn");
      if (!(kind === "user" ? users : roles).has(name)) {
        throw new ApiError(404, `EntityNotExist.${kind === "user" ? "User" : "Role"}`);
      }
      const job = {
        principal: `${kind}/${name}`,
        byAction: Granularity === "ACTION_LEVEL",
        polls: 0,
        endsAt: Date.now() + jobTakes,
        role,
      };
      return { JobId: `job-${jobs.push(job) - 1}` };
    },
  },
  GetServiceLastAccessedDetails: {
    resource: () => "*",
    answer({ jobs, usage }, params, _, { role }) {
      const job = jobs[Number(params.JobId?.replace("job-", ""))];
      // Only the identity that started a job can read it.
      if (!job || job.role !== role) throw new ApiError(404, "EntityNotExist.Job");
      if (++job.polls === 1 || Date.now() < job.endsAt) return { JobStatus: "IN_PROGRESS" };
      const used = usage.get(job.principal) ?? {};
      if (used === "fails") return { JobStatus: "FAILED", JobError: { Code: "InvalidParameter.Policy.NotAction" } };

      const services = Object.entries(used).map(([RAMCode, use]) => {
        const actions = Object.entries(use !== null && typeof use === "object" ? use : {});
        const LastAuthenticated = typeof use === "string" ? use : latest(actions.map(([, time]) => time));
        const tracked = actions.map(([name, time]) => ({
          ActionName: `${RAMCode}:${name}`,
          LastAccessedTime: time ?? undefined,
        }));
        return {
          RAMCode,
          LastAuthenticated,
          TotalAuthenticatedEntities: Number(Boolean(LastAuthenticated)),
          TrackedActionsLastAccessed: job.byAction ? tracked : undefined,
        };
      });
      const { MaxItems = "100", Marker = "" } = params;
      return {
        JobStatus: "COMPLETED",
        ...markedPage(services, { Marker, MaxItems }, 100, (ServicesLastAccessed) => ({ ServicesLastAccessed })),
      };
    },
  },
};
