import { expect, test } from "vitest";
import { clockIn } from "../../reports/local-time.js";

test("a day begins at the zone's midnight, and what is no date is shown as it is", () => {
  const times = ["2026-12-21T18:14:59Z", "2026-12-21T18:15:00Z", "N/A"];
  expect(times.map(clockIn("Asia/Kathmandu").day)).toEqual(["2026-12-21", "2026-12-22", "N/A"]);
});

test("UTC reads as it does from the zones' table", () => {
  const times = ["2026-12-21T00:00:59Z", "2026-01-01T07:30:00+08:00"];
  expect(times.map(clockIn("UTC").minute)).toEqual(times.map(clockIn("Etc/GMT").minute));
});
