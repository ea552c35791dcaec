import type { Identity } from "../../account/account.js";
import { ramArn } from "../../account/account.js";
import type { Document } from "../../account/document.js";
import { knownText } from "../../account/document.js";
import { cached } from "../../collections/cached.js";
import type { Clause } from "../../policy/clause.js";
import { hasWildcard } from "../../policy/glob.js";
import { arnFields } from "../../policy/string-set.js";
import type { Reasoner } from "../reasoner.js";
import type { Resources } from "../resources.js";
import { ASSUME_ROLE, Trust } from "./trust.js";

/** The trust policies of the roles of every account that is known. */
export class Trusts {
  readonly #trusts = new Map<Document, Trust>();

  constructor(
    private readonly resources: Resources,
    private readonly reasoner: Reasoner,
  ) {}

  roleAt(arn: string): Identity | undefined {
    return this.resources.roleAt(arn);
  }

  /** Undefined when its text is not known, so that it may let anyone in. */
  of({ trust, accountId }: Pick<Identity, "trust" | "accountId">): Trust | undefined {
    const policy = trust && knownText(trust);
    if (!policy) return undefined;
    return cached(this.#trusts, trust, () => new Trust(policy, ramArn(accountId, `role/${trust.name}`), this.reasoner));
  }

  at(arn: string): Trust | undefined {
    const role = this.roleAt(arn);
    return role && this.of(role);
  }

  /** Those of the roles that a statement about assuming roles names in full. */
  namedBy(clause: Clause, ownAccountId: string): Trust[] {
    if (clause.resources.isEverything || !this.reasoner.covers(ASSUME_ROLE, clause)) return [];
    return clause.resources.patterns.flatMap((pattern) => {
      const { account = "", path = "" } = arnFields(pattern) ?? {};
      return this.at(ramArn(hasWildcard(account) ? ownAccountId : account, path)) ?? [];
    });
  }
}
