import { afterEach, expect, test, vi } from "vitest";
// The query loads a copy of its own: the shared one remembers the last start of other tests, on the real clock.
import { onDemandRun, scheduledRun } from "../../../pipeline/job/run.js?unshared";

afterEach(() => void vi.useRealTimers());

test("runs within one second have their own ids, which sort in order between two timers' ids", () => {
  vi.setSystemTime("2026-12-21T18:00:00.000Z");
  const ids = [
    scheduledRun(new Date("2026-12-22T02:00:00+08:00")),
    ...Array.from({ length: 200 }, onDemandRun),
    scheduledRun(new Date("2026-12-21T18:00:01Z")),
  ].map(({ id }) => id);
  expect(ids[0]).toBe("20261221T180000Z");
  expect([...new Set(ids)].sort()).toEqual(ids);
});
