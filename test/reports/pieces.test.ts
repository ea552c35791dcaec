import { setImmediate } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { bytesOf, jsonPieces, writeInChunks } from "../../reports/pieces.js";

test.each([0, 1, 16, 17, 100])("JSON with a list of %i items is the same in pieces", (length) => {
  const list = Array.from({ length }, (_, index) => ({ index, absent: undefined, name: '"名' }));
  for (const data of [list, { absent: undefined, list, n: null }]) {
    expect([...jsonPieces(data)].join("")).toBe(JSON.stringify(data));
  }
});

test.each([
  ["none", []],
  ["many small ones", Array.from({ length: 200_000 }, (_, index) => `${index}名😀`)],
  ["one that is larger than any room", ["start", "名".repeat(6_000_000), "end"]],
])("pieces are encoded whole: %s", async (_, pieces) => {
  const expected = Buffer.from(pieces.join(""));
  const copies = [];
  // A chunk is read only after the next has been made, as a disk would.
  await writeInChunks(pieces, async (chunk) => {
    await setImmediate();
    copies.push(Buffer.from(chunk));
  });
  expect([bytesOf(pieces).equals(expected), Buffer.concat(copies).equals(expected)]).toEqual([true, true]);
});

test("a write that fails is the last, and its error is told", async () => {
  const write = vi.fn().mockRejectedValue(new Error("the disk is full"));
  await expect(writeInChunks(Array(100).fill("a".repeat(100_000)), write)).rejects.toThrow("the disk is full");
  expect(write).toHaveBeenCalledOnce();
});

test("when making a piece fails, the write under way ends first", async () => {
  function* failing() {
    yield* ["a".repeat(150_000), "b".repeat(150_000)];
    throw new Error("no more");
  }
  const written = [];
  const write = async (chunk) => written.push(await setImmediate(chunk.length));
  await expect(writeInChunks(failing(), write)).rejects.toThrow("no more");
  expect(written).toEqual([150_000]);
});
