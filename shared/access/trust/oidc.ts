// What the conditions of a trust policy say of whose OIDC tokens it accepts.

import type { Clause } from "../../policy/clause.js";
import { UNNAMED_NAME } from "../../policy/glob.js";
import type { Principal } from "../../policy/policy.js";

export const OIDC_SUBJECT = "oidc:sub";
const OIDC_ISSUER = "oidc:iss";

/** Issuers from which anybody can get a token, with an audience of their choice, by signing up. */
const PUBLIC_ISSUERS = [
  "https://token.actions.githubusercontent.com",
  "https://gitlab.com",
  "https://jihulab.com",
  "https://app.terraform.io",
  "https://accounts.google.com",
  "https://agent.buildkite.com",
  "https://api.pulumi.com/oidc",
].flatMap((url) => [url, `${url}/`]);

/** What a subject starts with before it names its owner: Kubernetes' words, a URI's scheme, or one word such as `repo:`. */
const LABEL = /^(system:[a-z]+:|pulumi:deploy:org:|[a-z]+:\/\/|org\/|[a-z_]+:)/i;
/** Claims that any owner can give any value. */
const UNOWNED = /^(ref|ref_type|environment|workflow|event_name|repository_visibility):/i;

/** Whether a subject has no wildcard before the end of its owner's or namespace's name. */
function namesOwner(pattern: string): boolean {
  const wildcardAt = pattern.search(/[*?]/);
  if (wildcardAt < 0) return true;
  const start = pattern.slice(0, wildcardAt);
  return !UNOWNED.test(start) && /^[^:/]+[:/]/.test(start.replace(LABEL, ""));
}

/** Subjects that a stranger could have, each with the pattern of the trust policy that it was made to fit. */
export function strangersSubjects(clauses: Clause[]): { subject: string; pattern?: string }[] {
  const patterns = clauses
    .flatMap(({ tests }) => tests.filter(({ key }) => key === OIDC_SUBJECT))
    .flatMap(({ source }) => source.values.map(({ text }) => text))
    .filter((pattern) => !namesOwner(pattern));
  return [{ subject: UNNAMED_NAME }, ...patterns.map((pattern) => ({ subject: fitting(pattern), pattern }))];
}

/** A snapshot does not hold a provider's issuer. Where the statement names none either, the provider's name tells. */
export function acceptsPublicIssuer({ tests }: Clause, provider: string, subject: string): boolean {
  const onIssuer = tests.filter(({ key, negated }) => key === OIDC_ISSUER && !negated);
  if (onIssuer.length === 0) return /github/i.test(provider) || subject.startsWith("repo:");
  return PUBLIC_ISSUERS.some((issuer) => onIssuer.every(({ operand }) => operand.matches(issuer)));
}

/** GitHub's and GitLab's subjects start with OWNER/REPOSITORY. */
const WILDCARD_IN_REPOSITORY = /^(repo|project_path):[^:]*[*?]/;

/** Subjects that any of one owner's repositories could have, each with the pattern that it was made to fit. */
export function anyRepositorysSubjects({ tests }: Clause): { subject: string; pattern: string }[] {
  return tests
    .filter(({ key, negated }) => key === OIDC_SUBJECT && !negated)
    .flatMap(({ source }) => source.values.map(({ text }) => text))
    .filter((pattern) => WILDCARD_IN_REPOSITORY.test(pattern))
    .map((pattern) => ({ subject: fitting(pattern), pattern }));
}

function fitting(pattern: string): string {
  return pattern.replaceAll("*", UNNAMED_NAME).replaceAll("?", "x");
}

/** Whether a statement's principal is a public CI service, whose jobs run from addresses that nobody can list. */
export function admitsPublicCi(allow: Clause, { type, name }: Principal): boolean {
  const subjects = allow.tests.filter(({ key }) => key === OIDC_SUBJECT).flatMap(({ source }) => source.values);
  const isOidc = type === "Federated" && /:oidc-provider\//i.test(name.text);
  return isOidc && acceptsPublicIssuer(allow, name.text, subjects[0]?.text ?? "");
}
