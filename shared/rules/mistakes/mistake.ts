import type { Clause } from "../../policy/clause.js";
import type { Token } from "../../policy/policy.js";

/** A word of a statement that no request can match. */
export interface Mistake {
  clause: Clause;
  token: Token;
  /** The statement's action patterns that it leaves without effect. */
  actions: string[];
  /** Why, as the end of a sentence. */
  reason: string;
  advice: string;
}
