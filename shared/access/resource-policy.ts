import type { Identity } from "../account/account.js";
import type { Clause } from "../policy/clause.js";

/** A bucket's policy or a role's trust policy, as far as it keeps callers from its one resource. */
export interface ResourcePolicy {
  /** False when every caller of one account gets the same guards. */
  readonly isPersonal: boolean;
  guardsOn(caller: Identity): Clause[];
}
