import type { AccountPolicy, Holding, Identity } from "../account/account.js";
import { policyArn } from "../account/account.js";
import { isGuard, withHoldings } from "../account/holdings.js";
import { cached } from "../collections/cached.js";
import { foundFor, gather } from "../collections/gather.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import { ADMINISTRATOR, type PathStep } from "./path.js";
import type { Actor } from "./powers.js";
import { leversOf, type StepFinder } from "./step-finder.js";
import { REWRITE_POLICY, type Technique } from "./techniques.js";

/** A step that rids the caller of some Denies, and the caller as it is after it. */
export interface Shedding {
  step: PathStep;
  freed: Identity;
}

/** Each guard that the caller can get rid of, and last all of them, under the first step. */
export function sheddingsOf(actor: Actor, finder: StepFinder): Shedding[] {
  const { identity, powers } = actor;
  const rewriting = powers.candidatesTo("empower").filter((each) => each === REWRITE_POLICY);
  const techniques = rewriting.concat(powers.candidatesTo("shed"));
  if (techniques.length === 0) return [];
  const guards = identity.holdings.filter((each) => !each.resourceGroup && isGuard(each));
  const ways = gather(guards, (guard) => foundFor(techniques, (technique) => wayOut(actor, guard, technique, finder)));
  const [first, second] = ways;
  if (first && second) {
    ways.push({ step: first.step, lost: gather(ways, ({ lost }) => lost), kept: gather(ways, ({ kept }) => kept) });
  }
  return ways.map(({ step, lost, kept }) => ({
    step,
    freed: withHoldings(identity, identity.holdings.filter((each) => !lost.includes(each)).concat(kept)),
  }));
}

const withoutDenies = new WeakMap<AccountPolicy, AccountPolicy>();

interface WayOut {
  step: PathStep;
  lost: Holding[];
  /** A policy that is rewritten keeps its Allows. */
  kept: Holding[];
}

function wayOut(actor: Actor, guard: Holding, technique: Technique, finder: StepFinder): WayOut | undefined {
  const { identity } = actor;
  const { policy } = guard;
  if (technique === REWRITE_POLICY) {
    const name =
      identity.kind === "stand-in" && finder.permissions.account.source === "files" ? UNNAMED_NAME : policy.name;
    const step =
      policy.type === "Custom" && finder.try(actor, technique, { target: `policy/${name}`, to: ADMINISTRATOR });
    if (!step) return undefined;
    const lost = identity.holdings.filter((each) => each.policy === policy);
    const rewritten = cached(withoutDenies, policy, () => ({
      ...policy,
      parsed: policy.parsed && {
        ...policy.parsed,
        statements: policy.parsed.statements.filter(({ effect }) => effect === "Allow"),
      },
    }));
    return {
      step,
      lost,
      kept: lost.map(({ resourceGroup, through }) => ({ policy: rewritten, resourceGroup, through })),
    };
  }
  const owner = guard.through ?? identity;
  const leaves = technique.id === "leave-group";
  const target =
    owner.kind === "stand-in" ? leversOf(owner, technique.target)[0] : owner.kind === technique.target && owner.name;
  if (!target || (leaves && !guard.through)) return undefined;
  const given = { guard: policyArn(policy, finder.permissions.account.id) };
  const step = finder.try(actor, technique, { target, to: ADMINISTRATOR, given });
  return (
    step && { step, lost: leaves ? identity.holdings.filter((each) => each.through === owner) : [guard], kept: [] }
  );
}
