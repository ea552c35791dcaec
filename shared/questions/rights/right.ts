import type { Access, Grant, Query } from "../../access/access.js";
import type { Clause } from "../../policy/clause.js";

/** What one Allow permits among the requests of a question. Holders under the same Denies share one. */
export interface Right {
  clause: Clause;
  /** That Allow alone, under the Denies that could touch it. */
  access: Access;
  /** A grant for each action, found as they are asked for. */
  grants(more?: Pick<Query, "except" | "skips">): Iterable<Grant>;
  /** For assuming one of the account's roles: the statement of its trust policy that lets the holder in. */
  admission?: Clause;
}
