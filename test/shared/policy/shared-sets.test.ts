import { expect, test } from "vitest";
import { actionSet } from "../../../shared/policy/action-set.js";
import { resourceSet } from "../../../shared/policy/string-set.js";

test.each([actionSet, resourceSet])("a shared set does not follow the list that it was made from (%#)", (setOf) => {
  const list = ["shared:First"];
  const set = setOf(list);
  list.push("shared:Second");
  expect(setOf(["shared:First"])).toBe(set);
  expect(set.globs).toHaveLength(1);
});
