import { ACL_ACTIONS } from "../access/buckets/bucket-policy.js";
import { ASSUME_ROLE } from "../access/trust/trust.js";
import type { AccountPolicy, Bucket, Identity } from "../account/account.js";
import { ramArn, standIn } from "../account/account.js";
import { knownText } from "../account/document.js";
import { deniesOf, supposedPolicy } from "../account/holdings.js";
import { Trie } from "../collections/trie.js";
import { EVERYTHING } from "../policy/everything.js";
import type { Policy } from "../policy/policy.js";
import { parsePolicy } from "../policy/source/parse.js";

/** An account of the caller's own, outside the company, which a role that it makes can trust. */
const CALLERS_OWN_ACCOUNT = ramArn("0", "root");

/** What steps make and the account does not have. Each is made once, so that all searches speak of the same things. */
export class Inventions {
  readonly #policies = new Trie<AccountPolicy>();
  readonly #identities = new Trie<Identity>();
  readonly #new = new Set<Identity | AccountPolicy>();

  /** Whether a step has to make it before another can use it. */
  isNew(thing: Identity | AccountPolicy): boolean {
    return this.#new.has(thing);
  }

  rewritten(policy: AccountPolicy): AccountPolicy {
    return this.#policies
      .along(["rewritten", policy])
      .remember(() => supposedPolicy(policy.name, policy.type, EVERYTHING));
  }

  withoutDenies(policy: AccountPolicy): AccountPolicy {
    const known = knownText(policy);
    if (!known || deniesOf(policy).length === 0) return policy;
    return this.#policies.along(["without Denies", policy]).remember(() => {
      const allowing = { ...known, statements: known.statements.filter(({ effect }) => effect === "Allow") };
      return policy.parsed ? { ...policy, parsed: allowing } : { ...policy, lastKnown: allowing };
    });
  }

  /** What a bucket allows once its policy has been rewritten, or its ACL opened. */
  bucketGrant(bucket: Bucket, change: "write-bucket" | "open-bucket"): AccountPolicy {
    return this.#policies.along([change, bucket]).remember(() => {
      const Resource = [bucket.name, `${bucket.name}/*`].map((path) => `acs:oss:*:*:${path}`);
      const Action = change === "write-bucket" ? "oss:*" : ACL_ACTIONS["public-read-write"];
      return supposedPolicy(bucket.subject, "System", policyOf({ Effect: "Allow", Action, Resource }));
    });
  }

  newPolicy(accountId: string, name: string): AccountPolicy {
    return this.#policies
      .along([accountId, name])
      .remember(() => this.#noted(supposedPolicy(name, "Custom", EVERYTHING)));
  }

  /** A user, or a role that trusts the caller or else a `service`. It holds nothing but `policies`. */
  newIdentity(accountId: string, name: string, service?: string, policies: AccountPolicy[] = []): Identity {
    return this.#identities.along([accountId, name, service]).remember(() => {
      const identity = { ...standIn(accountId, policies), name };
      if (name.startsWith("user/")) return this.#noted({ ...identity, kind: "user" });
      const Principal = service ? { Service: service } : { RAM: CALLERS_OWN_ACCOUNT };
      const parsed = policyOf({ Effect: "Allow", Action: ASSUME_ROLE.name, Principal });
      const trust = { name: name.slice("role/".length), subject: name, text: parsed.text, parsed };
      return this.#noted({ ...identity, kind: "role", trust });
    });
  }

  #noted<Thing extends Identity | AccountPolicy>(thing: Thing): Thing {
    this.#new.add(thing);
    return thing;
  }
}

function policyOf(Statement: object): Policy {
  return parsePolicy(JSON.stringify({ Version: "1", Statement }));
}
