// The bookkeeping of one source: whether to read it, how long to wait, and whether a failure is a gap.
import * as z from "zod";
import { GAP_KINDS } from "../../../shared/analyzer/sources/gap-kinds.js";
import type { Settings } from "../../../shared/formats/settings.js";
import { READ_GAP_CAUSES, type ReadGap, type SourceStatus } from "../../../shared/formats/snapshot.js";
import { distinctSorted } from "../../../shared/formats/text-order.js";
import type { Source } from "../../../shared/formats/vocabulary.js";
import { PURPOSES } from "../../cloud/actions.js";
import type { Connection } from "../../cloud/connection.js";
import type { Effort, Failure } from "../../cloud/failure.js";

/** A failure as a dispatcher sends it to a worker. */
export const failureSchema = z.object({
  cause: z.enum(READ_GAP_CAUSES),
  detail: z.string(),
  action: z.string().optional(),
});

/** The status of a source that is not to be read. `auto` never takes a private network to a public host. */
export function statusIfOff(
  source: Source,
  read: Settings["read"],
  { endpoints }: Connection,
): SourceStatus | undefined {
  const { endpoint } = PURPOSES[source];
  if (read[source] === false) return { state: "off" };
  if (read[source] === true || !endpoints.RAM || endpoints[endpoint]) return undefined;
  return { state: "off", detail: `RAM_AUDIT_ENDPOINT_RAM is set, and RAM_AUDIT_ENDPOINT_${endpoint} is not` };
}

/** Throughout, `hadIt` says that an earlier run read the thing in question. */
export interface SourceLog {
  /** For the calls that concern the whole source, or with `hadIt` one thing in it. */
  effort(hadIt?: boolean): Effort;
  /** Nothing of the source was read. */
  unavailable(failure: Failure): void;
  /** There is nothing to read, which is no gap whatever the settings. */
  unused(why: string): void;
  failed(subjects: string[], failure: Failure, hadIt: boolean): void;
  /** Not read, and no gap whatever the settings. */
  left(subjects: string[], why: string): void;
  /** Where the next night's budget goes on. */
  resumeAt(subject: string): void;
  status(): SourceStatus;
}

export function startSource(
  source: Source,
  night: { required: boolean; hadSource: boolean; deadline?: number; gaps: ReadGap[] },
): SourceLog {
  const { required, hadSource, deadline, gaps } = night;
  const gap = GAP_KINDS[source];
  // All are named when the source is refused, so that one round of granting is enough.
  const actions = [...PURPOSES[source].actions];
  const missing: string[] = [];
  const failures: Failure[] = [];
  const reasons: string[] = [];
  let whole: SourceStatus | undefined;
  let resumeAt: string | undefined;

  return {
    effort: (hadIt = hadSource) => ({ deadline, brief: !required && !hadIt }),
    unavailable(failure) {
      whole = { state: "unavailable", detail: failure.detail, ...(failure.action && { actions }) };
      if (required || hadSource) gaps.push({ kind: gap.whole, ...failure });
    },
    unused(why) {
      whole = { state: "off", detail: why };
    },
    failed(subjects, failure, hadIt) {
      missing.push(...subjects);
      failures.push(failure);
      if (!required && !hadIt) return;
      const [subject, ...others] = subjects;
      gaps.push(others.length > 0 ? { kind: gap.whole, ...failure } : { kind: gap.one, subject, ...failure });
    },
    left(subjects, why) {
      missing.push(...subjects);
      if (subjects.length > 0) reasons.push(why);
    },
    resumeAt(subject) {
      resumeAt = subject;
    },
    status() {
      if (whole) return whole;
      if (missing.length === 0) return { state: "read" };
      // The first of each, in an order that the replies' does not change.
      const details = [failures.map(({ detail }) => detail), reasons].flatMap((all) => distinctSorted(all).slice(0, 1));
      const toGrant = distinctSorted(failures.flatMap(({ action }) => action ?? []));
      return {
        state: "partial",
        detail: details.join("; "),
        ...(toGrant.length > 0 && { actions: toGrant }),
        missing: distinctSorted(missing),
        ...(resumeAt && { resumeAt }),
      };
    },
  };
}
