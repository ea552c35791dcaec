import fc from "fast-check";
import { expect, test } from "vitest";
import { actionSet, serviceBit } from "../../../shared/policy/action-set.js";
import { resourceSet } from "../../../shared/policy/string-set.js";

test.each([actionSet, resourceSet])("a shared set does not follow the list that it was made from (%#)", (setOf) => {
  const list = ["shared:First"];
  const set = setOf(list);
  list.push("shared:Second");
  expect(setOf(["shared:First"])).toBe(set);
  expect(set.globs).toHaveLength(1);
});

test("a set's service bits never rule out one of its actions", () => {
  const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 4 });
  const [pattern, action] = [textOf("k", "K", "s", ":", "*", "?", "\u212a"), textOf("k", "K", "s", ":", "\u212a")];
  fc.assert(
    fc.property(fc.array(pattern, { maxLength: 3 }), fc.boolean(), action, (patterns, negated, name) => {
      const set = actionSet(patterns, negated);
      fc.pre(set.hasKey(name.toLowerCase()));
      expect(set.serviceBits & serviceBit(name)).not.toBe(0);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
