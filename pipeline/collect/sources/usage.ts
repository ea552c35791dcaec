import { MAX_DATA_AGE_DAYS } from "../../../shared/account/usage/usage.js";
import type { Usage } from "../../../shared/formats/sources.js";
import { CloudError, failureOf, hasCode } from "../../cloud/failure.js";
import { JOB_FAILED, openUsageJobs } from "../../cloud/usage-jobs.js";
import { isUnknownValue } from "../../cloud/values.js";
import { type Budget, endOf, poll, spend } from "./budget.js";
import { weighHoldings } from "./holdings.js";
import type { Collector } from "./night.js";

const DAY = 86_400_000;
const KEPT_FOR_DAYS = 7;
/** The 6,000 users and roles of an account at the quotas take six nights, within the time that an answer is kept. */
const BUDGET: Budget = { subjects: 1000, milliseconds: 480_000, atOnce: 100 };
/** RAM cannot do this one job, as for a policy that it does not understand or an identity that has been deleted. */
const NOT_OUR_FAULT = new RegExp(
  `^(${JOB_FAILED}$|(InvalidParameter|LengthExceedLimit)\\.Policy|EntityNotExists?\\.(User|Role)$)`,
);

export const collectUsage: Collector = async ({ connection, account, previous, full, usageUntil }, log) => {
  const { accountId, collectedAt, users, roles } = account;
  const principals = [
    ...users.map(({ name }) => `user/${name}`),
    ...roles.filter(({ serviceLinked }) => !serviceLinked).map(({ name }) => `role/${name}`),
  ];

  const copies = new Map((previous?.fromFile ? [] : previous?.usage)?.map((copy) => [copy.principal, copy]));
  const daysOld = (principal: string): number => {
    const age = Math.abs(Date.parse(collectedAt) - Date.parse(copies.get(principal)?.readAt ?? "")) / DAY;
    return Number.isNaN(age) ? Number.MAX_SAFE_INTEGER : age;
  };
  const due = principals.filter((principal) => full || daysOld(principal) >= KEPT_FOR_DAYS);
  const weightOf = weighHoldings(account);
  due.sort((a, b) => weightOf(b) - weightOf(a) || daysOld(b) - daysOld(a));

  const effort = log.effort();
  const ownEnd = endOf(BUDGET, effort.deadline);
  const deadline = Math.min(ownEnd, usageUntil ?? ownEnd);
  const jobs = openUsageJobs(connection, accountId, { ...effort, deadline });
  const { read, failed, left } = await spend(BUDGET, due, async (principal): Promise<Usage | undefined> => {
    try {
      const jobId = await jobs.start(principal);
      const services = await poll(connection.timing, deadline, () => jobs.result(principal, jobId));
      if (!services) throw new CloudError({ kind: "deadline", detail: `the job for ${principal} did not end in time` });
      return { principal, readAt: collectedAt, services };
    } catch (error) {
      if (!hasCode(error, NOT_OUR_FAULT)) throw error;
      log.left([principal], failureOf(error).detail);
      return undefined;
    }
  });

  // An answer that is due stands in for a job that had no turn, but never for one that failed.
  const untried = new Set(left);
  const asked = new Set(due);
  const isKept = (principal: string): boolean =>
    !asked.has(principal) || (untried.has(principal) && daysOld(principal) <= MAX_DATA_AGE_DAYS);
  const usage = principals.flatMap((principal) => (isKept(principal) ? copies : read).get(principal) ?? []);

  if (failed[0] && usage.length === 0 && !failed.some(({ error }) => isUnknownValue(error))) {
    log.unavailable(failureOf(failed[0].error));
    return {};
  }
  for (const { subjects, error } of failed) {
    log.failed(
      subjects,
      failureOf(error),
      subjects.some((subject) => copies.has(subject)),
    );
  }
  const limit = `a night runs at most ${BUDGET.subjects} jobs, for at most ${BUDGET.milliseconds / 60_000} minutes`;
  log.left(left, deadline < ownEnd ? `${limit}, and less while other accounts wait for their audit` : limit);
  return { usage };
};
