import { Access, BEYOND_METADATA, type Grant } from "../../access/access.js";
import { type AddressClass, areNarrow, exceed, networks } from "../../access/addresses.js";
import { type Caller, onInternet } from "../../access/callers.js";
import { probesOf } from "../../access/probes.js";
import type { ActionFilter, Reasoner } from "../../access/reasoner.js";
import { admitsPublicCi } from "../../access/trust/oidc.js";
import type { Identity } from "../../account/account.js";
import { trustedPrincipals } from "../../account/principals.js";
import type { ActionGroup } from "../../catalog/expand.js";
import { type Action, properPattern } from "../../catalog/expand.js";
import { cached } from "../../collections/cached.js";
import type { Settings } from "../../formats/settings.js";
import { distinctSorted } from "../../formats/text-order.js";
import type { Severity } from "../../formats/vocabulary.js";
import { actionsMatching } from "../../policy/action-set.js";
import { parseNetwork } from "../../policy/address.js";
import type { Clause } from "../../policy/clause.js";
import { clausesOf, clausesWith } from "../../policy/clause.js";
import type { Test } from "../../policy/condition.js";
import { coversEverything, EVERYTHING } from "../../policy/everything.js";
import { hasWildcard } from "../../policy/glob.js";
import type { Policy } from "../../policy/policy.js";
import { SOURCE_IP, SOURCE_VPC } from "../../policy/request.js";
import type { Audit } from "../audit.js";
import { allowsThat, type Purpose } from "../fixes/losses.js";
import { grantRule } from "../grants/grant-rule.js";
import type { Risk } from "../grants/risks.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";
import { networkDenies } from "./network-denies.js";
import { task } from "./task.js";

function namesItsNetworks({ tests }: Clause): boolean {
  return tests.some(({ key, negated }) => !negated && (key === SOURCE_IP || key === SOURCE_VPC));
}

/** An Allow that names its networks or VPCs means them to get in. */
const NETWORK_ON_PURPOSE: Purpose = {
  candidates: (audit) => allowsThat(namesItsNetworks, audit),
  includes: () => true,
};

/** Each risk's kind is the address that it was found from. */
export const missingIpLimit = grantRule<string>({
  id: "missing-ip-limit",
  guide: GUIDE,
  tracking: { restsOn: ["holders", "denies"], widensBy: "actions" },
  task,
  spares: (holder, { settings }) => holder.unsure || isOutOfReach(holder, settings.trustedNetworks),

  *judge(access, audit) {
    if (access.denies.some(audit.once(createNetworkLimitTest))) return;
    let isOpen = false;
    for (const risk of openFromAfar(access, "low", (allow, caller) => allow.find(BEYOND_METADATA, { caller }), audit)) {
      isOpen = true;
      yield risk;
    }
    if (isOpen) yield* openFromAfar(access, "medium", (allow, caller) => graveGrant(allow, caller, audit), audit);
  },

  explain(risks, { language, settings: { trustedNetworks }, permissions: { reasoner } }) {
    const [{ grant, kind: address }] = risks;
    const clauses = [...new Set(risks.map((risk) => risk.grant.clause))];
    const actions = distinctSorted(clauses.flatMap((clause) => patternsBeyondMetadata(clause, reasoner)));
    const { key } = grant.action;
    const reachesIt = (pattern: string): boolean =>
      hasWildcard(pattern) ? actionsMatching(pattern).hasKey(key) : pattern.toLowerCase() === key;
    const shown = actions.filter(reachesIt).concat(actions);
    const trusted = trustedNetworks.length > 0;
    return {
      message: trusted
        ? MESSAGES[language].outsideTrustedNetworks(shown, address)
        : MESSAGES[language].fromAnywhere(shown),
      advice: MESSAGES[language].advice,
      actions,
      stated: { "acs:SourceIp": address },
      offer: trusted
        ? {
            statements: networkDenies(clauses, trustedNetworks, reasoner),
            caution: MESSAGES[language].caution,
            purpose: NETWORK_ON_PURPOSE,
          }
        : undefined,
    };
  },
});

/** Those of an Allow's action patterns that reach more than metadata on its resources. */
function patternsBeyondMetadata(clause: Clause, reasoner: Reasoner): string[] {
  const reachesBeyond = (group: ActionGroup): boolean =>
    group.some(BEYOND_METADATA) && reasoner.canBeAskedOn((group[0] as Action).form, clause, clause.resources);
  return clause.actionPatterns.flatMap((pattern) => {
    const groups = reasoner.expand(pattern);
    return groups.some(reachesBeyond) ? properPattern(pattern, groups) : [];
  });
}

const CHANGES_PERMISSIONS: ActionFilter = (action) => action.class === "permissions";

/** How much of the internet may get in, in IPv4 /8s. */
function limitUnder({ trustedNetworks }: Settings): number {
  return trustedNetworks.length > 0 ? 0 : 1;
}

const isOnNetworks = ({ key, operand }: Test): boolean =>
  key === SOURCE_VPC || (key === SOURCE_IP && operand.type === "address");

/** Tells a Deny that keeps enough of the internet from everything, so that no Allow needs a look. */
function createNetworkLimitTest({ permissions, settings }: Audit): (deny: Clause) => boolean {
  const { reasoner, addressClasses } = permissions;
  const [everything] = clausesOf(EVERYTHING) as [Clause];
  const keepsEnoughOut = (deny: Clause): boolean => {
    const getsIn = ({ example }: AddressClass): boolean => reasoner.hasContext(everything, [deny], onInternet(example));
    return !exceed(addressClasses(new Access(reasoner, [everything], [deny])).filter(getsIn), limitUnder(settings));
  };
  // One Deny binds the holders of many policies.
  const known = new Map<Clause, boolean>();
  return (deny) => coversEverything(deny) && deny.tests.every(isOnNetworks) && cached(known, deny, keepsEnoughOut);
}

/** A risk for each Allow in which `find` succeeds from some address, if those addresses add up to too many. */
function* openFromAfar(
  access: Access,
  severity: Severity,
  find: (allow: Access, caller: Caller) => Grant | undefined,
  { settings, permissions }: Audit,
): Generator<Risk<string>> {
  const limit = limitUnder(settings);
  const waiting: Risk<string>[] = [];
  const open: AddressClass[] = [];
  let isTooMany = false;
  for (const allow of access.allows) {
    const alone = access.with({ allows: [allow], denies: access.deniesAgainst(allow) });
    let isOpen = false;
    for (const addresses of permissions.addressClasses(alone)) {
      const grant = find(alone, onInternet(addresses.example));
      if (!grant) continue;
      const { request, tagged, action } = grant;
      if (!isOpen)
        waiting.push({ grant: { request, tagged, access, clause: allow, action }, severity, kind: addresses.example });
      isOpen = true;
      isTooMany ||= exceed([addresses], limit);
      if (isTooMany) break;
      open.push(addresses);
    }
    if (isTooMany) yield* waiting.splice(0);
  }
  if (waiting.length > 0 && exceed(open, limit)) yield* waiting;
}

function graveGrant(access: Access, caller: Caller, { permissions: { isProtected } }: Audit): Grant | undefined {
  const query = { caller };
  const grave = access.find(isProtected, query) ?? access.find(CHANGES_PERMISSIONS, query);
  return grave ?? probesOf(access).flatMap((probe) => access.grantsOf(probe, query))[0];
}

/** Cloud services and hosted CI runners call from addresses that are not the company's. */
function isAssumedFromAfar(trust: Policy): boolean {
  const allows = clausesWith("Allow", trust);
  const isAfar = (allow: Clause): boolean =>
    allow.statement.principals.every((each) => each.type === "Service" || admitsPublicCi(allow, each));
  return trustedPrincipals(trust).length > 0 && allows.every(isAfar);
}

/** A role to which no network limit can apply, or a user whose every way in has a network limit of its own. */
function isOutOfReach(holder: Identity, trustedNetworks: string[]): boolean {
  if (holder.kind === "role") return !holder.trust?.parsed || isAssumedFromAfar(holder.trust.parsed);
  if (!holder.credentials || holder.credentials.console) return false;
  const isLimited = (limits: string[] | null | undefined): boolean => {
    if (!limits) return false;
    const ranges = limits.filter((text) => !/^vpc-[^*?]+$/.test(text)).map(parseNetwork);
    return ranges.every((range) => range !== undefined) && areNarrow(ranges, networks(trustedNetworks));
  };
  const active = holder.credentials.keys.filter((key) => key.active);
  return active.length > 0 && active.every((key) => isLimited(key.networks));
}
