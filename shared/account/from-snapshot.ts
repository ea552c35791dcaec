import { cached } from "../collections/cached.js";
import type { Report } from "../formats/report.js";
import type { PolicyType, Snapshot } from "../formats/snapshot.js";
import { compareText } from "../formats/text-order.js";
import type { OpenGap } from "../formats/words/gaps.js";
import type { Account, AccountPolicy, Holding, Identity, Unlinked } from "./account.js";
import { standIn } from "./account.js";
import { readBuckets, readControlPolicies } from "./buckets-and-control-policies.js";
import { knownText } from "./document.js";
import type { ParsedTexts } from "./document-reader.js";
import { DocumentReader } from "./document-reader.js";
import { holdingsThrough, isGuard } from "./holdings.js";
import { makerOf } from "./made-by.js";

export function policyKey(type: PolicyType, name: string): string {
  return `${type}/${name}`;
}

/**
 * Joins a snapshot's lists into who holds what. Whatever is missing from it ends up in `gaps`.
 * Two nights that share `texts` parse an unchanged text once.
 */
export function readAccount(
  snapshot: Snapshot,
  previous?: Report,
  texts: ParsedTexts = new Map(),
  source: "account" | "template" = "account",
): Account {
  const { accountId: id } = snapshot;
  const reader = new DocumentReader({ id, source: source === "account" ? source : "files" }, texts);
  const byKey = readPolicies(snapshot, previous, reader);
  const policies = [...byKey.values()].sort((a, b) => compareText(a.subject, b.subject));
  const identities = readIdentities(snapshot, previous, byKey, reader);
  if (source === "template") {
    // Someone will hold a policy that a template declares.
    for (const policy of policies) if (policy.holders.length === 0) policy.holders.push(standIn(id, [policy]));
  }
  const buckets = readBuckets(snapshot, reader);
  const controlPolicies = readControlPolicies(snapshot, reader);

  const listedWhole = new Set(
    snapshot.groups.filter(({ members }) => members).map(({ name }) => `group/${name}`.toLowerCase()),
  );
  const partlyListed = identities.filter(({ kind, name }) => kind === "group" && !listedWhole.has(name.toLowerCase()));
  const told = snapshot.gaps.map((gap) => ({ ...gap, subject: gap.subject && currentSubject(gap.subject, byKey) }));
  const attachmentsUnread = told.some(({ kind, subject }) => kind === "attachments" && !subject);
  markUnsure(identities, partlyListed, attachmentsUnread);
  markPossibleGroups(identities, partlyListed, previous);
  const roles = identities.filter(({ kind }) => kind === "role");
  if (!attachmentsUnread) for (const role of roles) role.madeBy = makerOf(role, snapshot);

  const named = new Set(told.map(({ kind, subject = "" }) => `${kind} ${subject}`));
  const untold = (kind: OpenGap["kind"], list: OpenGap["kind"], subjects: string[]): OpenGap[] =>
    subjects
      .filter((subject) => !named.has(`${kind} ${subject}`) && !named.has(`${list} `))
      .map((subject) => ({ kind, subject, cause: "other", detail: "it is not in the snapshot" }));
  const gaps = [
    ...told,
    ...untold(
      "policy",
      "policies",
      policies.filter(({ text }) => text === null).map(({ subject }) => subject),
    ),
    ...untold(
      "trust",
      "roles",
      roles.filter(({ trust }) => typeof trust?.text !== "string").map(({ name }) => name),
    ),
    ...untold(
      "members",
      "groups",
      partlyListed.map(({ name }) => name),
    ),
    ...reader.gaps,
  ];
  const trusts = roles.flatMap(({ trust, serviceLinked }) => (trust && !serviceLinked ? [trust] : []));
  return { id, source, policies, identities, trusts, gaps, buckets, ...controlPolicies, snapshot };
}

/** Every user, group and role, sorted, with what it holds. Each policy gets its attachments and holders. */
function readIdentities(
  snapshot: Snapshot,
  previous: Report | undefined,
  policies: Map<string, Unlinked<AccountPolicy>>,
  reader: DocumentReader,
): Unlinked<Identity>[] {
  const byName = new Map<string, Unlinked<Identity>>();
  const identity = (name: string): Unlinked<Identity> =>
    cached(byName, name.toLowerCase(), () => ({
      name,
      accountId: snapshot.accountId,
      kind: kindOf(name),
      holdings: [],
      groups: [],
      // The list of roles says so too, when it can be read.
      serviceLinked: /^role\/AliyunServiceRoleFor/i.test(name),
    }));

  for (const { name, id, credentials } of snapshot.users) Object.assign(identity(`user/${name}`), { id, credentials });
  const earlier = new Map(
    previous?.identities.map(({ name, trustPolicy, lastRead }) => [name, trustPolicy ?? lastRead]),
  );
  for (const { name, serviceLinked, trustPolicy: text } of snapshot.roles) {
    const subject = `role/${name}`;
    const trust = reader.read({ name, subject, text }, "trust", earlier.get(subject));
    Object.assign(identity(subject), { serviceLinked, trust });
  }
  for (const { name, members } of snapshot.groups.toSorted((a, b) => compareText(a.name, b.name))) {
    const group = identity(`group/${name}`);
    for (const member of new Set(members?.map((each) => identity(`user/${each}`)))) member.groups.push(group);
  }
  for (const { policy, policyType, principal, resourceGroup } of snapshot.attachments) {
    const attachment = { principal: identity(principal).name, resourceGroup: resourceGroup ?? null };
    policies.get(policyKey(policyType, policy))?.attachments.push(attachment);
  }

  for (const policy of [...policies.values()].sort((a, b) => compareText(a.subject, b.subject))) {
    policy.attachments.sort(
      (a, b) => compareText(a.principal, b.principal) || compareText(String(a.resourceGroup), String(b.resourceGroup)),
    );
    for (const { principal, resourceGroup } of policy.attachments)
      identity(principal).holdings.push({ policy, resourceGroup });
  }
  const sorted = [...byName.values()].sort((a, b) => compareText(a.name, b.name));
  const holdersOf = new Map(
    [...policies.values()].map((policy): [AccountPolicy, Identity[]] => [policy, policy.holders]),
  );
  for (const holder of sorted) {
    for (const group of holder.groups) holder.holdings.push(...holdingsThrough(group));
    for (const policy of new Set(holder.holdings.map((each) => each.policy))) holdersOf.get(policy)?.push(holder);
  }
  return sorted;
}

function kindOf(name: string): Identity["kind"] {
  return name.startsWith("user/") ? "user" : name.startsWith("group/") ? "group" : "role";
}

function readPolicies(
  snapshot: Snapshot,
  previous: Report | undefined,
  reader: DocumentReader,
): Map<string, Unlinked<AccountPolicy>> {
  const listed = new Map(snapshot.policies.map((each) => [policyKey(each.type, each.name), each]));
  for (const { policy: name, policyType: type } of snapshot.attachments) {
    if (!listed.has(policyKey(type, name)))
      listed.set(policyKey(type, name), { name, type, description: "", document: null });
  }
  const earlier = new Map(
    previous?.policies.map((each) => [policyKey(each.type, each.name), each.document ?? each.lastRead]),
  );
  const policies = new Map<string, Unlinked<AccountPolicy>>();
  for (const [key, { name, type, description, document }] of listed) {
    const shadowed = type === "System" && listed.has(policyKey("Custom", name));
    const subject = `${shadowed ? "system-policy" : "policy"}/${name}`;
    const fields = {
      name,
      type,
      subject,
      description: description ?? "",
      text: document,
      attachments: [],
      holders: [],
    };
    policies.set(key, reader.read(fields, "policy", earlier.get(key)));
  }
  return policies;
}

/** A report says `system-policy/` only where a custom policy has the same name. */
function currentSubject(subject: string, policies: Map<string, AccountPolicy>): string {
  const name = /^system-policy\/(.*)/s.exec(subject)?.[1];
  return (name && policies.get(policyKey("System", name))?.subject) || subject;
}

function markUnsure(identities: Unlinked<Identity>[], partlyListed: Identity[], attachmentsUnread: boolean): void {
  const isUnknown = ({ policy }: Holding): boolean => !knownText(policy);
  const anyUserMayBeDenied = partlyListed.some(({ holdings }) => holdings.some(isUnknown) || holdings.some(isGuard));
  for (const identity of identities) {
    const { kind, holdings } = identity;
    identity.unsure = attachmentsUnread || (kind === "user" && anyUserMayBeDenied) || holdings.some(isUnknown);
  }
}

function markPossibleGroups(
  identities: Unlinked<Identity>[],
  partlyListed: Identity[],
  previous: Report | undefined,
): void {
  if (partlyListed.length === 0) return;
  const earlier = new Map(
    previous?.identities.map(({ name, groups = [], lastKnownGroups = [] }) => [name, [...groups, ...lastKnownGroups]]),
  );
  for (const user of identities.filter(({ kind }) => kind === "user")) {
    user.possibleGroups = partlyListed;
    user.lastKnownGroups = partlyListed.filter((group) => earlier.get(user.name)?.includes(group.name));
  }
}
