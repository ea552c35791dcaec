import { cached } from "../collections/cached.js";
import type { Report } from "../formats/report.js";
import type { PolicyType, Snapshot } from "../formats/snapshot.js";
import { compareText } from "../formats/text-order.js";
import type { OpenGap } from "../formats/words/gaps.js";
import { type Account, type AccountPolicy, deniesOf, type Holding, type Identity, newIdentity } from "./account.js";
import { readBuckets, readControlPolicies } from "./buckets-and-control-policies.js";
import { holdingsThrough } from "./holdings.js";
import { makerOf } from "./made-by.js";
import { type ParsedTexts, parsedOrUndefined, parseInto } from "./parse.js";

export function policyKey(type: PolicyType, name: string): string {
  return `${type}/${name}`;
}

/** Joins a snapshot's lists into who holds what. Whatever is missing from it ends up in `gaps`.
 * Two nights that share `parsed` parse an unchanged text once. */
export function readAccount(snapshot: Snapshot, previous?: Report, parsed: ParsedTexts = new Map()): Account {
  const gaps: OpenGap[] = [];
  const policies = readPolicies(snapshot, previous);
  const identities = new Map<string, Identity>();
  const identity = (name: string): Identity => {
    const key = name.toLowerCase();
    return identities.get(key) ?? cached(identities, key, () => newIdentity(name, kindOf(name)));
  };

  const users = new Map<string, Identity>();
  for (const { name, id, credentials } of snapshot.users) {
    const user = identity(`user/${name}`);
    users.set(name, user);
    user.id = id;
    user.credentials = credentials;
  }
  for (const { name, serviceLinked, trustPolicy } of snapshot.roles) {
    const role = identity(`role/${name}`);
    role.serviceLinked = serviceLinked;
    role.trust = { name, subject: `role/${name}`, text: trustPolicy };
  }
  const listedWhole = new Set<Identity>();
  for (const { name, members } of snapshot.groups.toSorted((a, b) => compareText(a.name, b.name))) {
    const group = identity(`group/${name}`);
    if (members) listedWhole.add(group);
    for (const member of members ?? []) {
      const { groups } = users.get(member) ?? identity(`user/${member}`);
      if (groups.at(-1) !== group) groups.push(group);
    }
  }
  for (const { policy, policyType, principal, resourceGroup } of snapshot.attachments) {
    const { attachments } = policies.get(policyKey(policyType, policy)) as AccountPolicy;
    attachments.push({ principal: identity(principal).name, resourceGroup: resourceGroup ?? null });
  }

  const sortedPolicies = [...policies.values()].sort((a, b) => compareText(a.subject, b.subject));
  for (const policy of sortedPolicies) {
    policy.attachments.sort(
      (a, b) => compareText(a.principal, b.principal) || compareText(String(a.resourceGroup), String(b.resourceGroup)),
    );
    for (const { principal, resourceGroup } of policy.attachments)
      identity(principal).holdings.push({ policy, resourceGroup, through: undefined });
  }
  const sorted = [...identities.values()].sort((a, b) => compareText(a.name, b.name));
  linkHolders(sorted);

  for (const gap of snapshot.gaps) gaps.push({ ...gap, subject: gap.subject && currentSubject(gap.subject, policies) });
  const named = new Set(gaps.map((gap) => `${gap.kind} ${gap.subject ?? ""}`));
  const requireGap = (kind: OpenGap["kind"], list: OpenGap["kind"], subject: string): void => {
    if (named.has(`${kind} ${subject}`) || named.has(`${list} `)) return;
    gaps.push({ kind, subject, cause: "other", detail: "it is not in the snapshot" });
  };
  for (const policy of sortedPolicies) {
    if (policy.text === null) requireGap("policy", "policies", policy.subject);
    else parseInto(policy, "policy", gaps, parsed);
  }
  const earlierTrusts = new Map(
    previous?.identities.map(({ name, trustPolicy, lastRead }) => [name, trustPolicy ?? lastRead]),
  );
  for (const { name, trust } of sorted.filter(({ kind }) => kind === "role")) {
    if (typeof trust?.text === "string") parseInto(trust, "trust", gaps, parsed);
    else requireGap("trust", "roles", name);
    if (trust?.text === null) trust.lastKnown = parsedOrUndefined(earlierTrusts.get(name));
  }
  const partlyListed = sorted.filter((group) => group.kind === "group" && !listedWhole.has(group));
  for (const group of partlyListed) requireGap("members", "groups", group.name);
  markUnsure(sorted, sortedPolicies, partlyListed, named.has("attachments "));
  markPossibleGroups(sorted, partlyListed, previous);
  if (!named.has("attachments ")) {
    for (const role of sorted) if (role.kind === "role") role.madeBy = makerOf(role, snapshot);
  }

  const trusts = sorted.flatMap((role) => (role.trust && !role.serviceLinked ? [role.trust] : []));
  return {
    id: snapshot.accountId,
    source: "account",
    policies: sortedPolicies,
    identities: sorted,
    trusts,
    gaps,
    buckets: readBuckets(snapshot, gaps),
    ...readControlPolicies(snapshot, gaps),
    snapshot,
  };
}

function linkHolders(identities: Identity[]): void {
  const groups = identities.filter(({ kind }) => kind === "group");
  const throughGroup = new Map(groups.map((group) => [group, holdingsThrough(group)]));
  for (const holder of identities) {
    holder.holdings = holder.holdings.concat(...holder.groups.map((group) => throughGroup.get(group) as Holding[]));
    holder.holdings.forEach(({ policy: { holders } }) => {
      if (holders[holders.length - 1] !== holder) holders.push(holder);
    });
  }
}

function kindOf(name: string): Identity["kind"] {
  // The name's own start would be a copy of the word, which is slower to compare.
  return name.startsWith("user/") ? "user" : name.startsWith("group/") ? "group" : "role";
}

function readPolicies(snapshot: Snapshot, previous: Report | undefined): Map<string, AccountPolicy> {
  const listed = new Map(snapshot.policies.map((each) => [policyKey(each.type, each.name), each]));
  for (const { policy: name, policyType: type } of snapshot.attachments) {
    if (!listed.has(policyKey(type, name)))
      listed.set(policyKey(type, name), { name, type, description: "", document: null });
  }
  const earlier = new Map(
    previous?.policies.map((each) => [policyKey(each.type, each.name), each.document ?? each.lastRead]),
  );
  const policies = new Map<string, AccountPolicy>();
  for (const [key, { name, type, description, document }] of listed) {
    const shadowed = type === "System" && listed.has(policyKey("Custom", name));
    policies.set(key, {
      name,
      type,
      subject: `${shadowed ? "system-policy" : "policy"}/${name}`,
      description: description ?? "",
      text: document,
      // Keys that are added later would give each policy a layout of its own, which is slow to read.
      parsed: undefined,
      written: undefined,
      allowsOnly: false,
      hasDeny: undefined,
      lastKnown: document === null ? parsedOrUndefined(earlier.get(key)) : undefined,
      attachments: [],
      holders: [],
    });
  }
  return policies;
}

/** A report says `system-policy/` only where a custom policy has the same name. */
function currentSubject(subject: string, policies: Map<string, AccountPolicy>): string {
  const name = /^system-policy\/(.*)/s.exec(subject)?.[1];
  return (name && policies.get(policyKey("System", name))?.subject) || subject;
}

function markUnsure(
  identities: Identity[],
  policies: AccountPolicy[],
  partlyListed: Identity[],
  attachmentsUnread: boolean,
): void {
  const isUnknown = (policy: AccountPolicy): boolean => !policy.parsed && !policy.lastKnown;
  const anyUserMayBeDenied = partlyListed.some((group) =>
    group.holdings.some(({ policy }) => isUnknown(policy) || deniesOf(policy).length > 0),
  );
  for (const identity of identities) {
    identity.unsure = attachmentsUnread || (identity.kind === "user" && anyUserMayBeDenied);
  }
  for (const { holders } of policies.filter(isUnknown)) for (const holder of holders) holder.unsure = true;
}

function markPossibleGroups(identities: Identity[], partlyListed: Identity[], previous: Report | undefined): void {
  if (partlyListed.length === 0) return;
  const earlier = new Map(
    previous?.identities.map(({ name, groups = [], lastKnownGroups = [] }) => [name, [...groups, ...lastKnownGroups]]),
  );
  for (const user of identities.filter(({ kind }) => kind === "user")) {
    user.possibleGroups = partlyListed;
    user.lastKnownGroups = partlyListed.filter((group) => earlier.get(user.name)?.includes(group.name));
  }
}
