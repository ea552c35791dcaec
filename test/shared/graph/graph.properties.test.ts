// Holds the scan, who-can and what-can to the model on random tiny accounts. PROPERTY_SCALE=32 covers 5,120 accounts.
import { setImmediate } from "node:timers/promises";
import { beforeAll, describe, expect, test } from "vitest";
import { TECHNIQUE_NAMES } from "./carry-out.js";
import { COMMAND_NAMES, compare } from "./compare.js";
import { generateAccount, toSnapshot } from "./generator.js";
import { modelOf } from "./model.js";
import { accountInShort, shrink } from "./shrink.js";

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const ACCOUNTS = 160 * Number(process.env.PROPERTY_SCALE ?? 1);

const results = [];
const resultsOf = (command) => results.filter((result) => result.command === command);

beforeAll(async () => {
  for (let index = 0; index < ACCOUNTS; index++) {
    const snapshot = toSnapshot(generateAccount(SEED, index));
    const model = modelOf(snapshot);
    for (const command of COMMAND_NAMES) results.push({ index, command, ...compare(command, snapshot, model) });
    // The test runner's own messages time out if the worker never yields.
    await setImmediate();
  }
}, 1000 * ACCOUNTS);

/** The first account with a fault of this kind, shrunk, or undefined. */
function firstFailure(command, kind) {
  const ofKind = ({ faults }) => faults.filter((fault) => fault.kind === kind);
  const failing = resultsOf(command).filter((result) => ofKind(result).length > 0);
  if (failing.length === 0) return undefined;
  const faultsIn = (account) => ofKind(compare(command, toSnapshot(account)));
  const account = shrink(generateAccount(SEED, failing[0].index), (smaller) => faultsIn(smaller).length > 0);
  const indexes = failing.slice(0, 10).map(({ index }) => index);
  return [
    `${failing.length} of ${ACCOUNTS} accounts fail with seed ${SEED}, starting with ${indexes}. The first, shrunk:`,
    accountInShort(account),
    ...faultsIn(account).map(({ text }) => `=> ${text}`),
  ].join("\n");
}

describe.each(COMMAND_NAMES)("%s", (command) => {
  test.each([
    ["misses nothing that the model finds", "missed"],
    ["finds nothing that the model does not", "invented"],
    ["shows only paths that can be carried out", "broken path"],
    ["shows a path without conditions when there is one", "needless condition"],
    ["reports no gap", "gap"],
  ])("%s", (_, kind) => {
    const failure = firstFailure(command, kind);
    if (failure) expect.fail(failure);
  });

  test("is seldom asked something that has too many states for the model", () => {
    const total = (key) => resultsOf(command).reduce((sum, result) => sum + result[key], 0);
    expect(total("skipped") / total("asked")).toBeLessThan(0.02);
  });
});

test("every technique is on some path that is shown", () => {
  const seen = new Set(results.flatMap(({ paths }) => paths.flat().map(({ technique }) => technique)));
  expect(TECHNIQUE_NAMES.filter((technique) => !seen.has(technique))).toEqual([]);
});

test("paths of three steps or more are common", () => {
  const paths = results.flatMap((result) => result.paths);
  expect(paths.filter((path) => path.length >= 3).length / paths.length).toBeGreaterThan(0.05);
});
