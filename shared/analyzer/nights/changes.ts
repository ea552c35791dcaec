import { type Account, wasUnread } from "../../account/account.js";
import type { Document } from "../../account/document.js";
import { cached } from "../../collections/cached.js";
import type { Change, Gap } from "../../formats/report.js";
import type { PolicyType } from "../../formats/snapshot.js";
import { compareText } from "../../formats/text-order.js";
import type { Policy } from "../../policy/policy.js";
import { type Comparison, compareGrants, compareGuards } from "../../questions/compare.js";
import { textOf } from "./guards.js";

/** Something that an account has or has not: a policy, a role, an attachment or a membership. */
type Entry = Omit<Change, "verdict">;

const POLICY_TYPES: PolicyType[] = ["Custom", "System"];

export function mayBeWider({ verdict }: Change): boolean {
  return verdict === "wider" || verdict === "different" || verdict === "undecided";
}

/** What differs in RAM between two nights, by meaning. Whatever either night failed to read is left out. */
export function changesBetween(before: Account, after: Account): Change[] {
  const listed = (list: Gap["kind"], entriesOf: (account: Account) => Entry[]): Change[] =>
    wasUnread(before, list) || wasUnread(after, list) ? [] : addedAndRemoved(entriesOf(before), entriesOf(after));
  const unreadGroups = new Set(
    [...before.gaps, ...after.gaps].filter(({ kind }) => kind === "members").map(({ subject }) => subject),
  );

  const policies = POLICY_TYPES.flatMap((type) => {
    const ofType = (account: Account): Document[] => account.policies.filter((policy) => policy.type === type);
    return rewritten("policy", ofType(before), ofType(after), (was, is) => comparePolicyAlone(was, is, after.id));
  });
  return [
    ...policies.sort(byEntry),
    ...rewritten("trust", before.trusts, after.trusts, (was, is) => compareGrants([was], [is], after.id)),
    ...listed("policies", customPolicies),
    ...listed("roles", roles),
    ...listed("attachments", attachments),
    ...listed("groups", memberships).filter(({ subject }) => !unreadGroups.has(subject)),
  ];
}

function rewritten(
  kind: Change["kind"],
  before: readonly Document[],
  after: readonly Document[],
  compare: (was: Policy, is: Policy) => Comparison,
): Change[] {
  const earlier = new Map(before.map((document) => [document.name, textOf(document)]));
  return after.flatMap((document) => {
    const { name, subject, parsed } = document;
    const [was, is] = [earlier.get(name), parsed && textOf(document)];
    if (!was || !is || was.text === is.text) return [];
    const { verdict, ...requests } = compare(was, is);
    return verdict === "same" ? [] : [{ kind, subject, verdict, ...requests }];
  });
}

/** A policy's Denies also bind its holders' other policies, so a weakened guard is wider though it allows nothing. */
export function comparePolicyAlone(before: Policy, after: Policy, accountId: string): Comparison {
  const own = compareGrants([before], [after], accountId);
  if (own.verdict !== "same" && own.verdict !== "narrower") return own;
  const beside = compareGuards(before, after, accountId);
  if (own.verdict === "same") return beside;
  return beside.gained ? { ...own, verdict: "different", gained: beside.gained } : own;
}

function customPolicies({ policies }: Account): Entry[] {
  return policies.filter(({ type }) => type === "Custom").map(({ subject }) => ({ kind: "policy", subject }));
}

function roles({ trusts }: Account): Entry[] {
  return trusts.map(({ subject }) => ({ kind: "trust", subject }));
}

function attachments({ policies }: Account): Entry[] {
  return policies.flatMap(({ subject, attachments }) =>
    attachments.map(({ principal, resourceGroup }) => ({
      kind: "attachment",
      subject,
      principal,
      ...(resourceGroup && { resourceGroup }),
    })),
  );
}

function memberships({ identities }: Account): Entry[] {
  return identities.flatMap((user) =>
    user.groups.map((group) => ({ kind: "membership", subject: group.name, principal: user.name })),
  );
}

function byEntry(a: Entry, b: Entry): number {
  return (
    compareText(a.subject, b.subject) ||
    compareText(a.principal ?? "", b.principal ?? "") ||
    compareText(a.resourceGroup ?? "", b.resourceGroup ?? "")
  );
}

export function addedAndRemoved(before: Entry[], after: Entry[]): Change[] {
  const onlyIn = (these: Entry[], those: Entry[], verdict: Change["verdict"]): Change[] => {
    const bySubject = new Map<string, Map<Entry["principal"], Entry["resourceGroup"][]>>();
    for (const { subject, principal, resourceGroup } of those) {
      const byPrincipal = cached(bySubject, subject, () => new Map());
      cached(byPrincipal, principal, (): Entry["resourceGroup"][] => []).push(resourceGroup);
    }
    const isInThose = ({ subject, principal, resourceGroup }: Entry): boolean =>
      bySubject.get(subject)?.get(principal)?.includes(resourceGroup) ?? false;
    return these.filter((entry) => !isInThose(entry)).map((entry) => ({ ...entry, verdict }));
  };
  return [...onlyIn(after, before, "added"), ...onlyIn(before, after, "removed")].sort(byEntry);
}
