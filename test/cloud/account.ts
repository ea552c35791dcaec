// What the stand-in knows of an account, and short ways to write one.

export interface FakePolicy {
  name: string;
  type: "Custom" | "System";
  document: string;
  version: number;
  createDate: string;
  updateDate: string;
}

export interface FakeAttachment {
  policy: string;
  type: "Custom" | "System";
  /** user/NAME, group/NAME or role/NAME. */
  principal: string;
  resourceGroup?: string;
}

export interface FakeBucket {
  region: string;
  acl: string;
  blockPublicAccess: boolean;
  policy?: string;
}

export interface FakeKey {
  active?: boolean;
  createdAt?: string;
  lastUsedAt?: string;
  /** Its network policy. */
  policy?: object;
}

export interface FakeCredentials {
  /** Whether the logon profile is active. Absent without one. */
  console?: boolean;
  mfa?: boolean;
  lastLogon?: string;
  keys?: FakeKey[];
}

/** By service: when it was last used, or each of its tracked actions was. Null is never. */
export type FakeUsage = Record<string, string | null | Record<string, string | null>>;

type Statement = Record<string, unknown>;

export const ACCOUNT_ID = "1000000000000001";
export const CREATED = "2026-01-05T08:00:00Z";

const statement = (Effect: string) => (Action: unknown, Resource: unknown, Condition?: unknown) => ({
  Effect,
  Action,
  Resource,
  Condition,
});
export const allow = statement("Allow");
export const deny = statement("Deny");
export const trusting = (Principal: unknown) => ({ Effect: "Allow", Action: "sts:AssumeRole", Principal });

export const keyLimitedTo = (...IPList: string[]) => ({
  Status: "Active",
  Statements: [{ Type: "ClassicWhiteList", IPList }],
});

export function documentOf(statements: Statement[] | string) {
  return typeof statements === "string" ? statements : JSON.stringify({ Version: "1", Statement: statements }, null, 2);
}

export class FakeAccount {
  policies = new Map<string, FakePolicy>();
  attachments: FakeAttachment[] = [];
  users = new Set<string>();
  groups = new Map<string, string[]>();
  /** Trust policies by role. */
  roles = new Map<string, string>();
  buckets = new Map<string, FakeBucket>();
  blockPublicAccess = false;
  /** OSS was never activated, or is suspended. */
  ossDisabled = false;
  /** An invited member is a CloudAccount, whose root logs on. */
  type = "ResourceAccount";
  credentials = new Map<string, FakeCredentials>();
  root: FakeCredentials = { mfa: true };
  /** The network policy for keys that have none of their own. */
  keyPolicy?: object;
  mfaOperation = "independent";
  singleSignOn = false;
  /** The credential report is ready at the third request. */
  reportRequests = 0;
  /** And no sooner than this many milliseconds after the first. */
  reportTakes = 0;
  reportReadyAt?: number;
  /** Milliseconds for each usage job. */
  jobTakes = 0;
  usage = new Map<string, FakeUsage | "fails">();
  jobs: { principal: string; byAction: boolean; polls: number; endsAt: number; role?: string }[] = [];

  constructor(readonly id = ACCOUNT_ID) {}

  /** Adds a policy, or gives it a new default version. */
  policy(name: string, statements: Statement[] | string, holders: string[] = [], type: FakePolicy["type"] = "Custom") {
    const version = (this.policies.get(`${type}/${name}`)?.version ?? 0) + 1;
    const updateDate = new Date(Date.parse(CREATED) + version * 1000).toISOString().replace(".000", "");
    const document = documentOf(statements);
    this.policies.set(`${type}/${name}`, { name, type, document, version, createDate: CREATED, updateDate });
    for (const holder of holders) this.attach(name, holder, { type });
    return this;
  }

  administratorAccess(holders: string[]) {
    return this.policy("AdministratorAccess", [allow("*", "*")], holders, "System");
  }

  attach(policy: string, principal: string, more: Partial<FakeAttachment> = {}) {
    this.attachments.push({ policy, principal, type: "Custom", ...more });
    return this;
  }

  user(...names: string[]) {
    for (const name of names) this.users.add(name);
    return this;
  }

  userWith(name: string, credentials: FakeCredentials) {
    this.credentials.set(name, credentials);
    return this.user(name);
  }

  bucket(
    name: string,
    { policy, ...more }: Partial<Omit<FakeBucket, "policy">> & { policy?: Statement[] | string } = {},
  ) {
    const defaults = { region: "cn-hangzhou", acl: "private", blockPublicAccess: false };
    this.buckets.set(name, { ...defaults, ...more, policy: policy && documentOf(policy) });
    return this;
  }

  group(name: string, members: string[]) {
    this.groups.set(name, members);
    return this.user(...members);
  }

  role(name: string, trust: Statement[] | string = [trusting({ Service: ["ecs.aliyuncs.com"] })]) {
    this.roles.set(name, documentOf(trust));
    return this;
  }
}

/** Small, with something behind every call that a scan makes. */
export function smallAccount(id = ACCOUNT_ID) {
  return new FakeAccount(id)
    .user("Alice")
    .group("dev", ["bob", "carol"])
    .role("Web")
    .policy("storage", [allow("oss:*", ["acs:oss:*:*:photos", "acs:oss:*:*:photos/*"])], ["group/dev"])
    .policy("describe", [allow("ecs:Describe*", "*")], ["role/Web"])
    .policy("spare", [allow("ecs:DescribeInstances", "*")])
    .attach("describe", "user/Alice", { resourceGroup: "rg-web" })
    .administratorAccess(["user/Alice"]);
}

export function accountWithPolicies(count: number, id = ACCOUNT_ID) {
  const account = new FakeAccount(id);
  for (let index = 0; index < count; index += 1) {
    account.policy(`p${index}`, [allow("oss:GetObject", `acs:oss:*:*:bucket-${index}/*`)]);
  }
  return account;
}

/** The numbered member of a directory, with the role that the first account may assume. */
export function memberAccount(number: number) {
  const trust = trusting({ RAM: `acs:ram::${ACCOUNT_ID}:role/ram-audit` });
  return new FakeAccount(`1${String(number).padStart(15, "0")}`).role("ram-audit-reader", [trust]);
}
