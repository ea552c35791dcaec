import { actionNamed } from "../../catalog/expand.js";
import type { Finding } from "../../formats/finding.js";
import type { ClosedFinding } from "../../formats/report.js";
import type { Audit } from "../../rules/audit.js";
import { createMoves } from "./moved.js";
import type { TwoNights } from "./two-nights.js";
import { restsOn } from "./unread.js";

/** Why an earlier finding was not made again. */
export function createWhyGone(nights: TwoNights): (old: Finding) => "unread" | "fixed" | ClosedFinding["reason"] {
  const { unread, baseline, growth, changes, audit } = nights;
  const promotions = changes.filter(({ kind, verdict }) => kind === "administrator" && verdict === "added");
  const wasGuess = createGuesses(
    nights,
    nights.previous.gaps.some(({ kind }) => kind === "attachments"),
  );
  const hasMoved = growth && createMoves(growth);
  const promoted = new Set(promotions.map(({ subject }) => subject));

  return (old) => {
    if (audit.settings.rules[old.rule] === "off") return "reassessed";
    if (old.path.length > 0 && promoted.has(old.subject)) return "grew";
    if (unread.hides(old)) return "unread";
    if (old.status !== "unread" && wasGuess(old)) return "reassessed";
    if ((baseline.differs || old.outdated) && !baseline.counterpartOf(old)) return "reassessed";
    if (growth?.outgrew(old) || hasMoved?.(old)) return "grew";
    // A right that has been used since, or whose use is no longer known, was not taken away.
    return restsOn(old, "usage") && stillHasAll(old, audit) ? "reassessed" : "fixed";
  };
}

/** Tells findings that were made without knowing who holds what, about a text that is the same on both nights. */
export function createGuesses(
  { previous, audit: { account } }: TwoNights,
  attachmentsUnread: boolean,
): (finding: Finding) => boolean {
  if (!attachmentsUnread) return () => false;
  const earlier = new Map([
    ...previous.policies.map(({ subject, document, lastRead }) => [subject, document ?? lastRead] as const),
    ...previous.identities.map(({ name, trustPolicy, lastRead }) => [name, trustPolicy ?? lastRead] as const),
  ]);
  const same = [...account.policies, ...account.trusts].filter(
    ({ subject, parsed }) => parsed && parsed.text === earlier.get(subject),
  );
  const unchanged = new Set(same.map(({ subject }) => subject));
  return ({ subject, holders, path }) =>
    unchanged.has(subject) && holders.every((holder) => holder === subject && path.length === 0);
}

function stillHasAll({ rule, subject, actions }: Finding, { account, permissions }: Audit): boolean {
  const holder = account.identities.find(({ name }) => name === subject);
  const scopes = holder ? permissions.inEachScope(holder) : [];
  const has = (action: string): boolean => scopes.some((access) => access.grantsOf(actionNamed(action)).length > 0);
  return permissions.attempt(rule, subject, () => actions.every(has)) ?? true;
}
