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
