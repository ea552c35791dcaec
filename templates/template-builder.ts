import { concernsBuckets } from "../shared/analyzer/check/buckets.js";
import type {
  Choices,
  Declaration,
  DeclaredDocument,
  Fault,
  Link,
  Reference,
  Template,
} from "../shared/analyzer/check/template.js";
import { withExpressions } from "../shared/analyzer/check/template.js";
import { bucketSettings } from "./bucket-settings.js";
import { faultOf, kindToldBy, missing, readDocument, unread } from "./document.js";
import { whyMisleading } from "./look-alikes.js";
import {
  documentOf,
  type Holder,
  type Linker,
  laterHole,
  type Named,
  nameOf,
  type Resource,
  type ResourceType,
} from "./resource.js";
import { placeOf } from "./values/defaults.js";
import { Evaluation } from "./values/evaluation.js";
import { addressFor, CALLER_ACCOUNT, digitsFor, type Hole } from "./values/hole.js";
import { type Text, textAt } from "./values/text.js";
import { asText, type Value } from "./values/value.js";

type Declared = { declarations: Omit<Declaration, "when">[]; links: Omit<Link, "when">[] };

const DECLARED_BY = { identity: "policy", trust: "role", bucket: "bucket" } as const;

/** `count` hides nothing, so one case has even the bucket settings that no branch creates. */
const TURNED_ON = "what is off for good";

export const ALWAYS: Choices = new Map();

/** Gathers what the resources of one folder, plan or ROS template declare. */
export class TemplateBuilder {
  readonly evaluation = new Evaluation();
  readonly template: Template;
  readonly #faults = new Set<string>();

  constructor(path: string) {
    this.template = { path, declarations: [], links: [], faults: [], unknowns: new Map(), namesCaller: false };
  }

  /**
   * Reads a resource in each branch of its conditions. `isCreated` decides on its links and its bucket settings.
   * All else is declared whether or not it is created.
   */
  add(resource: Resource, type: ResourceType, given = ALWAYS, isCreated = (): boolean => true): void {
    this.guarded(resource, type, () => {
      const branches = this.evaluation.branches(given, resource.at, () => {
        const { declarations, links } = this.#read(resource, type);
        const canBeOff = links.length > 0 || declarations.some(concernsBuckets);
        return { declarations, links, isOn: !canBeOff || isCreated() };
      });
      const isNeverOn = branches.every(({ result }) => !result.isOn);
      for (const { when, result } of branches) {
        for (const each of result.declarations) {
          if (result.isOn || !concernsBuckets(each)) this.template.declarations.push({ ...each, when });
          else if (isNeverOn) this.template.declarations.push({ ...each, when: new Map(when).set(TURNED_ON, true) });
        }
        if (result.isOn) for (const link of result.links) this.template.links.push({ ...link, when });
      }
    });
  }

  /** Makes a refusal a gap at the resource, and goes on with the rest. */
  guarded({ address, at }: Pick<Resource, "address" | "at">, type: ResourceType, read: () => void): void {
    // The gap that says so has been made, and thousands more would say nothing new.
    if (this.evaluation.isSpent) return;
    try {
      read();
    } catch (error) {
      const fault = faultOf(error);
      if (type.declares && type.document) {
        const document = unread(type.document.kind, fault);
        this.template.declarations.push({ kind: type.declares, address, at, name: address, when: ALWAYS, document });
      } else {
        this.#addFault(address, fault);
      }
    }
  }

  /** Of the instances that share a fault, the first is named. */
  #addFault(address: string, { at, reason }: Fault): void {
    const key = `${at.file}:${at.line}:${at.column} ${reason}`;
    if (!this.#faults.has(key)) this.template.faults.push({ at, reason: `${address}: ${reason}` });
    this.#faults.add(key);
  }

  /** A text with each hole written as its expression. */
  spelled({ text, holes }: Text): string {
    this.#note(holes);
    return withExpressions(text, this.template.unknowns);
  }

  readonly #note = (holes: Hole[]): void => {
    for (const hole of holes) {
      this.template.namesCaller ||= hole === CALLER_ACCOUNT;
      for (const standIn of [hole.token, digitsFor(hole), addressFor(hole)])
        this.template.unknowns.set(standIn, hole.label);
    }
  };

  #document(value: Value | undefined, kind: DeclaredDocument["kind"]): DeclaredDocument | undefined {
    if (!value) return undefined;
    // Reading a document walks it several times.
    this.evaluation.handle([value, value, value, value], value.at);
    return readDocument(value, kind, this.#note);
  }

  #read(resource: Resource, type: ResourceType): Declared {
    const declared: Declared = { declarations: [], links: [] };
    const { address, at } = resource;
    const value = documentOf(resource, type);
    const told = value && type.document?.isLoose ? kindToldBy(value) : undefined;
    const absent = type.document?.isRequired ? missing(type.document.kind, at) : undefined;
    const document = type.document && (this.#document(value, told ?? type.document.kind) ?? absent);
    const kind = told ? DECLARED_BY[told] : type.declares;
    const name = nameOf(resource, type);
    this.#note(name.holes);
    const settings = bucketSettings(resource, type, name);
    if (kind && (document || kind !== "other" || settings.blockPublicAccess)) {
      const id = kind === "user" ? digitsFor(laterHole(resource, "id")) : undefined;
      declared.declarations.push({ kind, address, at, name: name.text, id, document, ...settings });
    }
    type.links?.(resource, this.#linker(resource, name, declared));
    return declared;
  }

  #linker(resource: Resource, self: Text, { declarations, links }: Declared): Linker {
    const reference = (kind: Reference["kind"], value: Value): Reference => {
      const name = asText(value);
      this.#note(name.holes);
      // A policy that cannot be told might be AdministratorAccess.
      const fault = kind === "policy" && !name.resource && name.holes.find((hole) => hole.fault)?.fault;
      if (fault) this.#addFault(resource.address, fault);
      const reason = name.resource ? undefined : whyMisleading(name.text);
      if (reason) this.#addFault(resource.address, { at: name.at, reason });
      return { kind, name: name.text, address: name.resource, at: placeOf(name) };
    };
    const holderOf = ([kind, name]: Named<Holder>): Reference =>
      reference(kind, name ?? textAt(resource.address, resource.at));

    const attach: Linker["attach"] = (holder, policy, { type, resourceGroup } = {}) => {
      if (!policy || asText(policy).text === "") return;
      const typeName = typeof type === "object" ? asText(type).text : type;
      const group = resourceGroup && asText(resourceGroup);
      this.#note(group?.holes ?? []);
      // The account's own id in a resource group's place means the whole account.
      const isAccount = !group || group.text === CALLER_ACCOUNT.token || /^\d*$/.test(group.text);
      links.push({
        holder: holderOf(holder),
        held: reference("policy", policy),
        policyType: (["System", "Custom"] as const).find((each) => each.toLowerCase() === typeName?.toLowerCase()),
        resourceGroup: isAccount ? undefined : group.text,
      });
    };

    return {
      self,
      attach,
      join: (user, group) => {
        if (user && group) links.push({ holder: reference("user", user), held: reference("group", group) });
      },
      inline: (holder, given, value) => {
        const name = given ? asText(given) : textAt(String(declarations.length), resource.at);
        const written = `${resource.address}/${this.spelled(name)}`;
        const isTaken = declarations.some((each) => each.address === written);
        const address = isTaken ? `${written}/${declarations.length}` : written;
        const at =
          given?.kind === "text" && given.at.file === resource.at.file && !given.at.defaults ? given.at : resource.at;
        const document = this.#document(value, "identity") ?? missing("identity", at);
        declarations.push({ kind: "policy", address, at, name: name.text, document });
        attach(holder, { ...name, resource: address });
      },
    };
  }
}
