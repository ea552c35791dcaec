import { Links } from "../access/links.js";
import { Permissions } from "../access/permissions.js";
import { Resources } from "../access/resources.js";
import type { Account, Identity } from "../account/account.js";
import { readAccount } from "../account/from-snapshot.js";
import { type SsoPrincipal, ssoPrincipalsIn, unreadSsoGroups } from "../account/people.js";
import type { Step } from "../formats/finding.js";
import type { Language } from "../formats/language.js";
import { accountOfName, bareName, qualified } from "../formats/names.js";
import type { Gap } from "../formats/report.js";
import type { Settings } from "../formats/settings.js";
import type { Snapshot } from "../formats/snapshot.js";
import { gapsInWords, type OpenGap } from "../formats/words/gaps.js";
import { signInStep } from "../formats/words/steps.js";
import { arnFields } from "../policy/string-set.js";
import { notInSnapshot, QuestionError } from "./question.js";

/** When the account was read that an answer rests on. */
export interface SnapshotAge {
  accountId: string;
  collectedAt: string;
}

/** The one account, or the several, that a question is about. */
export class KnownAccounts {
  readonly accounts: Account[];
  readonly resources: Resources;
  readonly links: Links;
  readonly ssoPrincipals: SsoPrincipal[];
  readonly ages: SnapshotAge[];
  /** When the newest was read. */
  readonly collectedAt: string;
  readonly isSeveral: boolean;
  readonly cloudSso: Snapshot["cloudSso"];

  constructor(given: Snapshot | Snapshot[]) {
    const snapshots = [given].flat();
    const repeated = snapshots.find((each, place) => snapshots.findIndex(sameAccountAs(each)) < place);
    if (snapshots.length === 0) throw new QuestionError("a question needs at least one snapshot");
    if (repeated) throw new QuestionError(`there are two snapshots of the account ${repeated.accountId}`);
    const newestFirst = snapshots.toSorted((a, b) => Date.parse(b.collectedAt) - Date.parse(a.collectedAt));
    this.accounts = snapshots
      .toSorted((a, b) => a.accountId.localeCompare(b.accountId))
      .map((snapshot) => readAccount(snapshot));
    this.resources = new Resources(this.accounts);
    this.links = new Links(this.accounts);
    this.cloudSso = newestFirst.find(({ cloudSso }) => cloudSso)?.cloudSso;
    this.ssoPrincipals = ssoPrincipalsIn(this.cloudSso);
    this.ages = snapshots.map(({ accountId, collectedAt }) => ({ accountId, collectedAt }));
    this.collectedAt = (newestFirst[0] as Snapshot).collectedAt;
    this.isSeveral = snapshots.length > 1;
  }

  /** For all the accounts, or `only` for those that a question can turn on. */
  permissions(settings: Settings, time: string, only?: Set<string>): Map<string, Permissions> {
    const { resources } = this;
    return new Map(
      this.accounts
        .filter(({ id }) => only?.has(id) ?? true)
        .map((each) => [each.id, new Permissions(each, settings, time, { resources })]),
    );
  }

  account(id: string | undefined): Account | undefined {
    return this.accounts.find((each) => each.id === id);
  }

  /** The account that has the bucket which an ARN or an `oss://` address names, or else the one that the ARN names. */
  ownerOf(resource: string): Account | undefined {
    const arn = resource.replace(/^oss:\/\//, "acs:oss:*:*:");
    return this.account(this.resources.buckets.at(arn)?.ownerId ?? arnFields(arn)?.account);
  }

  nameOf({ accountId, name }: Pick<Identity, "accountId" | "name">): string {
    return this.isSeveral ? qualified(accountId, name) : name;
  }

  /** Takes `ID:user/NAME`, an ARN, or a bare name that only one account has. */
  identityNamed(principal: string): Identity {
    const arn = principal.startsWith("acs:ram:") ? arnFields(principal) : undefined;
    const [accountId, name] = [arn?.account ?? accountOfName(principal), arn?.path ?? bareName(principal)];
    if (accountId && !this.account(accountId)) throw new QuestionError(`no snapshot is of the account ${accountId}`);
    const among = this.accounts.filter(({ id }) => id === (accountId ?? id)).flatMap(({ identities }) => identities);
    const found = among.filter((each) => each.name.toLowerCase() === name.toLowerCase());
    if (found.length === 1) return found[0] as Identity;
    if (found.length > 1) {
      const names = found.map((each) => this.nameOf(each));
      throw new QuestionError(`several accounts have a ${name}; say which: ${names.join(", ")}`);
    }
    throw notInSnapshot(
      name,
      [...among, ...this.ssoPrincipals].map((each) => each.name),
    );
  }

  /** Undefined for a name that is not one of CloudSSO's. */
  ssoPrincipalNamed(principal: string): SsoPrincipal | undefined {
    if (!/^sso-(user|group)\//i.test(principal)) return undefined;
    if (!this.cloudSso) throw new QuestionError(`no snapshot holds CloudSSO's people, so ${principal} is not known`);
    const found = this.ssoPrincipals.find(({ name }) => name.toLowerCase() === principal.toLowerCase());
    if (found) return found;
    throw notInSnapshot(
      principal,
      this.ssoPrincipals.map(({ name }) => name),
    );
  }

  /** The roles of these accounts that a person can sign in as, each with that step. */
  rolesOf({ name, assignments }: SsoPrincipal, language: Language): Map<Identity, Step> {
    return new Map(
      assignments.toReversed().flatMap(({ accountId, role: path, group }): [Identity, Step][] => {
        const role = this.resources.roleAt(`acs:ram::${accountId}:${path}`);
        return role ? [[role, signInStep(name, this.nameOf(role), group, language)]] : [];
      }),
    );
  }

  /** With several accounts, each gap says whose it is. */
  gapsInWords(accountId: string, open: OpenGap[], language: Language): Gap[] {
    const gaps = gapsInWords(open, language);
    if (!this.isSeveral) return gaps;
    return gaps.map((gap) => ({
      ...gap,
      ...(gap.subject && { subject: qualified(accountId, gap.subject) }),
      message: `${accountId}: ${gap.message}`,
    }));
  }

  gapsAboutPeople(language: Language): Gap[] {
    return gapsInWords(unreadSsoGroups(this.cloudSso), language);
  }
}

function sameAccountAs(one: Snapshot): (other: Snapshot) => boolean {
  return (other) => other.accountId === one.accountId;
}
