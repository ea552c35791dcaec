import { byName, ROOT, userSubject } from "../../../shared/analyzer/sources/remembered.js";
import type { Snapshot } from "../../../shared/formats/snapshot.js";
import type { Credentials } from "../../../shared/formats/sources.js";
import { CloudError, failureOf, hasCode, settled } from "../../cloud/failure.js";
import { type Ims, nameOf, openIms } from "../../cloud/ims.js";
import { type Budget, endOf, spend } from "./budget.js";
import { ROOT_ROW, readCredentialReport } from "./credential-report.js";
import { openDirectory } from "./directory.js";
import { weighHoldings } from "./holdings.js";
import type { Collector, Night } from "./night.js";
import type { SourceLog } from "./source.js";
import { readUser, withNetworks } from "./user-credentials.js";

/** RAM makes no credential report for more. */
const MOST_USERS_IN_A_REPORT = 3500;
/** A user takes two to eight calls. */
const BUDGET: Budget = { subjects: 600, milliseconds: 180_000, atOnce: 16 };
const LOGON = "account/logon-settings";

/** By user/NAME in lower case. */
type ByUser = Map<string, Credentials>;

const keyOf = (principalName: string): string => userSubject(nameOf(principalName)).toLowerCase();
const hasActiveKey = ({ keys }: Credentials): boolean => keys.some(({ active }) => active);

export const collectCredentials: Collector = async (night, log) => {
  const { connection, account, known } = night;
  const hasReport = account.users.length <= MOST_USERS_IN_A_REPORT;
  const report = hasReport ? await settled(readCredentialReport(connection, log.effort())) : undefined;
  if (report instanceof CloudError) {
    log.unavailable(failureOf(report));
    return {};
  }
  const subjects = new Map(account.users.map(({ name }) => [userSubject(name).toLowerCase(), userSubject(name)]));
  for (const [user, fault] of report?.faults ?? []) {
    const subject = user === ROOT_ROW ? ROOT : subjects.get(keyOf(user));
    if (subject) log.left([subject], `GetCredentialReport: the row of ${subject} ${fault}, so single calls were tried`);
  }

  const ims = openIms(connection, log.effort());
  const found: ByUser = new Map([...(report?.users ?? [])].map(([user, credentials]) => [keyOf(user), credentials]));
  const [root, logon, failure] = await Promise.all([
    report?.root ?? settled(readRoot(ims)),
    readLogon(ims, night, log),
    readOneByOne(night, log, found, [...(report?.users.keys() ?? [])]),
  ]);
  if (found.size === 0 && root instanceof CloudError) {
    log.unavailable(failureOf(failure ?? root));
    return {};
  }

  if (root instanceof CloudError) log.failed([ROOT], failureOf(root), known.root !== undefined);
  return {
    users: account.users.map((user) => ({ ...user, credentials: found.get(userSubject(user.name).toLowerCase()) })),
    root: root instanceof CloudError ? undefined : await withRootLogon(root, night, log),
    logon,
  };
};

/** Without a report, root's keys can only be counted. */
async function readRoot(ims: Ims): Promise<Credentials> {
  const { BindMfa, RootWithAccessKey } = await ims.getRootPractice();
  const keys = Array.from({ length: RootWithAccessKey }, () => ({ active: true, networks: null }));
  return { console: true, mfa: BindMfa, keys };
}

/** Whether a member's root logs on matters only where it has no MFA, and only the directory knows. */
async function withRootLogon(root: Credentials, night: Night, log: SourceLog): Promise<Credentials> {
  if (root.mfa) return root;
  const { connection, account, placement } = night;
  const type = placement
    ? placement.accountType
    : await openDirectory(connection, log.effort(false)).typeOf(account.accountId);
  if (type === "CloudAccount" || type === "ResourceAccount") return { ...root, logsOn: type === "CloudAccount" };
  if (type) log.left([ROOT], "ListAccounts: the account's Type is unknown, and so is whether its root logs on");
  return root;
}

async function readLogon(ims: Ims, { known }: Night, log: SourceLog): Promise<Snapshot["logon"]> {
  const [mfaRequired, singleSignOn] = await Promise.all([settled(ims.demandsMfa()), settled(ims.usesSingleSignOn())]);
  const answers = { mfaRequired, singleSignOn };
  const logon: Snapshot["logon"] = {};
  for (const setting of ["mfaRequired", "singleSignOn"] as const) {
    const answer = answers[setting];
    if (answer instanceof CloudError) log.failed([LOGON], failureOf(answer), known.logon?.[setting] !== undefined);
    else logon[setting] = answer;
  }
  return Object.keys(logon).length > 0 ? logon : undefined;
}

/** Adds to `found` the users that it lacks and the networks of active keys. Gives the first failure. */
async function readOneByOne(
  night: Night,
  log: SourceLog,
  found: ByUser,
  reported: string[],
): Promise<CloudError | undefined> {
  const { connection, account, known } = night;
  const wanted = account.users
    .map(({ name }) => userSubject(name))
    .filter((subject) => {
      const credentials = found.get(subject.toLowerCase());
      return !credentials || hasActiveKey(credentials);
    });
  if (wanted.length === 0) return undefined;

  const knownUsers = byName(known.users.map((user) => ({ ...user, name: userSubject(user.name) })));
  /** Whether an earlier night read what the user lacks tonight. */
  const hadIt = (subject: string): boolean => {
    const before = knownUsers.get(subject)?.credentials;
    return found.has(subject.toLowerCase())
      ? (before?.keys.some(({ active, networks }) => active && networks !== null) ?? false)
      : before !== undefined;
  };
  const effort = log.effort(wanted.some(hadIt));

  // Every principal name of an account ends in the same domain.
  const { items: [sample] = [], failure } =
    reported.length > 0
      ? { items: reported, failure: undefined }
      : await openIms(connection, { ...effort, firstPage: true }).listUsers();
  if (!sample) {
    const error = failure ?? new CloudError({ kind: "bad-reply", detail: "ListUsers: IMS lists no user" });
    log.failed(wanted, failureOf(error), wanted.some(hadIt));
    return error;
  }
  const domain = sample.slice(nameOf(sample).length);

  const ims = openIms(connection, { ...effort, deadline: endOf(BUDGET, effort.deadline) });
  let accountPolicy: Promise<string | undefined> | undefined;
  const readAccountPolicy = (): Promise<string | undefined> => {
    accountPolicy ??= ims.getAccountKeyPolicy();
    return accountPolicy;
  };
  const { failed, left } = await spend(BUDGET, inTurn(night, wanted), async (subject) => {
    const user = subject.slice(userSubject("").length) + domain;
    const doubt = (field: string): void => log.left([subject], `the ${field} of ${subject} has an unknown value`);
    const asking = { ims, user, doubt };
    const fromReport = found.get(keyOf(user));
    const read = fromReport ? { credentials: fromReport } : await readUser(asking);
    found.set(keyOf(user), read.credentials);
    found.set(keyOf(user), await withNetworks(asking, read, readAccountPolicy));
  });

  for (const { subjects, error } of failed) {
    if (hasCode(error, /^EntityNotExists?\.User(\.AccessKey)?$/))
      log.left(subjects, "a user or key was deleted meanwhile");
    else log.failed(subjects, failureOf(error), subjects.some(hadIt));
  }
  log.left(left, `a night reads at most ${BUDGET.subjects} users one by one`);
  if (left[0]) log.resumeAt(left[0]);
  return failed[0]?.error;
}

/** Half of the budget goes to those who hold most, every night. The other half goes round the rest. */
function inTurn({ account, previous }: Night, subjects: string[]): string[] {
  if (subjects.length <= BUDGET.atOnce) return subjects;
  const weightOf = weighHoldings(account);
  const ranked = subjects.toSorted((a, b) => weightOf(b) - weightOf(a));
  const rest = ranked.splice(BUDGET.subjects / 2);
  const start = Math.max(0, rest.indexOf(previous?.sources?.credentials?.resumeAt ?? ""));
  return [...ranked, ...rest.slice(start), ...rest.slice(0, start)];
}
