// Tiny accounts, written in short. Each has a chain of steps planted in it, and then random Allows and Denies
// that may break the chain or open another.
import { createHash } from "node:crypto";
import { ACCOUNT, allow, fromIp, notFromIp, OFFICE, ram, withoutMfa } from "../../statements.js";
import { bucketOf, directoryOf, snapshotOf } from "../accounts.js";
import { nameInBuckets, userIdOf } from "./account.js";
import { BUCKET, plantChain } from "./chains.js";
import { BUILD_NETWORK } from "./decide.js";
import { addGuardsAndNoise } from "./noise.js";

/** An account under construction, and the dice that decide it. */
export class Draft {
  #throws = 0;
  account = { policies: {}, held: {}, groups: {}, roles: {}, bucket: { statements: [] } };

  constructor(seed) {
    this.seed = seed;
    const names = (kind, count) => Array.from({ length: count }, (_, index) => `${kind}/${kind[0]}${index + 1}`);
    this.users = names("user", this.pick([2, 3]));
    this.groups = names("group", 2);
    this.roles = names("role", this.pick([2, 3]));
    this.identities = [...this.users, ...this.roles];
    this.account.users = this.users.map(bare);
    for (const name of this.groups) this.account.groups[bare(name)] = [];
    for (const name of this.roles) this.account.roles[bare(name)] = [];
  }

  below(count) {
    return (
      createHash("md5")
        .update(`${this.seed} ${this.#throws++}`)
        .digest()
        .readUInt32BE() % count
    );
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  chance(percent) {
    return this.below(100) < percent;
  }

  /** Mostly the one thing, sometimes all of its kind. */
  pattern(name) {
    return ram(this.chance(80) ? name : name.replace(/\/.*/, "/*"));
  }

  /** No Allows with these conditions cover every context together. */
  allowCondition(percent = 12) {
    const conditions = [{ Bool: { "acs:MFAPresent": "true" } }, fromIp(OFFICE), fromIp(BUILD_NETWORK)];
    return this.chance(percent) ? this.pick(conditions) : undefined;
  }

  denyCondition(percent = 30) {
    return this.chance(percent) ? this.pick([withoutMfa, notFromIp(OFFICE), fromIp(OFFICE)]) : undefined;
  }

  allow(action, resource = "*") {
    return allow(action, resource, this.allowCondition());
  }

  newPolicy(statements) {
    const name = `p${Object.keys(this.account.policies).filter((each) => /^p\d/.test(each)).length + 1}`;
    this.account.policies[name] = statements;
    return `policy/${name}`;
  }

  attach(policy, holder) {
    this.account.held[holder] = [...new Set([...(this.account.held[holder] ?? []), bare(policy)])];
  }

  join(user, group) {
    this.account.groups[bare(group)] = [...new Set([...this.account.groups[bare(group)], bare(user)])];
  }

  /** Through a policy that the holder has, a new one, or a group. */
  give(holder, statements) {
    if (holder.startsWith("user/") && this.chance(15)) {
      const group = this.pick(this.groups);
      this.join(holder, group);
      return this.give(group, statements);
    }
    const own = this.account.held[holder]?.find((name) => /^p\d/.test(name));
    if (own && this.chance(65)) this.account.policies[own].push(...statements);
    else this.attach(this.newPolicy([...statements]), holder);
  }

  trust(role, statement) {
    this.account.roles[bare(role)].push(statement);
  }

  addToBucket(identity, statement) {
    const principal = identity === "*" ? "*" : nameInBuckets(identity, ACCOUNT);
    this.account.bucket.statements.push({ ...statement, Principal: [principal] });
  }
}

const bare = (name) => name.split("/")[1];

export function generateAccount(seed, index) {
  const draft = new Draft(`${seed} ${index}`);
  plantChain(draft, index);
  addGuardsAndNoise(draft);
  return JSON.parse(JSON.stringify(draft.account));
}

export function toSnapshot({ users, bucket, controlLevels = [], isManagement, blockPublicAccess = false, ...rest }) {
  const directory = directoryOf(...controlLevels.map((statements) => [statements]));
  const bucketPolicy = bucket.statements.length > 0 ? bucket.statements : undefined;
  return snapshotOf({
    ...rest,
    users: Object.fromEntries(users.map((name) => [name, { id: userIdOf(name) }])),
    buckets: [bucketOf(BUCKET, bucketPolicy, { blockPublicAccess: bucket.blockPublicAccess ?? false })],
    blockPublicAccess,
    directory: isManagement ? { ...directory, managementAccountId: ACCOUNT } : directory,
  });
}
