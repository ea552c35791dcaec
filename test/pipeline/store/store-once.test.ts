import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import * as z from "zod";
import { storeOnce } from "../../../pipeline/store/store-once.js";

const RUN = { id: "20261221T180000Z", time: "2026-12-21T18:00:00Z", scheduled: true };

/** Stores a run of some files, and lists when each write began and ended. */
async function stored(files, refused = undefined) {
  const events = [];
  const write = async (key) => {
    const name = key.split("/").at(-1);
    events.push(`${name} begins`);
    await setImmediate();
    if (name === refused) throw new Error("refused");
    events.push(`${name} ends`);
    return true;
  };
  const store = { read: async () => undefined, write, create: write };
  const outcome = await storeOnce({ store, name: "account" }, RUN, {
    shape: z.object({}),
    produce: async () => ({ report: {}, files }),
    latestPage: () => "page",
    withGap: (report) => report,
  });
  return { events, problem: outcome.problem };
}

test("files are stored one at a time, the two that vouch for them last", async () => {
  const { events } = await stored({ a: async () => "a", b: () => "b" });
  const names = ["a", "b", "report.json", "latest.html", "latest.json"];
  expect(events).toEqual(names.flatMap((name) => [`${name} begins`, `${name} ends`]));
});

test("after a refusal nothing more is stored, even if a later file cannot be rendered", async () => {
  const files = { a: () => "a", b: () => Promise.reject(new Error("unrenderable")), c: () => "c" };
  expect(await stored(files, "a")).toEqual({ events: ["a begins"], problem: "the report was not stored: refused" });
  expect(await stored(files)).toEqual({
    events: ["a begins", "a ends"],
    problem: "the report was not stored: unrenderable",
  });
});
