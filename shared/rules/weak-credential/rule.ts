import type { ActionFilter } from "../../access/reasoner.js";
import type { Identity } from "../../account/account.js";
import type { Snapshot } from "../../formats/snapshot.js";
import type { Credentials } from "../../formats/sources.js";
import type { Severity } from "../../formats/vocabulary.js";
import { PHRASES } from "../../formats/words/phrases.js";
import type { Audit } from "../audit.js";
import type { Draft, Rule } from "../rule.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";

type AccessKey = Credentials["keys"][number];
type Weakness = "noMfa" | "idleKey" | "oldKey";
type Power = "administrator" | "sensitive" | "plain";

const MAX_KEY_AGE_DAYS = 90;
const DAY = 86_400_000;

const SEVERITIES: Record<Power, Record<"password" | "key", Severity>> = {
  administrator: { password: "critical", key: "high" },
  sensitive: { password: "high", key: "medium" },
  plain: { password: "low", key: "low" },
};

export const weakCredential: Rule = {
  guide: GUIDE,
  tracking: { restsOn: ["credentials", "holdings"] },
  check(audit) {
    const { snapshot, identities } = audit.account;
    if (!snapshot) return [];
    const ofUsers = identities.flatMap((user) => judgeUser(user, snapshot, audit) ?? []);
    return [judgeRoot(snapshot, audit) ?? [], ofUsers].flat();
  },
};

function judgeRoot({ root, directory, accountId }: Snapshot, { language }: Audit): Draft | undefined {
  if (!root) return undefined;
  // A member that its directory made has a root user that cannot log on, and the credential report does not say so.
  const isNoMember = directory === null || directory?.managementAccountId === accountId;
  const weaknesses = [
    ...(root.keys.some(({ active }) => active) ? [{ kind: "rootKey" as const, control: "1.2" }] : []),
    ...(!root.mfa && (isNoMember || root.logsOn) ? [{ kind: "rootNoMfa" as const, control: "1.3" }] : []),
  ];
  if (weaknesses.length === 0) return undefined;

  const { sentences } = PHRASES[language];
  const words = MESSAGES[language];
  return {
    subject: "account/root",
    severity: "critical",
    message: sentences(weaknesses.map(({ kind }) => words[kind])),
    holders: [],
    cis: weaknesses.map(({ control }) => control),
    fix: { summary: sentences(weaknesses.map(({ kind }) => words.advice[kind])), where: "credentials", statements: [] },
  };
}

function judgeUser(user: Identity, snapshot: Snapshot, audit: Audit): Draft | undefined {
  const weaknesses = user.credentials ? weaknessesOf(user.credentials, snapshot) : [];
  if (weaknesses.length === 0) return undefined;

  const { permissions, graph, language } = audit;
  const isAdministrator = graph.leadsToAdministrator(user);
  const action = isAdministrator
    ? undefined
    : permissions.attempt("weak-credential", user.name, () => sensitiveActionOf(user, audit));
  const power = isAdministrator ? "administrator" : action ? "sensitive" : "plain";

  const { sentences } = PHRASES[language];
  const words = MESSAGES[language];
  const standing = graph.isAdministrator(user) ? words.isAdministrator : words.canBecomeAdministrator;
  const opens = isAdministrator ? [standing] : action ? [words.mayTake(action)] : [];
  const lacksMfa = weaknesses.includes("noMfa");
  return {
    subject: user.name,
    severity: SEVERITIES[power][lacksMfa ? "password" : "key"],
    message: sentences([...weaknesses.map((weakness) => words[weakness]), ...opens]),
    holders: [user],
    cis: lacksMfa ? ["1.4"] : undefined,
    fix: { summary: sentences(weaknesses.map((each) => words.advice[each])), where: "credentials", statements: [] },
  };
}

const READS_DATA: ActionFilter = (action) => action.class === "data";
const CHANGES_PERMISSIONS: ActionFilter = (action) => action.class === "permissions";

function sensitiveActionOf(user: Identity, { permissions }: Audit): string | undefined {
  const scopes = permissions.inEachScope(user);
  for (const wanted of [READS_DATA, permissions.isProtected, CHANGES_PERMISSIONS]) {
    for (const access of scopes) {
      const grant = access.find(wanted);
      if (grant) return grant.action.label;
    }
  }
  return undefined;
}

function weaknessesOf({ console, mfa, keys }: Credentials, { logon, collectedAt }: Snapshot): Weakness[] {
  const oldBefore = Date.parse(collectedAt) - MAX_KEY_AGE_DAYS * DAY;
  const isOld = (date = ""): boolean => !(Date.parse(date) > oldBefore);
  const ofKeys = keys.flatMap((key): Weakness[] => {
    if (!key.active) return [];
    // A key that was never used has been idle since it was made.
    if (isOld(key.lastUsedAt ?? key.rotatedAt)) return ["idleKey"];
    return isOld(key.rotatedAt) && worksAnywhere(key) ? ["oldKey"] : [];
  });
  const byPasswordAlone = console && !mfa && !logon?.mfaRequired && !logon?.singleSignOn;
  return [...new Set(byPasswordAlone ? ["noMfa" as const, ...ofKeys] : ofKeys)];
}

function worksAnywhere({ networks }: AccessKey): boolean {
  return networks === undefined || (networks?.some((network) => /\/[01]$/.test(network)) ?? false);
}
