import type { Credentials } from "../../../formats/sources.js";
import { parseNetwork } from "../../../policy/address.js";
import { byName, ROOT, type Surroundings, userSubject } from "../../sources/remembered.js";
import { type Difference, switched, type Words } from "./difference.js";

type Part = Omit<Difference, "kind" | "subject">;
type Key = Credentials["keys"][number];

/** When someone last logged on, or last used a key, is no change. */
export function credentialDifferences(before: Surroundings, after: Surroundings, words: Words): Difference[] {
  const earlier = byName(before.users);
  const about = (subject: string, parts: Part[]): Difference[] =>
    parts.map((part) => ({ kind: "credential", subject, ...part }));
  return [
    ...about(ROOT, [
      ...between(before.root, after.root, words),
      ...switched(before.logon?.mfaRequired, after.logon?.mfaRequired, words.mfaRequired),
      ...switched(before.logon?.singleSignOn, after.logon?.singleSignOn, words.singleSignOn),
    ]),
    ...after.users.flatMap(({ name, credentials }) =>
      about(userSubject(name), between(earlier.get(name)?.credentials, credentials, words)),
    ),
  ];
}

function between(was: Credentials | undefined, is: Credentials | undefined, words: Words): Part[] {
  if (!was || !is) return [];
  const parts: Part[] = [];
  if (was.console !== is.console)
    parts.push({ verdict: is.console ? "wider" : "narrower", summary: words.console(is.console) });
  // Whoever can no longer log on has no use for a device, and the credential report stops showing it.
  if (is.console) parts.push(...switched(was.mfa, is.mfa, words.mfa));
  else if (!was.console && was.mfa !== is.mfa) parts.push({ verdict: "different", summary: words.mfa(is.mfa) });

  const [old, current] = [was, is].map(({ keys }) => keys.filter(({ active }) => active)) as [Key[], Key[]];
  return [...parts, ...ofKeys(old, current, words)];
}

function ofKeys(old: Key[], current: Key[], words: Words): Part[] {
  const parts: Part[] = [];
  const madeAt = (keys: Key[]): string => String(keys.map(({ rotatedAt }) => rotatedAt).sort());
  if (old.length !== current.length) {
    parts.push({
      verdict: current.length > old.length ? "wider" : "narrower",
      summary: words.activeKeys(old.length, current.length),
    });
  } else if (madeAt(old) !== madeAt(current)) {
    parts.push({ verdict: "different", summary: words.keyReplaced });
  }

  const limitsAreKnown = [old, current].every(
    (keys) => keys.length > 0 && keys.every(({ networks }) => networks !== null),
  );
  if (!limitsAreKnown) return parts;
  if (admitsMore(old, current))
    parts.push({ verdict: "wider", summary: words.keyLimit(true), weakened: words.keyLimit(true) });
  else if (admitsMore(current, old)) parts.push({ verdict: "narrower", summary: words.keyLimit(false) });
  return parts;
}

/** Whether some key of `these` works from a network where none of `others` does. */
function admitsMore(others: Key[], these: Key[]): boolean {
  if (others.some(({ networks }) => !networks)) return false;
  const known = others.flatMap(({ networks }) => networks ?? []);
  return these.some(
    ({ networks }) => !networks || networks.some((network) => !known.some((each) => contains(each, network))),
  );
}

/** A limit may also name a VPC, which contains only itself. */
function contains(outer: string, inner: string): boolean {
  const [wide, narrow] = [parseNetwork(outer), parseNetwork(inner)];
  return wide && narrow ? wide.first <= narrow.first && narrow.last <= wide.last : outer === inner;
}
