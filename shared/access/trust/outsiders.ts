import { ramArn } from "../../account/account.js";
import type { Document } from "../../account/document.js";
import type { Clause } from "../../policy/clause.js";
import { clausesWith } from "../../policy/clause.js";
import { hasWildcard, UNNAMED, UNNAMED_NAME } from "../../policy/glob.js";
import type { Principal } from "../../policy/policy.js";
import type { ContextValue } from "../../policy/request.js";
import { arnFields } from "../../policy/string-set.js";
import { callerWith } from "../callers.js";
import type { Permissions } from "../permissions.js";
import { acceptsPublicIssuer, anyRepositorysSubjects, OIDC_SUBJECT, strangersSubjects } from "./oidc.js";
import type { Trust } from "./trust.js";

/** Someone outside the account who can assume a role, under some conditions. */
export interface Outsider {
  /** `service` is a cloud service that acts for another account. */
  kind: "anyone" | "account" | "service" | "oidc" | "saml";
  /** As the trust policy writes it. */
  name: string;
  /** For an account and its service. */
  accountId?: string;
  clause: Clause;
  principal: Principal;
  /** No external id, directory or subject keeps a stranger out. */
  open: boolean;
  /** Open to whoever signs up somewhere: for an Alibaba Cloud account, or at a public issuer. */
  public: boolean;
  /** For an open OIDC provider, the subject pattern that lets strangers in, if it has one. */
  subjectPattern?: string;
  /** For an OIDC provider that is not open, the subject pattern that lets in repositories which it does not name. */
  repositoryPattern?: string;
}

type Named = Pick<Outsider, "kind" | "name" | "accountId" | "clause" | "principal">;
type Context = Record<string, ContextValue>;

const STRANGERS_DIRECTORY: Context = {
  "acs:PrincipalRDId": `rd-${UNNAMED_NAME}`,
  "acs:PrincipalRDPath": `rd-${UNNAMED_NAME}/r-${UNNAMED_NAME}/`,
};

/** All outside the account whom a trust policy lets in, friends included. May throw `Undecided`. */
export function outsidersOf(document: Document | undefined, { account, guards }: Permissions): Outsider[] {
  const trust = document?.parsed && guards.trusts.of({ trust: document, accountId: account.id });
  if (!trust) return [];
  const named = clausesWith("Allow", trust.policy).flatMap((clause) =>
    clause.statement.principals.flatMap((principal) =>
      namesUnder(principal, clause).flatMap((name): Named[] => {
        const who = identify(principal.type, name);
        return who && who.accountId !== account.id ? [{ ...who, name, clause, principal }] : [];
      }),
    ),
  );
  return named.filter((each) => getsIn(each, {}, trust)).map((each) => withOpenness(each, trust));
}

/** Whom a principal stands for: itself, or for a wildcard those that a condition on the caller's ARN picks out. */
function namesUnder({ type, name }: Principal, { tests }: Clause): string[] {
  const picked = tests
    .filter(({ key, negated }) => key === "acs:principalarn" && !negated)
    .flatMap(({ source }) => source.values);
  return type === "RAM" && picked.length > 0 && hasWildcard(name.text) ? picked.map(({ text }) => text) : [name.text];
}

function identify(type: Principal["type"], name: string): Pick<Outsider, "kind" | "accountId"> | undefined {
  const arn = arnFields(name);
  if (type === "Federated") return { kind: /^saml-provider\//i.test(arn?.path ?? "") ? "saml" : "oidc" };

  const owner = type === "Service" ? /^(.+)@/.exec(name)?.[1] : (arn?.account ?? name);
  if (owner === undefined) return undefined;
  if (/^[*?]+$/.test(owner) || (!arn && hasWildcard(owner))) return { kind: "anyone" };
  if (type === "Service") return { kind: "service", accountId: owner };
  return arn || /^\d+$/.test(owner) ? { kind: "account", accountId: owner } : undefined;
}

function withOpenness(named: Named, trust: Trust): Outsider {
  const { kind, name, clause } = named;
  if (kind === "saml") return { ...named, open: false, public: false };

  if (kind === "oidc") {
    const clauses = [clause, ...clausesWith("Deny", clause.policy)];
    const isProvider = name === "*" || /:oidc-provider\//i.test(name);
    const stranger = strangersSubjects(clauses).find(
      ({ subject }) => isProvider && getsIn(named, { [OIDC_SUBJECT]: subject }, trust),
    );
    const isPublic = stranger !== undefined && acceptsPublicIssuer(clause, name, stranger.subject);
    if (stranger) return { ...named, open: true, public: isPublic, subjectPattern: stranger.pattern };
    const repository = anyRepositorysSubjects(clause).find(({ subject }) =>
      getsIn(named, { [OIDC_SUBJECT]: subject }, trust),
    );
    return { ...named, open: false, public: false, repositoryPattern: repository?.pattern };
  }

  // An external id is no secret, so it keeps out a partner's other customers, and not the whole world.
  const ownValues =
    kind === "anyone" ? STRANGERS_DIRECTORY : { ...STRANGERS_DIRECTORY, "sts:ExternalId": UNNAMED_NAME };
  const leftOut = Object.fromEntries(Object.keys(ownValues).map((key) => [key, []]));
  const open = [ownValues, leftOut].some((context) => getsIn(named, context, trust));
  return { ...named, open, public: open && kind === "anyone" };
}

/** Whether the outsider's own statement admits it, with `context` fixed and every other key as it likes. */
function getsIn({ kind, name: pattern, clause, principal }: Named, context: Context, trust: Trust): boolean {
  const { type } = principal;
  const written = pattern.replace(/[*?]/g, UNNAMED);
  const name = type === "Service" ? written.toLowerCase() : written;
  const owner = arnFields(name)?.account;
  const applicant = { type, names: type === "RAM" && owner ? [name, ramArn(owner, "root")] : [name] };
  const byArn = kind === "anyone" || hasWildcard(pattern) ? callerWith({ "acs:PrincipalARN": name }) : undefined;
  const grants = trust.admissions(applicant, callerWith(context, byArn));
  return grants.some((grant) => grant.clause === clause);
}
