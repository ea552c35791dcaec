import { isTagKey } from "../catalog/spelling.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import { type ContextValue, MFA_PRESENT, normalKey, SOURCE_IP, SOURCE_VPC } from "../policy/request.js";

/** What a question fixes about the request. Every other key takes whichever value lets the request through. */
export interface Caller {
  /** Equal for callers that fix the same values. */
  id: string;
  /** An empty list is a key that the caller leaves out. */
  value(key: string): ContextValue | undefined;
}

export const ANYONE: Caller = { id: "", value: () => undefined };

export function callerWith(values: Record<string, ContextValue>, rest = ANYONE): Caller {
  const byKey = new Map(Object.entries(values).map(([key, value]) => [normalKey(key), value]));
  return { id: `${JSON.stringify(values)} ${rest.id}`, value: (key) => byKey.get(key) ?? rest.value(key) };
}

export const WITHOUT_MFA = callerWith({ [MFA_PRESENT]: "false" });

export function onInternet(address: string): Caller {
  return {
    id: `internet ${address}`,
    value: (key) => (key === SOURCE_IP ? address : key === SOURCE_VPC ? "" : undefined),
  };
}

/** The same caller, asking for a resource that has none of the tags that policies name. */
export function withoutTags(caller: Caller): Caller {
  return { id: `untagged ${caller.id}`, value: (key) => (isTagKey(key) ? UNNAMED_NAME : caller.value(key)) };
}
