// Where several accounts are spoken of, a name starts with its account: `1000000000000002:user/alice`.

export function qualified(accountId: string, name: string): string {
  return `${accountId}:${name}`;
}

/** Undefined for a name without an account, such as a person's. */
export function accountOfName(name: string): string | undefined {
  return /^(\d+):/.exec(name)?.[1];
}

export function bareName(name: string): string {
  return name.replace(/^\d+:/, "");
}

export const ssoUserSubject = (name: string): string => `sso-user/${name}`;
export const ssoGroupSubject = (name: string): string => `sso-group/${name}`;

/** People are whom a reader can go and ask. */
export function peopleFirst(names: string[]): string[] {
  const isPerson = (name: string): number => Number(name.startsWith("sso-"));
  return names.toSorted((a, b) => isPerson(b) - isPerson(a));
}
