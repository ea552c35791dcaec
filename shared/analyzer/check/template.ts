import type { ReportDocument } from "../../formats/documents.js";
import type { Gap } from "../../formats/report.js";
import type { PolicyType } from "../../formats/snapshot.js";
import type { Span } from "../../policy/policy.js";

// What every reader of Terraform, plans and ROS hands to the analyzer.

export interface Place extends Span {
  file: string;
  /** The variables whose default values led to the text that stands here. */
  defaults?: readonly string[];
}

/** How each undecided condition has to come out for something to be so. */
export type Choices = ReadonlyMap<string, boolean>;

export interface Fault {
  at: Place;
  reason: string;
}

export interface DeclaredDocument extends Pick<ReportDocument, "kind" | "state"> {
  /** Why it is `unread`. */
  fault?: Fault;
  /** The policy as JSON, with a stand-in for each unknown value. An `unread` one may still have its known part. */
  json?: {
    text: string;
    /** Where the stretch of `text` between two offsets was written. */
    placeOf(start: number, end: number): Place;
  };
}

/** One resource, as it is under `when`. Each branch of a condition declares it again. */
export interface Declaration {
  kind: "policy" | "role" | "user" | "group" | "bucket" | "other";
  address: string;
  at: Place;
  when: Choices;
  /** Its name in the account. */
  name: string;
  /** The stand-in for a user's id. */
  id?: string;
  document?: DeclaredDocument;
  acl?: { value: string; at: Place };
  /** An ACL that is not known is listed like a document. */
  unknownAcl?: { address: string; document: DeclaredDocument };
  /** A bucket's, or on a declaration of kind `other` the whole account's. */
  blockPublicAccess?: boolean;
  /** Set when it only configures a bucket: the address of the resource that it took the name from, if any. */
  partOf?: { address?: string };
}

export interface Reference {
  kind: "policy" | "role" | "user" | "group";
  name: string;
  /** Set when the name was taken from a resource. */
  address?: string;
  at: Place;
}

/** An attachment of a policy, or a user's membership of a group. */
export interface Link {
  holder: Reference;
  held: Reference;
  when: Choices;
  policyType?: PolicyType;
  resourceGroup?: string;
}

/** One account: a Terraform folder, a plan or state, or a ROS template. */
export interface Template {
  path: string;
  declarations: Declaration[];
  links: Link[];
  /** What could not be read besides documents, such as a file, a module or an attachment. */
  faults: Fault[];
  /** The expression behind each stand-in. */
  unknowns: Map<string, string>;
  /** Whether some document says "this account", so that no id written out can be taken for it. */
  namesCaller: boolean;
}

/** A stand-in is a made-up name, account id or address. */
export const STAND_IN = /zq[a-p]{12}|9090\d{12}|9\.90\.1\d\d\.1\d\d/g;

/** Puts each unknown expression back where its stand-in is. */
export function withExpressions(text: string, unknowns: Template["unknowns"]): string {
  return text.replace(STAND_IN, (standIn) => (unknowns.has(standIn) ? `\${${unknowns.get(standIn)}}` : standIn));
}

export function gapAt({ at: { file, line, column }, reason }: Fault, subject = `policy/${file}`): Gap {
  return { kind: "file", subject, cause: "unparsable", line, column, message: `${file}:${line}:${column}: ${reason}` };
}
