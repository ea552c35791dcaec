import { parsedOrUndefined } from "../../../account/document-reader.js";
import type { Directory } from "../../../formats/sources.js";
import { EVERYTHING } from "../../../policy/everything.js";
import { findGain } from "../../../policy/gain.js";
import type { Policy } from "../../../policy/policy.js";
import { byName, controlPoliciesOf, controlPolicySubject, type Surroundings } from "../../sources/remembered.js";
import { addedAndRemoved, comparePolicyAlone } from "../changes.js";
import { deniesAlone, hasDenies, isWeakened, withoutDeadDenies } from "../guards.js";
import type { Difference, Words } from "./difference.js";

type Levels = NonNullable<Directory["levels"]>;

export function controlPolicyDifferences(
  before: Surroundings,
  after: Surroundings,
  accountId: string,
  words: Words,
): Difference[] {
  const [oldLevels, newLevels] = [before, after].map(({ directory }) => (directory === null ? [] : directory?.levels));
  if (!oldLevels || !newLevels) return [];
  const [old, current] = [controlPoliciesOf(before.directory), controlPoliciesOf(after.directory)];
  const earlier = byName(old);
  const entryOf = ({ name }: { name: string }): Pick<Difference, "kind" | "subject"> => ({
    kind: "control-policy",
    subject: controlPolicySubject(name),
  });

  const altered = current.flatMap((policy): Difference[] => {
    const known = earlier.get(policy.name);
    if (!known) return [];
    const found: Difference[] = [];
    const [was, is] =
      known.document === policy.document ? [] : [known, policy].map(({ document }) => parsedOrUndefined(document));
    const { verdict, ...requests } = was && is ? comparePolicyAlone(was, is, accountId) : { verdict: "same" as const };
    if (verdict !== "same") found.push({ ...entryOf(policy), verdict, ...requests });
    if (String(known.targets.toSorted()) !== String(policy.targets.toSorted())) {
      found.push({
        ...entryOf(policy),
        verdict: "different",
        summary: words.attachedTo(known.targets, policy.targets),
      });
    }
    return found;
  });
  const differences: Difference[] = [...altered, ...addedAndRemoved(old.map(entryOf), current.map(entryOf))];

  // The levels guard together, so a Deny that only moved from one policy to another is no news.
  const suspects = differences.filter(({ verdict }) => verdict !== "narrower");
  const guards = old
    .filter(({ document }) => hasDenies(parsedOrUndefined(document)))
    .map((policy) => entryOf(policy).subject);
  const cause = suspects.find(({ subject }) => guards.includes(subject)) ?? suspects[0];
  if (cause && letMoreThrough(oldLevels, newLevels)) cause.weakened = words.controlWeakened;
  return differences;
}

function letMoreThrough(before: Levels, after: Levels): boolean {
  const [old, current] = [limitsOf(before), limitsOf(after)];
  if (isWeakened(old.flat(), current.flat())) return true;
  // Every level must allow, so an old level still holds when some present level allows no more than it did.
  const isKept = (level: Policy[]): boolean =>
    [[EVERYTHING], ...current].some(
      (other) =>
        findGain(level.map(withoutDeadDenies), [
          ...other.map(withoutDeadDenies),
          ...current.flat().map(deniesAlone),
        ]) === "none",
    );
  return !old.every(isKept);
}

/** A level with no policy, or with an unread one, limits nothing. */
function limitsOf(levels: Levels): Policy[][] {
  return levels
    .map(({ policies }) => policies.map(({ document }) => parsedOrUndefined(document)))
    .filter((level): level is Policy[] => level.length > 0 && !level.includes(undefined));
}
