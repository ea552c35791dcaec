import { hasCertainArns } from "../../catalog/forms.js";
import { type ArnMistake, arnMistakeIn } from "../../catalog/malformed-arns.js";
import { type Clause, coversAction, textsOf } from "../../policy/clause.js";
import { wildcard } from "../../policy/glob.js";
import { arnFields, resourceSet, StringSet } from "../../policy/string-set.js";
import type { Audit } from "../audit.js";
import { COMMON_MESSAGES } from "../messages.js";
import { MESSAGES } from "./messages.js";
import type { Mistake } from "./mistake.js";
import { peersOn } from "./peers.js";

type ResourceMistake = { kind: ArnMistake["kind"] | "other-account"; meant: string };

/** ARNs that match no request: malformed, or in a live account not that account's. */
export function mistakesInResources(clause: Clause, audit: Audit): Mistake[] {
  const { actions, resources } = clause.statement;
  if (resources.negated) return [];
  const patterns = actions.negated ? ["*"] : textsOf(actions);
  return resources.patterns.flatMap((token) => {
    const mistake = malformed(token.text, clause, audit) ?? underOtherAccount(token.text, clause, audit);
    if (!mistake) return [];

    const sayingIt = peersOn(clause, [mistake.meant], audit).filter((peer) =>
      hasSoundPatternFor(mistake.meant, peer, audit),
    );
    const lost = patterns.filter((pattern) => !sayingIt.some((peer) => peer === clause || coversAction(peer, pattern)));
    if (lost.length === 0) return [];
    return [
      {
        clause,
        token,
        actions: lost,
        reason: MESSAGES[audit.language].resource[mistake.kind],
        advice: COMMON_MESSAGES[audit.language].useAction(mistake.meant, token.text),
      },
    ];
  });
}

function hasSoundPatternFor(arn: string, { resources }: Clause, { account }: Audit): boolean {
  const sound = resources.patterns.filter((pattern) => !arnMistakeIn(pattern, account.id));
  return !resources.negated && resourceSet(sound).has(arn);
}

function malformed(pattern: string, { effect }: Clause, { account }: Audit): ArnMistake | undefined {
  const mistake = arnMistakeIn(pattern, account.id);
  if (!mistake) return undefined;
  if (mistake.kind === "placeholder") return account.source === "account" ? mistake : undefined;
  return effect === "Deny" || hasCertainArns(arnFields(mistake.meant)?.service ?? "") ? mistake : undefined;
}

/** One of the account's own buckets or RAM entities, under an id that is not the account's. */
function underOtherAccount(pattern: string, clause: Clause, audit: Audit): ResourceMistake | undefined {
  const { account, settings, scanAccounts } = audit;
  const fields = account.source === "account" ? arnFields(pattern) : undefined;
  if (!fields || fields.account === account.id || !/\d/.test(fields.account)) return undefined;
  if (new StringSet([wildcard(fields.account)]).has(account.id)) return undefined;

  const { service, region, path } = fields;
  const name = service === "oss" ? `bucket/${path.split("/")[0]}` : service === "ram" ? path.toLowerCase() : "";
  if (!audit.once(namesIn).has(name)) return undefined;
  if (name.startsWith("role/") && coversAction(clause, "sts:AssumeRole")) {
    // Accounts that work together often give their roles the same names.
    const partners = [...scanAccounts, ...settings.trustedAccounts, account.snapshot?.directory?.managementAccountId];
    if (clause.effect === "Allow" || partners.includes(fields.account)) return undefined;
  }
  return { kind: "other-account", meant: `acs:${service}:${region}:${account.id}:${path}` };
}

function namesIn({ account }: Audit): Set<string> {
  const custom = account.policies.filter(({ type }) => type === "Custom").map(({ name }) => `policy/${name}`);
  const buckets = (account.buckets ?? []).map(({ name }) => `bucket/${name}`);
  const identities = account.identities.map(({ name }) => name);
  return new Set([...identities, ...custom, ...buckets].map((name) => name.toLowerCase()));
}
