// Usage jobs may keep a worker for minutes, and a scan of several accounts has one time limit. Every account's audit comes
// first, so the jobs get only the time that the accounts still waiting will not need.

/** Kept for each round of waiting accounts: enough for a large account whose credentials take their whole budget. */
const TIME_FOR_A_ROUND = 5 * 60_000;
/** Jobs that end in seconds are worth this share of the time, even where none seems to be spare. */
const LEAST_SHARE = 0.1;
const DAY = 86_400_000;
const NIGHTS_IN_A_TURN = 7;

/** Gives the time at which an account that starts now must stop its jobs, by the number of accounts behind it. */
export function shareUsageTime(
  accounts: number,
  atOnce: number,
  deadline: number | undefined,
): (waiting: number) => number | undefined {
  if (deadline === undefined || accounts <= atOnce) return () => undefined;
  const least = ((deadline - Date.now()) * LEAST_SHARE) / Math.ceil(accounts / atOnce);
  return (waiting) => {
    const spareUntil = deadline - Math.ceil(waiting / atOnce) * TIME_FOR_A_ROUND;
    return Math.round(Math.max(spareUntil, Date.now() + least));
  };
}

/** Spare time depends on an account's place in the queue, so the queue starts further on each night. */
export function inTonightsOrder<T>(accounts: T[], time: string): T[] {
  const night = Math.floor(Date.parse(time) / DAY) % NIGHTS_IN_A_TURN;
  const start = Math.floor((accounts.length * night) / NIGHTS_IN_A_TURN);
  return [...accounts.slice(start), ...accounts.slice(0, start)];
}
