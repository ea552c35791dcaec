import type { AccountPolicy, Holding, Identity } from "../../account/account.js";
import { cached } from "../../collections/cached.js";
import { Trie } from "../../collections/trie.js";
import type { Finding } from "../../formats/finding.js";
import { findGain } from "../../policy/gain.js";
import type { Policy } from "../../policy/policy.js";
import { RULES } from "../../rules/rules.js";
import { type Growth, withinActions } from "./growth.js";
import { textOf } from "./guards.js";

/** Tells an earlier finding about a policy that is gone only because another policy now does the same, or more. */
export function createMoves(growth: Growth): (finding: Finding) => boolean {
  const { before, after } = growth;
  let newByText: Map<string | undefined, AccountPolicy[]> | undefined;

  function isRenamed(old: AccountPolicy, was: Policy, holders: string[]): boolean {
    if (after.policies.has(old.subject)) return false;
    if (!newByText) {
      newByText = new Map();
      for (const [subject, policy] of after.policies) {
        if (!before.policies.has(subject)) cached(newByText, textOf(policy)?.text, () => []).push(policy);
      }
    }
    const names = new Set(holders);
    const succeeds = (copy: AccountPolicy): boolean =>
      names.size === 0 || copy.holders.some(({ name }) => names.has(name));
    return newByText.get(was.text)?.some(succeeds) ?? false;
  }

  function isHeldOtherwise(old: AccountPolicy, was: Policy, finding: Finding): boolean {
    const answers = new Trie<boolean>();
    const keeps = (then: Identity, now: Identity, scope: string | null): boolean => {
      const inScope = ({ resourceGroup }: Holding): boolean => resourceGroup === null || resourceGroup === scope;
      const had = new Map(then.holdings.filter(inScope).map(({ policy }) => [policy.subject, textOf(policy)?.text]));
      const held = now.holdings.filter(inScope).map(({ policy }) => policy);
      // What it had from other policies all along has not grown, and is their own findings' matter.
      const gained = textsOf(
        held.filter((each) => each.subject !== old.subject && had.get(each.subject) !== textOf(each)?.text),
      );
      if (gained.length === 0) return false;

      const left = textsOf(held.filter(({ subject }) => subject === old.subject));
      const [oldGuards, guards] = [growth.guardsOf(then), growth.guardsOf(now)];
      const covers = (policies: Policy[]): boolean =>
        findGain([...policies, ...guards], [was, ...oldGuards], withinActions(finding)) === "none";
      return answers
        .along([oldGuards, guards, left.length, ...left, ...gained])
        .remember(() => covers([...left, ...gained]) && !covers(left));
    };

    return finding.holders.some((name) => {
      const [then, now] = [before.identities.get(name), after.identities.get(name)];
      return then && now && then.holdings.some((each) => each.policy === old && keeps(then, now, each.resourceGroup));
    });
  }

  return (finding) => {
    const old = before.policies.get(finding.subject);
    const was = textOf(old);
    if (!old || !was) return false;
    const isAboutRights = RULES[finding.rule].tracking.widensBy === "actions" && finding.holders.length > 0;
    return isAboutRights ? isHeldOtherwise(old, was, finding) : isRenamed(old, was, finding.holders);
  };
}

function textsOf(policies: AccountPolicy[]): Policy[] {
  return policies.flatMap((policy) => textOf(policy) ?? []);
}
