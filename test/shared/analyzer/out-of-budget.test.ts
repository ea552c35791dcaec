// An audit's searches share one budget, so any of them may be the first to give up.
import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Reasoner } from "../../../shared/access/reasoner.js";
import { analyze, snapshotSchema } from "../../../shared/index.js";
import { Undecided } from "../../../shared/policy/budget.js";

const snapshot = snapshotSchema.parse(JSON.parse(readFileSync("examples/snapshot.json", "utf8")));
const options = { runId: "run", time: snapshot.collectedAt };

test("wherever the budget ends, there is a report with gaps, and nothing is fixed", () => {
  const { find } = Reasoner.prototype;
  const spy = vi.spyOn(Reasoner.prototype, "find");
  const previous = { report: analyze(snapshot, options), snapshot };
  const searches = spy.mock.calls.length;
  for (let share = 0; share < 30; share++) {
    let left = (searches * share) / 30;
    spy.mockImplementation(function (...question) {
      if (left-- <= 0) throw new Undecided("the search budget is spent");
      return find.apply(this, question);
    });
    const { run, fixed } = analyze(snapshot, { ...options, previous });
    expect([share, run.complete, fixed]).toEqual([share, false, []]);
  }
});
