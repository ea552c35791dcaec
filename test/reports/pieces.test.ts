import { expect, test } from "vitest";
import { bytesOf, chunksOf, jsonPieces } from "../../reports/pieces.js";

test.each([0, 1, 16, 17, 100])("JSON with a list of %i items is the same in pieces", (length) => {
  const list = Array.from({ length }, (_, index) => ({ index, absent: undefined, name: '"名' }));
  for (const data of [list, { absent: undefined, list, n: null }]) {
    expect([...jsonPieces(data)].join("")).toBe(JSON.stringify(data));
  }
});

test.each([
  ["none", []],
  ["many small ones", Array(200_000).fill("a名😀")],
  ["one that is larger than any room", ["start", "名".repeat(6_000_000), "end"]],
])("pieces are encoded whole: %s", (_, pieces) => {
  const expected = Buffer.from(pieces.join(""));
  const copies = Array.from(chunksOf(pieces), (chunk) => Buffer.from(chunk));
  expect([bytesOf(pieces).equals(expected), Buffer.concat(copies).equals(expected)]).toEqual([true, true]);
});
