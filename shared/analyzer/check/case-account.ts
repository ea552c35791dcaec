import { accountNamedBy } from "../../access/arns.js";
import type { Account } from "../../account/account.js";
import type { ParsedTexts } from "../../account/document-reader.js";
import { parsedOrUndefined } from "../../account/document-reader.js";
import { readAccount } from "../../account/from-snapshot.js";
import { systemPolicy } from "../../catalog/system-policies.js";
import { cached } from "../../collections/cached.js";
import type { Attachment, PolicyType, Snapshot } from "../../formats/snapshot.js";
import type { SnapshotBucket } from "../../formats/sources.js";
import { EXAMPLE_ACCOUNT } from "../../policy/readable.js";
import { namesOnlyItself, wholeBuckets } from "./buckets.js";
import type { Case } from "./cases.js";
import {
  type Declaration,
  type Link,
  type Place,
  type Reference,
  STAND_IN,
  type Template,
  withExpressions,
} from "./template.js";

/** A user, group, role, policy or bucket of one case. */
export interface Entity {
  kind: Declaration["kind"];
  /** Its name in the account, which no other of its kind has. */
  name: string;
  /** Its subject in the report. */
  subject: string;
  /** Its declaration, or where it is first named. */
  at: Place;
  declaration?: Declaration;
  type: PolicyType;
  text?: string;
  /** For a policy, what attaches it. */
  links: Link[];
}

export interface CaseAccount {
  account: Account;
  /** By their subjects in `account`, in lower case. */
  entities: Map<string, Entity>;
}

export function subjectOf({ kind, at, address }: Declaration): string {
  return `${kind === "other" ? "policy" : kind}/${at.file}#${address}`;
}

/** The account that a template's documents name most often, unless they say which is the caller's. */
export function accountIdOf({ declarations, namesCaller }: Template): string {
  const texts = namesCaller ? [] : declarations.flatMap(({ document }) => document?.json?.text ?? []);
  const policies = texts
    .filter((text) => /:\d+\**:/.test(text))
    .flatMap((text) => parsedOrUndefined(text.replace(STAND_IN, "*")) ?? []);
  return accountNamedBy(policies) ?? EXAMPLE_ACCOUNT;
}

class Entities {
  readonly all = new Map<string, Entity>();
  readonly #byAddress = new Map<string, Entity>();

  constructor(
    readonly template: Template,
    declarations: Declaration[],
  ) {
    const others = declarations.filter(({ kind }) => kind !== "other" && kind !== "bucket");
    for (const declaration of [...others, ...wholeBuckets(declarations, template)]) {
      const { kind, name, at, address, document } = declaration;
      const subject = subjectOf(declaration);
      this.#byAddress.set(
        address,
        this.#add({ kind, name, subject, at, declaration, type: "Custom", text: document?.json?.text, links: [] }),
      );
    }
    // A link may use the name that a resource has in another branch.
    for (const { kind, name, address } of template.declarations) {
      const entity = this.#byAddress.get(address);
      if (entity) cached(this.#byAddress, `${kind}/${name}`.toLowerCase(), () => entity);
    }
  }

  #add(entity: Entity): Entity {
    const { kind, name } = entity;
    const key = (): string => `${kind}/${entity.name}`.toLowerCase();
    if (this.all.has(key())) entity.name = `${name}-${this.all.size}`;
    this.all.set(key(), entity);
    return entity;
  }

  /** By reference first, and by name second. */
  declared({ kind, name, address }: Reference, type?: PolicyType): Entity | undefined {
    const referred = this.#byAddress.get(address ?? "");
    if (referred?.kind === kind) return referred;
    return type === "System" ? undefined : this.#byAddress.get(`${kind}/${name}`.toLowerCase());
  }

  /** What is not declared here is made of its name. */
  resolve(reference: Reference, type?: PolicyType): Entity {
    const declared = this.declared(reference, type);
    if (declared) return declared;
    const { kind, name, at } = reference;
    const key = `${kind}/${name}`.toLowerCase();
    const known = kind === "policy" && type !== "Custom" ? systemPolicy(name) : undefined;
    const actualType = known || type === "System" ? "System" : "Custom";
    return cached(this.#byAddress, `${actualType} ${key}`, () => {
      const shown = known?.name ?? name;
      const subject = `${kind}/${this.template.path}#${withExpressions(shown, this.template.unknowns)}`;
      return this.#add({ kind, name: shown, subject, at, type: actualType, text: known?.text, links: [] });
    });
  }

  of(kind: Entity["kind"]): Entity[] {
    return [...this.all.values()].filter((entity) => entity.kind === kind);
  }
}

/** Links up one case as a scan does an account. Its `policies` leave out those that have no text. */
export function readCase(
  template: Template,
  { declarations, links }: Case,
  accountId: string,
  time: string,
  parsed: ParsedTexts,
): CaseAccount {
  const entities = new Entities(template, declarations);
  const attachments = new Map<string, Attachment>();
  const members = new Map<Entity, string[]>();
  for (const link of links) {
    const [holder, held] = [entities.resolve(link.holder), entities.resolve(link.held, link.policyType)];
    held.links.push(link);
    if (held.kind === "group") cached(members, held, () => []).push(holder.name);
    const attachment = {
      policy: held.name,
      policyType: held.type,
      principal: `${holder.kind}/${holder.name}`,
      resourceGroup: link.resourceGroup ?? null,
    };
    if (held.text) attachments.set(JSON.stringify(attachment), attachment);
  }
  // A policy that only another case attaches is judged there, with its holder's guards.
  const attachedSomewhere = new Set(template.links.map(({ held, policyType }) => entities.declared(held, policyType)));
  const isDetached = (policy: Entity): boolean => policy.links.length === 0 && attachedSomewhere.has(policy);

  const snapshot: Snapshot = {
    schemaVersion: 1,
    accountId,
    collectedAt: time,
    policies: entities.of("policy").flatMap((policy) => {
      const { name, type, text } = policy;
      return text && !isDetached(policy) ? { name, type, description: "", document: text } : [];
    }),
    attachments: [...attachments.values()],
    users: entities.of("user").map(({ name, declaration }) => ({ name, id: declaration?.id })),
    groups: entities.of("group").map((group) => ({ name: group.name, members: members.get(group) ?? [] })),
    roles: entities
      .of("role")
      .map(({ name, text }) => ({ name, description: "", serviceLinked: false, trustPolicy: text ?? null })),
    buckets: entities.of("bucket").map(bucketOf),
    blockPublicAccess: declarations.some(({ kind, blockPublicAccess }) => kind === "other" && blockPublicAccess),
    gaps: [],
  };
  // What a template lacks is told by its documents, not by the gaps of a snapshot.
  const linked = readAccount(snapshot, undefined, parsed, "template");
  const buckets = linked.buckets?.map((bucket) =>
    namesOnlyItself(bucket, accountId) ? bucket : { ...bucket, region: undefined },
  );
  const account: Account = { ...linked, buckets, gaps: [] };
  return { account, entities: entities.all };
}

function bucketOf({ name, text, declaration }: Entity): SnapshotBucket {
  const acl = (["public-read", "public-read-write"] as const).find((each) => each === declaration?.acl?.value);
  return { name, region: "cn-hangzhou", acl, blockPublicAccess: declaration?.blockPublicAccess, policy: text };
}
