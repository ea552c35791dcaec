import { type Account, type AccountPolicy, type Identity, wasUnread } from "../../account/account.js";
import { namesOf } from "../../account/holders.js";
import { cached } from "../../collections/cached.js";
import type { Language } from "../../formats/language.js";
import type { Change, NewsItem } from "../../formats/report.js";
import { clausesWith } from "../../policy/clause.js";
import type { Policy } from "../../policy/policy.js";
import { mayBeWider } from "./changes.js";
import type { Growth } from "./growth.js";
import { hasDenies, isWeakened, textOf } from "./guards.js";
import { MESSAGES } from "./messages.js";

const isDetachment = ({ kind, verdict }: Change): boolean => kind === "attachment" && verdict === "removed";
const allowsSomething = (policy: AccountPolicy): boolean => clausesWith("Allow", textOf(policy)).length > 0;

/** To one who leaves a group, each of its policies is detached. */
function asDetachments({ kind, verdict, subject, principal }: Change, growth: Growth): Change[] {
  const group = kind === "membership" && verdict === "removed" ? growth.before.identities.get(subject) : undefined;
  return (
    group?.holdings.map(({ policy }) => ({ kind: "attachment", subject: policy.subject, verdict, principal })) ?? []
  );
}

/** A Deny that was rewritten, or a policy of Denies alone that a holder lost, unless its holders' other Denies make up for it. */
export function newsOfDenies(changes: Change[], growth: Growth, accounts: Account[], language: Language): NewsItem[] {
  const words = MESSAGES[language];
  const suspects = [...changes, ...changes.flatMap((change) => asDetachments(change, growth))].filter(
    (change) => isDetachment(change) || (change.kind === "policy" && mayBeWider(change)),
  );
  const knowsAttachments = !accounts.some((account) => wasUnread(account, "attachments"));
  // A group stands for its members only when they are not known.
  const isSomebody = ({ kind, name }: Identity): boolean =>
    kind !== "group" || accounts.some(({ gaps }) => gaps.some((gap) => gap.kind === "groups" || gap.subject === name));

  return [...new Set(suspects.map(({ subject }) => subject))].flatMap((subject) => {
    const [old, current] = [growth.before.policies.get(subject), growth.after.policies.get(subject)];
    const [was, is] = [textOf(old), textOf(current)];
    if (!old || !was || !hasDenies(was)) return [];

    const answers = new Map<Policy[], Map<Policy | undefined, boolean>>();
    const isExposed = (holder: Identity, kept?: Policy): boolean => {
      const guards = growth.guardsOf(holder);
      const known = cached(answers, guards, () => new Map());
      return cached(known, kept, () => isWeakened([was], kept ? [kept, ...guards] : guards));
    };
    // An account-wide Deny that now binds in one resource group only is not kept.
    const heldEverywhere = (name: string): boolean =>
      growth.before.identities.get(name)?.holdings.some((each) => each.policy === old && !each.resourceGroup) ?? false;
    const detachedFrom = new Set(
      suspects.filter((change) => change.subject === subject).map(({ principal }) => principal),
    );
    const lostGuard = (holder: Identity): boolean =>
      !allowsSomething(old) &&
      holder.holdings.some(({ policy }) => allowsSomething(policy)) &&
      [holder, ...holder.groups].some(({ name }) => detachedFrom.has(name));

    const holding = new Set(current?.holders);
    const candidates = knowsAttachments ? old.holders : [...old.holders, ...holding];
    const holders = candidates.filter(isSomebody).flatMap(({ name }) => growth.after.identities.get(name) ?? []);
    const weakenedFor = holders.filter((holder) => {
      if (!knowsAttachments) return isExposed(holder, is);
      if (!holding.has(holder)) return false;
      const isConfined = heldEverywhere(holder.name) && !allowsSomething(old);
      return isExposed(holder, isConfined ? undefined : is);
    });
    const liftedFor = holders.filter((holder) => !holding.has(holder) && lostGuard(holder) && isExposed(holder));

    const sentences = [
      ...(weakenedFor.length > 0 ? [words.weakened(subject, namesOf(weakenedFor))] : []),
      ...(liftedFor.length > 0 ? [words.lifted(subject, namesOf(liftedFor))] : []),
    ];
    return sentences.length > 0 ? [{ kind: "guard", subject, summary: sentences.join(words.between) }] : [];
  });
}
