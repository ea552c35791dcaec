import type { Access, Grant, Query } from "../../access/access.js";
import { callerWith } from "../../access/callers.js";
import type { DirectPermissions } from "../../access/permissions.js";
import { PRINCIPAL_ARN } from "../../access/tailor.js";
import { callerArn, type Identity, ramArn, wasUnread } from "../../account/account.js";
import { actionNamed } from "../../catalog/expand.js";
import { cached } from "../../collections/cached.js";
import { Admissions } from "../../graph/admissions.js";
import { TECHNIQUES, type Technique } from "../../graph/techniques.js";
import type { Clause } from "../../policy/clause.js";
import { clauseFor, type Requests } from "./requests.js";
import type { Right } from "./right.js";

export const ASSUME_ROLE = actionNamed("sts:AssumeRole");
const ASSUMING = TECHNIQUES.find(({ id }) => id === "assume-role") as Technique;

/** The account's roles whose ARNs are among some requests' resources. */
export function rolesAmong({ clause }: Requests, { account }: DirectPermissions): Identity[] {
  return account.identities.filter(
    ({ kind, name }) => kind === "role" && clause.resources.has(ramArn(account.id, name)),
  );
}

/** The right to assume a role: by the caller's policies, and for one of the account's roles by its trust too. */
export class RoleEntries {
  readonly #trust: Admissions;
  readonly #roles: Identity[];
  /** Covers the ARNs on which the caller's policies alone settle nothing. */
  readonly #needsTrust: Clause;
  readonly #reached = new Map<Clause, Identity[]>();
  readonly #elsewhere = new Map<string, Right | null>();

  constructor(
    private readonly permissions: DirectPermissions,
    private readonly requests: Requests,
  ) {
    const { account } = permissions;
    const asked = rolesAmong(requests, permissions);
    this.#trust = new Admissions(permissions.reasoner);
    // A trust policy that was not read may admit anyone.
    this.#roles = asked.filter(({ trust }) => trust?.parsed);
    // A pattern that matches some of the account's roles means those, and not one that could be made later.
    const meansListed =
      requests.namesResources &&
      asked.length > 0 &&
      asked.length === this.#roles.length &&
      !wasUnread(account, "roles");
    const paths = meansListed ? ["role/*"] : this.#roles.map(({ name }) => name);
    const arns = paths.map((path) => ramArn(account.id, path));
    this.#needsTrust = clauseFor("Deny", [ASSUME_ROLE.name], arns);
  }

  /** `access` has the one Allow, and `key` is equal wherever its Denies are. */
  find(holder: Identity, clause: Clause, access: Access, key: string): Right | undefined {
    const elsewhere = cached(this.#elsewhere, `${clause.id} ${key}`, () =>
      rightTo(clause, access, [this.#needsTrust], (query) => this.requests.grantsOf(access, ASSUME_ROLE, query)),
    );
    return elsewhere ?? this.#intoListedRole(holder, clause, access);
  }

  #intoListedRole(holder: Identity, clause: Clause, access: Access): Right | undefined {
    const { id } = this.permissions.account;
    const own = callerArn(holder, id);
    const reached = cached(this.#reached, clause, () =>
      this.#roles.filter(({ name }) => clause.resources.has(ramArn(id, name))),
    );
    for (const role of reached) {
      for (const { admission } of this.#trust.of(role, ASSUMING, own)) {
        const { clause: alongside, access: trust } = admission as Grant;
        const isPersonal = [alongside, ...trust.denies].some(({ tests }) =>
          tests.some(({ key }) => key === PRINCIPAL_ARN),
        );
        const { caller: asked } = this.requests;
        const callers = isPersonal
          ? [own, own.toLowerCase()].map((arn) => callerWith({ [PRINCIPAL_ARN]: arn }, asked))
          : [asked];
        for (const caller of callers) {
          // One request must meet the conditions of both the caller's policy and the trust policy.
          const resources = { arn: ramArn(id, role.name) };
          const both = access.with({ denies: [...access.denies, ...trust.denies] });
          const right = rightTo(clause, both, [], (query) =>
            both.grantsOf(ASSUME_ROLE, { ...query, resources, caller, alongside }),
          );
          if (right) return { ...right, admission: alongside };
        }
      }
    }
    return undefined;
  }
}

function rightTo(clause: Clause, access: Access, leftOut: Clause[], ask: (query: Query) => Grant[]): Right | null {
  const grants: Right["grants"] = ({ except, skips } = {}) =>
    skips?.(ASSUME_ROLE, clause) ? [] : ask({ except: (action) => [...leftOut, ...(except?.(action, clause) ?? [])] });
  return [...grants()].length > 0 ? { clause, access, grants } : null;
}
