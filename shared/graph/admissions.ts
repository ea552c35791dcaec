import type { Grant } from "../access/access.js";
import type { Caller } from "../access/callers.js";
import { callerWith } from "../access/callers.js";
import type { Reasoner } from "../access/reasoner.js";
import { PRINCIPAL_ARN } from "../access/tailor.js";
import type { Applicant } from "../access/trust/trust.js";
import { Trust } from "../access/trust/trust.js";
import { type Identity, ramArn } from "../account/account.js";
import { trustedPrincipals } from "../account/principals.js";
import { cached } from "../collections/cached.js";
import { type Clause, clausesOf } from "../policy/clause.js";
import { hasWildcard } from "../policy/glob.js";
import type { Policy } from "../policy/policy.js";
import { arnFields } from "../policy/string-set.js";
import { serviceTrusted, type Technique } from "./techniques.js";

/** How a role's trust policy lets a technique in; empty for a technique that needs no trust. */
export interface Admission {
  admission?: Grant;
  provider?: string;
}

const NO_TRUST_NEEDED: Admission[] = [{}];
const personal = new WeakMap<Policy, boolean>();

/** False when the policy names whole accounts only, so that every caller of an account fares alike. */
function tellsCallersApart(trust: Policy | undefined): boolean {
  const isPersonal = ({ statement, tests }: Clause): boolean =>
    tests.some(({ key }) => key === PRINCIPAL_ARN) ||
    statement.principals.some(({ type, name }) => type === "RAM" && !name.text.endsWith(":root"));
  return trust !== undefined && cached(personal, trust, () => clausesOf(trust).some(isPersonal));
}

/** The trust policies' side of an escalation. */
export class Admissions {
  readonly #known = new Map<Identity, Map<string, Admission[]>>();
  readonly #named = new Map<Identity, string[] | null>();

  constructor(private readonly reasoner: Reasoner) {}

  of(role: Identity, technique: Technique, arn: string): Admission[] {
    if (!technique.trusts) return NO_TRUST_NEEDED;
    const find = (): Admission[] => this.#find(role, technique, arn);
    if (technique.trusts === "caller" && tellsCallersApart(role.trust?.parsed)) return find();
    return cached(
      cached(this.#known, role, () => new Map<string, Admission[]>()),
      technique.trusts,
      find,
    );
  }

  #find(role: Identity, technique: Technique, arn: string): Admission[] {
    const trust = role.trust?.parsed;
    const service = serviceTrusted(technique);
    if (service) return this.forService(role, service).map((admission) => ({ admission }));
    if (technique.trusts === "caller") {
      if (this.namedCallers(role)?.includes(arn.toLowerCase()) === false) return [];
      const applicant = { type: "RAM" as const, names: [arn, ramArn(this.reasoner.accountId, "root")] };
      return [...new Set([arn, arn.toLowerCase()])]
        .flatMap((spelling) =>
          admissions(trust, applicant, this.reasoner, callerWith({ "acs:PrincipalARN": spelling })),
        )
        .map((admission) => ({ admission }));
    }
    return trustedPrincipals(trust)
      .filter(({ type, name }) => type === "Federated" && arnFields(name.text)?.path.startsWith(`${technique.trusts}/`))
      .flatMap(({ type, name: { text } }) =>
        admissions(trust, { type, names: [text] }, this.reasoner).map((admission) => ({ admission, provider: text })),
      );
  }

  forService(role: Identity, service: string): Grant[] {
    return admissions(role.trust?.parsed, { type: "Service", names: [service] }, this.reasoner);
  }

  /** The ARNs, in lower case, that a role's trust policy names one by one; undefined if it may trust anyone here. */
  namedCallers(role: Identity): string[] | undefined {
    const find = (): string[] | null => {
      const names = trustedPrincipals(role.trust?.parsed).flatMap(({ type, name }) =>
        type === "RAM" ? name.text.toLowerCase() : [],
      );
      return names.some((name) => hasWildcard(name) || name === ramArn(this.reasoner.accountId, "root")) ? null : names;
    };
    return cached(this.#named, role, find) ?? undefined;
  }

  /** Whether the technique could reach the target at all, whoever the caller is. */
  isOpen(target: Identity, technique: Technique): boolean {
    if (target.kind !== technique.target || target.serviceLinked) return false;
    return technique.trusts === "caller"
      ? this.namedCallers(target)?.length !== 0
      : this.of(target, technique, "").length > 0;
  }
}

function admissions(trust: Policy | undefined, applicant: Applicant, reasoner: Reasoner, caller?: Caller): Grant[] {
  return trust ? cached(trusts, trust, () => new Trust(trust, "", reasoner)).admissions(applicant, caller) : [];
}
const trusts = new WeakMap<Policy, Trust>();
