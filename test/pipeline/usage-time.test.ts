import { expect, test, vi } from "vitest";
import { inTonightsOrder, shareUsageTime } from "../../pipeline/fan-out/usage-time.js";

const MINUTE = 60_000;

/** A night of 59 minutes, in rounds of 16 accounts whose jobs would take their whole eight minutes. */
function playNight(accounts: number, auditTakes: number) {
  let now = 0;
  vi.spyOn(Date, "now").mockImplementation(() => now);
  const usageUntil = shareUsageTime(accounts, 16, 59 * MINUTE);
  const withUsage = [];
  for (let waiting = accounts - 16; waiting >= 0; waiting -= 16) {
    const until = usageUntil(waiting) ?? Number.POSITIVE_INFINITY;
    now += auditTakes;
    if (now > 59 * MINUTE) return undefined;
    const jobsGet = Math.max(0, Math.min(8 * MINUTE, until - now));
    withUsage.push(jobsGet >= 4 * MINUTE);
    now += jobsGet;
  }
  return withUsage.filter(Boolean).length * 16;
}

test.each([
  [96, 0.5, 96],
  [160, 4, 16],
  [512, 0.5, 64],
  [1024, 0.5, 32],
])("%i accounts of %d minutes all get their audit, and at least %i their usage", (accounts, minutes, least) => {
  expect(playNight(accounts, minutes * MINUTE)).toBeGreaterThanOrEqual(least);
});

test("in a week, each part of the queue comes last once", () => {
  const accounts = [1, 2, 3, 4, 5, 6, 7];
  expect(accounts.map((day) => inTonightsOrder(accounts, `2026-12-0${day}T18:00:00Z`).at(-1)).sort()).toEqual(accounts);
});
