import fc from "fast-check";
import { expect, test } from "vitest";
import { editDistance, nearest } from "../../../shared/policy/nearest.js";

test.each([
  ["", "abc", 3],
  ["Object", "Object", 0],
  ["Object", "Objects", 1],
  ["Object", "Obejct", 1],
  ["Object", "object", 1],
  ["kitten", "sitting", 3],
])("%j and %j are %i apart", (a, b, distance) => {
  expect([editDistance(a, b), editDistance(b, a)]).toEqual([distance, distance]);
});

test("nearest ignores case, prefers the closest and keeps to its distance", () => {
  const names = ["PutObject", "GetObjectAcl", "GetObject"];
  expect(nearest("getobjetc", names)).toBe("GetObject");
  expect(nearest("GetObjectAc", names)).toBe("GetObjectAcl");
  expect(nearest("GetBucket", names)).toBeUndefined();
  expect(nearest("GetObje", names, 1)).toBeUndefined();
});

test("a name is near just when its whole distance is within the limit", () => {
  const name = fc.string({ unit: fc.constantFrom("a", "b", "c"), maxLength: 6 });
  fc.assert(
    fc.property(name, name, fc.nat(2), (a, b, limit) => {
      expect(nearest(a, [b], limit)).toBe(editDistance(a, b) <= limit ? b : undefined);
    }),
    { seed: 1, numRuns: 5000 },
  );
});
