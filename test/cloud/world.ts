// What the stand-in's services share.
import { allow, documentOf, type FakeAccount } from "./account.js";
import type { FakeCloudSso } from "./cloud-sso.js";
import type { Keys } from "./signatures.js";
import type { Key } from "./wire.js";

export type Params = Record<string, string>;

/** The one Resource Directory. Every account is in it, but for the outsiders. */
export class FakeDirectory {
  /** The delegated administrators. */
  delegates = new Set<string>();
  outsiders = new Set<string>();
  /** The folders between Root and an account. */
  folders = new Map<string, string[]>();
  controlPolicyStatus = "Disabled";
  controlPolicies = new Map([["FullAliyunAccess", documentOf([allow("*", "*")])]]);
  /** By Root, folder or member: the names of its policies, besides FullAliyunAccess. */
  attached = new Map<string, string[]>();

  constructor(public managementId: string) {}

  controlPolicy(name: string, statements: Parameters<typeof documentOf>[0], targets: string[]) {
    this.controlPolicyStatus = "Enabled";
    this.controlPolicies.set(name, documentOf(statements));
    for (const target of targets) this.attached.set(target, [...(this.attached.get(target) ?? []), name]);
    return this;
  }
}

export interface World {
  accounts: Map<string, FakeAccount>;
  keys: Keys;
  directory: FakeDirectory;
  cloudSso: FakeCloudSso;
}

/** An RPC-style API. */
export interface Operation {
  /** The action that allows it, where that is not the service's code and the API's name. */
  action?: string;
  /** The resource that RAM authorizes the call on. Absent for a call that anyone may make. */
  resource?(params: Params, accountId: string): string;
  answer(account: FakeAccount, params: Params, world: World, caller: Key): object;
}
