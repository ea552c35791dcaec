import type { Access, Grant } from "../../access/access.js";
import type { AccountPolicy, Identity } from "../../account/account.js";
import type { Fix } from "../../formats/finding.js";
import type { RuleId } from "../../formats/rule-ids.js";
import type { Severity } from "../../formats/vocabulary.js";
import type { Clause } from "../../policy/clause.js";
import type { Span } from "../../policy/policy.js";
import type { Audit } from "../audit.js";
import type { Offer } from "../fixes/offered-deny.js";
import type { Guide } from "../guide.js";
import type { Tracking } from "../rule.js";
import type { TaskFor } from "../task.js";

/** A grant that a rule objects to. */
export interface Risk<Kind = undefined> {
  grant: Grant;
  severity: Severity;
  kind: Kind;
  /** For a grant that needs a tag: a holder who can set it. */
  retaggedBy?: Identity;
}

export type Risks<Kind> = [Risk<Kind>, ...Risk<Kind>[]];

export interface About {
  policy: AccountPolicy;
  /** Whom the first risk is true of, if the finding's holders are not all under the same Denies. */
  holder: string | undefined;
}

export interface Explanation {
  message: string;
  advice: string;
  /** Default: the risks' actions. */
  actions?: string[];
  /** Default: the first risk. */
  example?: Grant;
  /** Context that the example shows even if the decision does not need it. */
  stated?: Record<string, string>;
  /** Default: the policy's text. */
  where?: Fix["where"];
  offer?: Offer;
}

export interface GrantRule<Kind> {
  id: RuleId;
  guide: Guide;
  tracking: Tracking;
  task?: TaskFor;
  /** Holders for whom the rule says nothing. */
  spares?(holder: Identity, audit: Audit): boolean | undefined;
  /** A quick test, false only where `judge` would find no risk. */
  mayConcern?(access: Access, audit: Audit): boolean;
  /** Should find its risks as they are asked for: of most holders only the first is wanted. */
  judge(access: Access, audit: Audit): Iterable<Risk<Kind>>;
  /** Whether `more` Denies may give a risk that `fewer` did not. Default: never. */
  gainsFromDenies?(fewer: Access, more: Access): boolean;
  /** `risks` are those of all holders: the gravest first, and of those the least restricted holder's. */
  explain(risks: Risks<Kind>, audit: Audit, about: About): Explanation;
  /** Default: the action pattern that lets the grant in. */
  cause?(risk: Risk<Kind>): [Clause, Span];
}
