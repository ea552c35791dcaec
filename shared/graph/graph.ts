import type { Grant } from "../access/access.js";
import { DirectPermissions } from "../access/permissions.js";
import { retaggerAmong } from "../access/tags.js";
import type { Identity } from "../account/account.js";
import { findEscalations, findWhoCanBecome } from "./backward.js";
import { findWhomItCanBecome } from "./forward.js";
import type { Path } from "./path.js";
import { Steps } from "./steps.js";
import { pathWithoutAccount } from "./without-account.js";

/** The one way to a decision about an account's holders. Rules and questions ask this, so they cannot disagree. */
export class Permissions extends DirectPermissions {
  readonly #steps = new Steps(this);
  #escalations: Map<Identity, Path> | undefined;

  /** Allowed everything, or would be without Denies that it can itself remove. */
  isAdministrator(identity: Identity): boolean {
    return this.#steps.administrators.has(identity);
  }

  /** A path for everyone who can become an administrator, or who may, by a step whose end cannot be seen. */
  escalations(): Map<Identity, Path> {
    this.#escalations ??= findEscalations(this.#steps);
    return this.#escalations;
  }

  /** Is an administrator, or can become one by a path that is seen to its end. */
  leadsToAdministrator(identity: Identity): boolean {
    return this.isAdministrator(identity) || this.escalations().get(identity)?.severity === "critical";
  }

  /**
   * A path for everyone who lacks something and can come to have it. `has` is asked of the account's identities, and
   * of what they would be after joining a group, shedding a Deny or attaching a policy.
   */
  whoCanBecome(has: (identity: Identity) => boolean): Map<Identity, Path> {
    return findWhoCanBecome(this.#steps, has);
  }

  /** Every user, group and role whose rights an identity can get by acting as it, joining it or assuming it. */
  canBecome(identity: Identity): Map<Identity, Path> {
    return findWhomItCanBecome(this.#steps, identity);
  }

  /** The first of the holders who can set or remove the tags that a grant depends on. */
  retaggerAmong(holders: Identity[], grant: Grant): Identity | undefined {
    return retaggerAmong(holders, grant, this);
  }

  /** The gravest step open to the holder of some policies, when nothing of the account around them is known. */
  escalationWithoutAccount(identity: Identity): Path | undefined {
    return pathWithoutAccount(identity, this.#steps);
  }
}
