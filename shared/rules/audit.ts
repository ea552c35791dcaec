import { Permissions } from "../access/permissions.js";
import { Retaggers } from "../access/tags.js";
import type { Account, AccountPolicy } from "../account/account.js";
import { cached } from "../collections/cached.js";
import type { Language } from "../formats/language.js";
import type { RuleId } from "../formats/rule-ids.js";
import type { Settings } from "../formats/settings.js";
import { Graph } from "../graph/graph.js";

/** One account under one set of settings: what every rule is handed. */
export interface Audit {
  account: Account;
  permissions: Permissions;
  graph: Graph;
  retaggers: Retaggers;
  settings: Settings;
  language: Language;
  /** The other accounts of the same scan. */
  scanAccounts: string[];
  /** The policies that rules judge: read, and not held by service-linked roles alone. */
  judged: AccountPolicy[];
  /** The control policies and buckets that keep a rule quiet for some holder of a policy, filled in as rules run. */
  guardedBy: Map<AccountPolicy, { rule: RuleId; guard: string }[]>;
  /** What a function derives from the audit as a whole. It runs once, however many rules and findings ask. */
  once<Value>(derive: (audit: Audit) => Value): Value;
}

export function createAudit(account: Account, settings: Settings, time: string, scanAccounts: string[] = []): Audit {
  const judged = account.policies.filter(
    ({ parsed, holders }) => parsed && (holders.length === 0 || holders.some((holder) => !holder.serviceLinked)),
  );
  const permissions = new Permissions(account, settings, time, { assumesUnreadGuards: true });
  const derived = new Map<unknown, unknown>();
  const audit: Audit = {
    account,
    permissions,
    graph: new Graph([permissions]),
    retaggers: new Retaggers(permissions),
    settings,
    language: settings.language,
    scanAccounts,
    judged,
    guardedBy: new Map(),
    once: <Value>(derive: (audit: Audit) => Value) => cached(derived, derive, () => derive(audit)) as Value,
  };
  return audit;
}
