import fc from "fast-check";
import { expect, test } from "vitest";
import { readJson } from "../../../../shared/policy/source/json.js";
import { fileSource } from "../../../../shared/policy/source/source.js";

test("sound JSON is read as the lenient parser reads it", () => {
  const layouts = fc.constantFrom("", " ", "\t", "\r\n", "\r");
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "binary-ascii" }), layouts, layouts, (value, indent, margin) => {
      const text = margin + JSON.stringify(value, null, indent) + margin;
      // The comment sends the text the lenient way, and moves nothing.
      expect(readJson(fileSource(text))).toEqual(readJson(fileSource(`${text} // end`)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a repeated key, a spaced colon and a number's digits are all kept", () => {
  const { members } = readJson(fileSource('{"a" : 1000000000000000001,"a":"\\u0062:"}'));
  expect(members.map(({ key, value }) => [key.text, value.text])).toEqual([
    ["a", "1000000000000000001"],
    ["a", "b:"],
  ]);
});
