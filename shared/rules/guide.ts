import type { Language } from "../formats/language.js";
import type { RuleId } from "../formats/rule-ids.js";

export interface GuideText {
  title: string;
  why: string;
  /** What the rule stays quiet for. */
  quiet: string;
  severity: string;
}

/** A policy in its setting. `statements` is empty where the remedy is to delete it. */
export interface GuideExample {
  statements: object[];
  heldBy: "group" | "user" | "nobody" | "trust" | "bucket";
  /** What a snapshot says of the user who holds it: its `credentials`, or the `services` of its usage. */
  holder?: object;
  /** For a trust policy: what a user of the account that it trusts holds, in a scan of both accounts. */
  neighbour?: object[];
}

export interface Guide {
  text: Record<Language, GuideText>;
  /** The controls of the CIS Alibaba Cloud Foundation Benchmark that the rule checks. */
  cis?: string;
  /** The rule must fire on this, and not on `after`. */
  before: GuideExample;
  after: GuideExample;
}

/** A guide in one language. */
export type RuleGuide = { id: RuleId } & GuideText & Omit<Guide, "text">;

export const BUCKET = "acs:oss:*:*:photos";
export const OBJECTS = `${BUCKET}/*`;
export const OFFICE = { IpAddress: { "acs:SourceIp": "203.0.113.0/24" } };
export const READ_PHOTOS = allow("oss:GetObject", OBJECTS);

export function allow(Action: string | string[], Resource: string | string[], Condition?: object): object {
  return { Effect: "Allow", Action, Resource, ...(Condition && { Condition }) };
}

export function deny(Action: string | string[], Resource: string | string[], Condition?: object): object {
  return { ...allow(Action, Resource, Condition), Effect: "Deny" };
}

export function held(...statements: object[]): GuideExample {
  return { statements, heldBy: "group" };
}
