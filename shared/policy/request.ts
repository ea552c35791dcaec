export type ContextValue = string | string[];

export interface Request {
  action: string;
  resource: string;
  context: Record<string, ContextValue>;
}

type Scalar = string | number | boolean;

/** A request as a caller may write it. */
export interface RequestInput {
  action: string;
  resource: string;
  context?: Record<string, Scalar | readonly Scalar[] | undefined>;
}

export type Decision = "allow" | "explicit-deny" | "implicit-deny" | "depends";

/** Keys ignore case; a tag's name, after the slash, does not. */
export function normalKey(key: string): string {
  const slash = key.indexOf("/");
  return slash < 0 ? key.toLowerCase() : key.slice(0, slash).toLowerCase() + key.slice(slash);
}

export const SOURCE_IP = "acs:sourceip";
export const SOURCE_VPC = "acs:sourcevpc";
export const CURRENT_TIME = "acs:currenttime";
export const MFA_PRESENT = "acs:mfapresent";

/** The context key by which a request says which resource group its resource is in. */
export const RESOURCE_GROUP_KEY = "acs:ResourceGroupId";

/** Looks first under the key as the policy spells it, which spares most requests the search. */
export function contextValue(
  context: RequestInput["context"],
  spelling: string,
  key: string,
): ContextValue | undefined {
  if (!context) return undefined;
  let value = Object.hasOwn(context, spelling) ? context[spelling] : undefined;
  if (value === undefined) {
    const other = Object.keys(context).find((name) => name.length === key.length && normalKey(name) === key);
    value = other === undefined ? undefined : context[other];
  }
  if (value === undefined || typeof value === "string") return value;
  return Array.isArray(value) ? value.map(String) : String(value);
}
