import { type Account, type AccountPolicy, type Identity, wasUnread } from "../../account/account.js";
import { readAccount } from "../../account/from-snapshot.js";
import { UsageRecord } from "../../account/usage/record.js";
import { AccountUsage, type UnknownCause } from "../../account/usage/usage.js";
import { cached } from "../../collections/cached.js";
import type { Fix } from "../../formats/finding.js";
import { type Settings, withDefaults } from "../../formats/settings.js";
import type { Snapshot } from "../../formats/snapshot.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { identityNamed, notInSnapshot, type Question, QuestionError } from "../question.js";
import { draftReplacement, NOTHING_DRAFTED, type Replacement } from "./replacement.js";
import { type Refusal, WORDS } from "./words.js";

export interface TightenQuestion extends Pick<Question, "settings"> {
  /** A name, `policy/NAME`, or `system-policy/NAME` where a custom policy has the same name. */
  policy: string;
  /** Drafts for this holder alone; a group stands for its members. */
  principal?: string;
}

export interface Tightened extends Omit<Replacement, "obstacle"> {
  policy: string;
  /** The users and roles whose usage it is drafted from. */
  holders: string[];
  /** The other holders, who would lose what they need if the policy itself were changed. */
  otherHolders: string[];
  /** A system policy cannot be edited: the document is a custom policy to attach in its place. */
  system: boolean;
  usageDays: number;
  /** Why there is no `document`. */
  refusal?: { cause: Refusal; message: string };
  unknown: { name: string; cause: UnknownCause; message: string }[];
}

/** The smaller policy that the holders' usage allows. Nothing is changed in the account. */
export function tighten(snapshot: Snapshot, question: TightenQuestion): Tightened {
  const settings = withDefaults(question.settings);
  const account = readAccount(snapshot);
  const policy = policyNamed(account, question.policy);
  const only = question.principal === undefined ? undefined : identityNamed(account, question.principal);
  if (only && !policy.holders.includes(only)) throw new QuestionError(`${only.name} does not hold ${policy.subject}`);
  return tightenFor(policy, only, account, new AccountUsage(snapshot, settings.usageDays), settings);
}

/** Adds the policy's replacement to a finding's fix, where there is one that allows less. */
export function createReplacer(account: Account, settings: Settings): (fix: Fix, policy: AccountPolicy) => Fix {
  const usage = new AccountUsage(account.snapshot, settings.usageDays);
  const drafts = new Map<AccountPolicy, Tightened>();
  return (fix, policy) => {
    if (!account.snapshot?.usage?.length) return fix;
    const draft = cached(drafts, policy, () => tightenFor(policy, undefined, account, usage, settings));
    const { document, narrower, removed, keptUnseen, givenUp, system } = draft;
    if (!document || !narrower) return fix;
    const words = WORDS[settings.language];
    // The draft does what the usual advice asks for, unless the change is to be made somewhere else.
    const how = fix.where === "cloudsso" ? fix.summary : words.apply[system ? "system" : "custom"];
    const summary = PHRASES[settings.language].sentences([words.draft(settings.usageDays), how]);
    return { ...fix, summary, replacement: document, removed, keptUnseen, givenUp };
  };
}

function tightenFor(
  policy: AccountPolicy,
  only: Identity | undefined,
  account: Account,
  usage: AccountUsage,
  { language }: Settings,
): Tightened {
  // Only Alibaba Cloud can change what a service-linked role holds.
  const all = policy.holders.filter(({ kind, serviceLinked }) => kind !== "group" && !serviceLinked);
  const isMeant = (holder: Identity): boolean => !only || holder === only || holder.groups.includes(only);
  const holders = all.filter(isMeant);
  const usages = holders.map((holder) => ({ name: holder.name, known: usage.ofPolicy(holder, policy) }));
  const unknown = usages.flatMap(({ name, known: cause }) =>
    typeof cause === "string" ? [{ name, cause, message: WORDS[language].unknown(cause, usage.days) }] : [],
  );
  const answer = ({ obstacle, ...replacement }: Replacement, cause: Refusal | undefined = obstacle): Tightened => ({
    ...replacement,
    policy: policy.subject,
    holders: holders.map(({ name }) => name),
    otherHolders: all.filter((holder) => !isMeant(holder)).map(({ name }) => name),
    system: policy.type === "System",
    usageDays: usage.days,
    ...(cause && { refusal: { cause, message: WORDS[language].refusals[cause] } }),
    unknown,
  });

  if (!policy.parsed) return answer(NOTHING_DRAFTED, "unread");
  if (mayHaveUnreadHolders(policy, only, account)) return answer(NOTHING_DRAFTED, "holders-unread");
  if (holders.length === 0) return answer(NOTHING_DRAFTED, "no-holder");
  if (unknown.length > 0) return answer(NOTHING_DRAFTED, "usage-unknown");
  const records = usages.map(({ known }) => known).filter((known) => known instanceof UsageRecord);
  return answer(draftReplacement(policy.written ?? policy.parsed, records));
}

function mayHaveUnreadHolders(policy: AccountPolicy, only: Identity | undefined, account: Account): boolean {
  const groups = (only ? [only] : policy.holders).filter(({ kind }) => kind === "group");
  const hidesMembers = ({ name }: Identity): boolean =>
    account.gaps.some(({ kind, subject }) => kind === "groups" || (kind === "members" && (subject ?? name) === name));
  return (!only && wasUnread(account, "attachments")) || groups.some(hidesMembers);
}

function policyNamed({ policies }: Account, name: string): AccountPolicy {
  const isSystemOne = (each: AccountPolicy): boolean => each.type === "System" && `system-policy/${each.name}` === name;
  const policy = policies.find((each) => [name, `policy/${name}`].includes(each.subject) || isSystemOne(each));
  if (policy) return policy;
  throw notInSnapshot(
    name.includes("/") ? name : `policy/${name}`,
    policies.map(({ subject }) => subject),
  );
}
