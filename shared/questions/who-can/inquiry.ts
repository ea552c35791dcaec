import type { Account, Bucket, Identity } from "../../account/account.js";
import type { Gap } from "../../formats/report.js";
import type { Settings } from "../../formats/settings.js";
import { gapsAbout } from "../blind-spots.js";
import type { KnownAccounts } from "../known-accounts.js";
import type { Via } from "../via.js";
import type { Holders, Typed } from "./holders.js";
import { holdersIn, meaningIn } from "./holders.js";

/** A question, put to each account that it can turn on. */
export class Inquiry {
  /** The account that has the resource, if the question is about one account's. */
  readonly owner: Account | undefined;
  readonly byAccount: Map<string, Holders>;
  /** The accounts whose own resources are asked about. */
  readonly owners: Holders[];
  /** Those who have the right themselves. */
  readonly holders: Map<Identity, Via[]>;
  readonly buckets: Bucket[];
  /** The roles whose assuming is asked about. */
  readonly assumed: Identity[];

  constructor(
    readonly known: KnownAccounts,
    readonly typed: Typed,
    settings: Settings,
    time: string,
  ) {
    this.owner = known.ownerOf(typed.resource);
    const permissions = known.permissions(settings, time, this.owner && known.links.upstreamOf(this.owner.id));
    // A resource that is one account's means the same to all. Any other question is put to each account about its own.
    const ownersPermissions = permissions.get(this.owner?.id ?? "");
    const common = ownersPermissions && meaningIn(ownersPermissions, typed);
    this.byAccount = new Map(
      [...permissions].map(([id, each]) => [id, holdersIn(each, common ?? meaningIn(each, typed), typed.context)]),
    );

    const everywhere = [...this.byAccount.values()];
    this.owners = everywhere.filter(({ meaning, finder }) => meaning.owner === finder.permissions.account);
    this.holders = new Map(everywhere.flatMap(({ via }) => [...via]));
    this.buckets = this.owners.flatMap(({ meaning }) => meaning.buckets ?? []);
    this.assumed = this.owners.flatMap(({ finder }) => finder.roles);
  }

  in({ accountId }: Identity): Holders {
    return this.byAccount.get(accountId) as Holders;
  }

  /** What was not read, and what has been given up on so far. */
  get gaps(): Gap[] {
    const { known, typed } = this;
    const ofAccounts = [...this.byAccount].flatMap(([id, { finder, meaning }]) => {
      const open = gapsAbout(finder.permissions, meaning.owner.id === id ? meaning.buckets : undefined);
      return known.gapsInWords(id, open, typed.language);
    });
    return [...ofAccounts, ...known.gapsAboutPeople(typed.language)];
  }
}
