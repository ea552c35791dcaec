// Holds the questions and the summary to the model on random tiny companies. PROPERTY_SCALE=30 covers 300 of them.
import { setImmediate } from "node:timers/promises";
import { beforeAll, describe, expect, test } from "vitest";
import { shrink } from "../shrink.js";
import { COMMAND_NAMES, compare } from "./compare.js";
import { companyInShort, generateCompany, isWholeCompany, toSnapshots } from "./generator.js";
import { companyModelOf } from "./model.js";

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const COMPANIES = 10 * Number(process.env.PROPERTY_SCALE ?? 1);

const results = [];
const resultsOf = (command) => results.filter((result) => result.command === command);

beforeAll(async () => {
  for (let index = 0; index < COMPANIES; index++) {
    const snapshots = toSnapshots(generateCompany(SEED, index));
    const model = companyModelOf(snapshots);
    for (const command of COMMAND_NAMES) results.push({ index, command, ...compare(command, snapshots, model) });
    // The test runner's own messages time out if the worker never yields.
    await setImmediate();
  }
}, 30_000 * COMPANIES);

/** The first company with a fault of this kind, shrunk, or undefined. */
function firstFailure(command, kind) {
  const ofKind = ({ faults }) => faults.filter((fault) => fault.kind === kind);
  const failing = resultsOf(command).filter((result) => ofKind(result).length > 0);
  if (failing.length === 0) return undefined;
  const faultsIn = (company) => ofKind(compare(command, toSnapshots(company)));
  const stillFails = (smaller) => faultsIn(smaller).length > 0;
  const company = shrink(generateCompany(SEED, failing[0].index), stillFails, isWholeCompany);
  const indexes = failing.slice(0, 10).map(({ index }) => index);
  return [
    `${failing.length} of ${COMPANIES} companies fail with seed ${SEED}, starting with ${indexes}. The first, shrunk:`,
    companyInShort(company),
    ...faultsIn(company).map(({ text }) => `=> ${text}`),
  ].join("\n");
}

describe.each(COMMAND_NAMES)("%s", (command) => {
  test.each([
    ["misses nothing that the model finds", "missed"],
    ["finds nothing that the model does not", "invented"],
    ["shows only paths whose steps are linked", "broken path"],
    ["reports no gap", "gap"],
  ])("%s", (_, kind) => {
    const failure = firstFailure(command, kind);
    if (failure) expect.fail(failure);
  });

  test("is often answered yes by the model, and seldom not at all", () => {
    const total = (key) => resultsOf(command).reduce((sum, result) => sum + result[key], 0);
    expect(total("confirmed") / total("asked")).toBeGreaterThan(0.02);
    expect(total("skipped") / total("asked")).toBeLessThan(0.05);
  });
});

test("paths start from people, and go through three accounts", () => {
  const paths = results.flatMap((result) => result.paths);
  const accountsOn = (path) => new Set(path.flatMap(({ from, to }) => `${from} ${to}`.match(/\d{16}/g) ?? []));
  expect(paths.some(([first]) => first.technique === "sign-in")).toBe(true);
  expect(paths.some((path) => accountsOn(path).size === 3)).toBe(true);
});
