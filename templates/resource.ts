import type { Declaration, DeclaredDocument, Place, Reference } from "../shared/analyzer/check/template.js";
import { CALLER_ACCOUNT, type Hole, newHole } from "./values/hole.js";
import { joined, type Text, textAt } from "./values/text.js";
import { asText, type Lazy, leftToCaller, member, unknownAt, type Value, wholeHole } from "./values/value.js";

/** A resource of Terraform or ROS. `get` gives what its author set. */
export interface Resource extends Lazy {
  /** For a plan, which also has the values that the provider filled in: what the author wrote, if that is known. */
  written?: Set<string>;
}

/** What a type of resource means for the account. */
export interface ResourceType {
  declares?: Declaration["kind"];
  /** Where there are several attributes, the first that is set counts. */
  name?: string[];
  document?: {
    kind: DeclaredDocument["kind"];
    attributes: string[];
    /** Without it the resource is a gap: the document was most likely lost to a typing error. */
    isRequired?: boolean;
    /** Nothing says what it is for, so its statements tell its kind. */
    isLoose?: boolean;
    /** Builds it from older attributes when none of those is set. */
    otherwise?(resource: Resource): Value | undefined;
  };
  /** It configures a bucket that another resource makes. */
  isPart?: boolean;
  acl?: string;
  blockPublicAccess?: string;
  /** Its attachments, memberships and inline policies. */
  links?(resource: Resource, linker: Linker): void;
}

/** A document that grants nothing to a user or role here. It is read, and no rule judges it. */
export function unjudged(attribute: string, kind: DeclaredDocument["kind"] = "other"): ResourceType {
  return { declares: "other", document: { kind, attributes: [attribute] } };
}

export type Holder = Exclude<Reference["kind"], "policy">;
export type Named<Kind> = [kind: Kind, name: Value | undefined];

export interface Linker {
  /** The resource's own name. */
  self: Text;
  attach(
    holder: Named<Holder>,
    policy: Value | undefined,
    options?: { type?: Value | string; resourceGroup?: Value },
  ): void;
  join(user: Value | undefined, group: Value | undefined): void;
  /** Declares a policy under the resource's address, and attaches it. */
  inline(holder: Named<Holder>, name: Value | undefined, document: Value | undefined): void;
}

function isBlank(value: Value): boolean {
  return value.kind === "null" || (value.kind === "text" && value.text.trim() === "");
}

/** The first attribute that is set, a known one before one that the provider will fill in. */
function firstSet(resource: Resource, attributes: string[]): { found?: Value; blank?: Value } {
  const written = attributes.filter((name) => resource.written?.has(name));
  const values = (written.length > 0 ? written : attributes).flatMap((name) => resource.get(name) ?? []);
  const set = values.filter((value) => !isBlank(value));
  const known = set.find((value) => value.kind !== "unknown" || value.hole.cause !== "deployment");
  return { found: known ?? set[0], blank: values.find(({ at }) => at.defaults) };
}

export function documentOf(resource: Resource, { document, declares }: ResourceType): Value | undefined {
  if (!document) return undefined;
  const { found, blank } = firstSet(resource, document.attributes);
  const { written } = resource;
  const wasFilledIn = written !== undefined && !document.attributes.some((name) => written.has(name));
  const isLater = found !== undefined && wholeHole(found)?.cause === "deployment";
  if (found && !wasFilledIn && (written || !isLater)) return found;
  // A plan calls a bucket's or a key's policy unknown when the author set none.
  const isAbsent = wasFilledIn && isLater && declares !== "policy" && declares !== "role";
  return document.otherwise?.(resource) ?? (isAbsent ? undefined : found) ?? (blank && leftToCaller(blank));
}

/** An attribute that only a deployment gives. */
export function laterHole({ address }: Pick<Resource, "address">, attribute: string): Hole {
  return newHole(`${address}.${attribute}`, `${address}.${attribute}`, "deployment");
}

export function nameOf(resource: Resource, type: ResourceType): Text {
  const { found = unknownAt(laterHole(resource, "name"), resource.at) } = firstSet(resource, type.name ?? []);
  const name = asText(found);
  // A reference to another bucket or policy stays one.
  return { ...name, resource: type.declares === "bucket" ? name.resource : resource.address };
}

export function ramArn(type: string, name: Text, at: Place): Text {
  const account = asText(unknownAt(CALLER_ACCOUNT, at));
  return joined([textAt("acs:ram::", at), account, textAt(`:${type}/`, at), name], at);
}

/** The type of principal that Resource Management names, with the name before the `@` of its logon name. */
export function principalOf(resource: Resource, typeAttribute: string, nameAttribute: string): Named<Holder> {
  const [type, logon] = [member(resource, typeAttribute), member(resource, nameAttribute)];
  const typeName = type ? asText(type).text : "";
  const name = logon && asText(logon);
  const kind = /group/i.test(typeName) ? "group" : /role/i.test(typeName) ? "role" : "user";
  return [kind, name && { ...textAt(name.text.split("@")[0] as string, name.at, name.holes), resource: name.resource }];
}
