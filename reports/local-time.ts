import { cached } from "../shared/collections/cached.js";

export interface Clock {
  /** 2026-12-21 */
  day(time: string): string;
  /** 2026-12-21 18:00 */
  minute(time: string): string;
}

const QUARTER_HOUR = 900_000;
const clocks = new Map<string, Clock>();

/** Writes times as they are in a zone, in the one order that readers of both languages and spreadsheets agree on. */
export function clockIn(timeZone: string): Clock {
  return cached(clocks, timeZone, () => newClock(timeZone));
}

/** Loading the time zones takes longer than all the formatting of a report. */
function minuteInUtc(time: string): string {
  return new Date(time).toISOString().slice(0, 16).replace("T", " ");
}

function minuteIn(timeZone: string): Clock["minute"] {
  const format = new Intl.DateTimeFormat("en-US", {
    timeZone,
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
  });
  return (time) => {
    const at = Object.fromEntries(format.formatToParts(new Date(time)).map(({ type, value }) => [type, value]));
    return `${at.year}-${at.month}-${at.day} ${at.hour}:${at.minute}`;
  };
}

function newClock(timeZone: string): Clock {
  const minute = timeZone === "UTC" ? minuteInUtc : minuteIn(timeZone);
  // Formatting is slow, and usage has very many times. In every zone, a day begins on a quarter of an hour.
  const days = new Map<number, string>();
  const day = (time: string): string => {
    const quarter = Math.floor(Date.parse(time) / QUARTER_HOUR);
    // A service's own dates are stored as they came, and one that is no date must not cost the night's report.
    return Number.isNaN(quarter) ? time : cached(days, quarter, () => minute(time).slice(0, 10));
  };
  return { minute, day };
}
