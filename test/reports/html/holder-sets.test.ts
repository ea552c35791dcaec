import fc from "fast-check";
import { expect, test } from "vitest";
import { holderPacker, unpackHolders } from "../../../reports/html/holder-sets.js";

const groups = ["group/a", "group/b", "group/c"];
const users = Array.from({ length: 8 }, (_, index) => `user/${index}`);

test("any lists of holders come back as they went in", () => {
  const memberships = fc.array(fc.subarray(groups), { minLength: users.length, maxLength: users.length });
  const lists = fc.array(fc.shuffledSubarray([...groups, ...users, "role/r", "user/deleted"]));
  const roundTrip = fc.property(memberships, lists, (groupsOf, all) => {
    // One group is missing from the identities, as when groups could not be listed.
    const identities = [...users, "group/a", "group/b", "role/r"].map((name, index) => ({
      name,
      administrator: false,
      groups: groupsOf[index],
    }));
    const packer = holderPacker(identities);
    const places = all.map(packer.add);
    const holders = unpackHolders(identities, JSON.parse(JSON.stringify(packer)));
    expect(places.map(holders.of)).toEqual(all.map((list) => list.toSorted()));
    expect(places.map(holders.count)).toEqual(all.map((list) => list.length));
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 300 });
});

test("a group's members take no room, and equal lists are stored once", () => {
  const members = users.map((name) => ({ name, administrator: false, groups: ["group/a"] }));
  const packer = holderPacker([{ name: "group/a", administrator: false }, ...members]);
  packer.add(["group/a", ...users]);
  packer.add([...users, "group/a"]);
  expect(packer.sets).toEqual([{ size: 9, listed: [0], except: [] }]);
});
