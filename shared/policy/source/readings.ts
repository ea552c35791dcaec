import type { Span } from "../policy.js";
import { PolicySyntaxError } from "./source.js";

const MAX_READINGS = 64;

/**
 * Nobody documents which of two repeated keys RAM obeys. Each choice is one reading of the statement,
 * and the readings together are the statement at its widest.
 */
export function checkReadings(count: number, at: Span): void {
  if (count > MAX_READINGS) {
    throw new PolicySyntaxError(`repeated keys give this statement more than ${MAX_READINGS} meanings`, at, "limit");
  }
}

/** Every way to take one reading from each part, joined. */
export function combineReadings<Item>(parts: Item[][][], at: Span): Item[][] {
  let combined: Item[][][] = [[]];
  for (const readings of parts) {
    checkReadings(combined.length * readings.length, at);
    if (readings.length === 1) for (const chosen of combined) chosen.push(readings[0] as Item[]);
    else combined = combined.flatMap((chosen) => readings.map((reading) => [...chosen, reading]));
  }
  return combined.map((chosen) => chosen.flat());
}
