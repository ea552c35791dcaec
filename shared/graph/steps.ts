import type { Grant, Query } from "../access/access.js";
import type { Caller } from "../access/callers.js";
import { ANYONE, callerWith } from "../access/callers.js";
import type { Permissions } from "../access/permissions.js";
import type { Account, AccountPolicy, Identity } from "../account/account.js";
import { arnOf, policyArn, ramArn } from "../account/account.js";
import { trustedPrincipals } from "../account/principals.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import { distinctSorted } from "../formats/text-order.js";
import type { Clause } from "../policy/clause.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import { arnFields } from "../policy/string-set.js";
import type { Actor } from "./actor.js";
import { Actors, spellingsOf } from "./actor.js";
import type { StepCondition } from "./conditions.js";
import { conditionsOf, distinctConditions, leastConditional } from "./conditions.js";
import type { Outcome } from "./state.js";
import type { Need, Operand, Technique } from "./techniques.js";
import { serviceTrusted, UNBLOCKING } from "./techniques.js";

/** The last step of a path may lead out of what the snapshot shows. */
export interface Departure {
  effect: "depart";
  /** What the technique is used on; without it, whatever its actions apply to. */
  arn?: string;
  /** The name of what `arn` is, where it is known to be there. */
  name?: string;
  /** The role whose trust must let the technique in. */
  identity?: Identity;
  /** For an attachment, the policy whose text is not known. */
  policyArn?: string;
  /** The roles of note that it may reach. */
  mayReach?: Identity[];
}

/** A step that someone might take. */
export interface Move<Result extends Outcome | Departure = Outcome> {
  technique: Technique;
  /** The identity that makes the requests, as the account has it. */
  actor: Identity;
  outcome: Result;
}

/** A move that is allowed, with the proof. */
export interface Step<Result extends Outcome | Departure = Outcome> extends Move<Result>, Proved {}

export interface Proved {
  /** One for each of the technique's needs. */
  grants: Grant[];
  conditions: StepCondition[];
  /** For a role, the statement of its trust policy that lets the step in. */
  admission?: Clause;
}

/** How a role's trust policy lets in a service or an identity provider. */
interface Entrance {
  grant?: Grant;
  provider?: string;
}

const NO_TRUST_NEEDED: Entrance[] = [{}];

/** Decides which steps the identities of some accounts can take. */
export class Steps {
  readonly #actors: Map<string, Actors>;
  readonly #actorOf = new Map<Identity, Actor>();
  readonly #entrances = new Trie<Entrance[]>();

  constructor(
    accounts: readonly Permissions[],
    readonly techniques: Technique[],
    byOwnPolicies = false,
  ) {
    this.#actors = new Map(accounts.map((each) => [each.account.id, new Actors(each, techniques, byOwnPolicies)]));
  }

  actorsIn(accountId: string): Actors {
    return this.#actors.get(accountId) as Actors;
  }

  permissionsOf({ accountId }: Identity): Permissions {
    return this.actorsIn(accountId).permissions;
  }

  actorOf(identity: Identity): Actor {
    return cached(this.#actorOf, identity, () => this.actorsIn(identity.accountId).of(identity));
  }

  /** The step, if the actor is allowed every request of it. `current` is the actor after the steps before. */
  take<Result extends Outcome | Departure>(move: Move<Result>, current: Identity): Step<Result> | undefined {
    const { technique, outcome } = move;
    const role = "identity" in outcome && outcome.effect !== "create" ? outcome.identity : undefined;
    const entrances = role && technique.trusts ? this.entrancesOf(role, technique) : NO_TRUST_NEEDED;
    const proved = leastConditional(entrances.map((entrance) => this.#prove(move, current, entrance)));
    return proved && { ...move, ...proved };
  }

  /** How a role's trust lets a technique in, whoever uses it. Who may assume it is decided with the request. */
  entrancesOf(role: Identity, technique: Technique): Entrance[] {
    const { trusts, foreignClaim } = technique;
    const trust = role.trust?.parsed && this.permissionsOf(role).guards.trusts.of(role);
    if (!trust) return [];
    if (trusts === "caller") return trust.namedCallers?.size === 0 ? [] : NO_TRUST_NEEDED;
    return this.#entrances.along([role, trusts, foreignClaim]).remember(() => {
      const service = serviceTrusted(technique);
      if (service) return trust.admissionsOfService(service).map((grant) => ({ grant }));
      const caller = foreignClaim && callerWith({ [foreignClaim]: UNNAMED_NAME });
      return trustedPrincipals(trust.policy)
        .filter(({ type, name }) => type === "Federated" && arnFields(name.text)?.path.startsWith(`${trusts}/`))
        .flatMap(({ type, name: { text: provider } }) =>
          trust.admissions({ type, names: [provider] }, caller).map((grant) => ({ grant, provider })),
        );
    });
  }

  #prove(
    move: Move<Outcome | Departure>,
    current: Identity,
    { grant: entrance, provider }: Entrance,
  ): Proved | undefined {
    const { technique, outcome } = move;
    const { guards, account } = this.permissionsOf(current);
    const actor = this.actorOf(current);
    const caller = callerFor(technique, "identity" in outcome ? outcome.identity : undefined);
    const resourceGuards =
      technique.trusts === "caller" || technique.target === "bucket" ? guards.ofResources(current) : undefined;

    const proved = proveNeeds(needsOf(move, account), ([action, operand]) => {
      const arn = operand === "provider" ? provider : arnFor(operand, outcome, account);
      const anywhere = technique.id === "assume-foreign-role" ? "foreign" : "any";
      const choices: Query["resources"][] = arn
        ? spellingsOf(arn, action, actor).map((each) => ({ arn: each }))
        : [anywhere];
      return choices.flatMap((resources) => actor.grants(action, { resources, caller }, resourceGuards));
    });
    if (!proved) return undefined;
    const { grants } = proved;
    const conditions = [...proved.conditions, ...(entrance ? conditionsOf(entrance) : [])];
    const { request } = grants[0] as Grant;
    const admission =
      technique.trusts === "caller"
        ? guards.trusts.at(request.resource)?.admissionOf(current, request)
        : entrance?.clause;
    return { grants, conditions: distinctConditions(conditions), admission };
  }
}

/** For each need, the grant with the fewest conditions. Undefined as soon as one has no grant. */
export function proveNeeds(needs: Need[], grantsFor: (need: Need) => Grant[]): Proved | undefined {
  const proved: Proved = { grants: [], conditions: [] };
  for (const need of needs) {
    const best = leastConditional(grantsFor(need).map((grant) => ({ grant, conditions: conditionsOf(grant) })));
    if (!best) return undefined;
    proved.grants.push(best.grant);
    proved.conditions.push(...best.conditions);
  }
  return { ...proved, conditions: distinctConditions(proved.conditions) };
}

function needsOf({ technique: { needs }, outcome }: Move<Outcome | Departure>, { snapshot }: Account): Need[] {
  if (outcome.effect !== "open-bucket" || !outcome.bucket.blockPublicAccess) return needs;
  const own = snapshot?.buckets?.find(({ name }) => name === outcome.bucket.name)?.blockPublicAccess;
  const switches = [own, snapshot?.blockPublicAccess];
  return [...needs, ...UNBLOCKING.filter((_, place) => switches[place])];
}

/** Undefined where any resource will do. */
function arnFor(operand: Operand, outcome: Outcome | Departure, { id, source }: Account): string | undefined {
  if (operand === "any") return undefined;
  if (operand === "account") return ramArn(id, "*");
  if (outcome.effect === "depart") return operand === "policy" ? outcome.policyArn : outcome.arn;
  if ("bucket" in outcome) return `acs:oss:${outcome.bucket.region}:${id}:${outcome.bucket.name}`;
  if (operand === "member" && "member" in outcome) return arnOf(outcome.member);
  if (outcome.effect !== "write-policy" && !(operand === "policy" && "policy" in outcome))
    return arnOf(outcome.identity);
  // A file does not say what its policy will be called.
  const { type, name } = (outcome as { policy: AccountPolicy }).policy;
  return policyArn({ type, name: source === "files" && type === "Custom" ? UNNAMED_NAME : name }, id);
}

/** The condition keys that the step itself settles. */
export function callerFor(technique: Technique, target?: Identity): Caller {
  const service = technique.passedTo ?? serviceTrusted(technique);
  // The vendor's PowerUserAccess turns on whom a role trusts that is made or changed.
  const changesRole = technique.effect !== "become" || technique.id === "rewrite-trust";
  const trust = changesRole ? target?.trust?.parsed : undefined;
  if (!service && !trust) return ANYONE;
  const types = trustedPrincipals(trust).map(({ type }): string => type);
  return callerWith({
    ...(service && { "acs:Service": service }),
    ...(trust && {
      "ram:TrustedPrincipalTypes": distinctSorted(technique.id === "rewrite-trust" ? [...types, "RAM"] : types),
    }),
  });
}
