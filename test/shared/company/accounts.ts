// A small company, written in short.
import { allow, ram, trusting } from "../../statements.js";
import { MANAGEMENT, snapshotOf } from "../accounts.js";

export const [DEV, CI, PROD] = ["1000000000000002", "1000000000000003", "1000000000000004"];
export { MANAGEMENT };

export function member(accountId, { policies = {}, ...parts } = {}) {
  const all = { AdministratorAccess: [allow("*")], any: [allow("sts:AssumeRole")], ...policies };
  return { ...snapshotOf({ policies: all, ...parts }), accountId, directory: { managementAccountId: MANAGEMENT } };
}

export const from = (accountId, path = "root") => [trusting({ RAM: ram(path, accountId) })];
export const into = (accountId, role) => [allow("sts:AssumeRole", ram(`role/${role}`, accountId))];
export const intern = member(DEV, { held: { "user/intern": ["any"] } });

/** `role/deploy` holds `statements`. */
export const prod = (trust, statements = [allow("*")], more = {}) =>
  member(PROD, { policies: { p: statements }, roles: { deploy: trust }, held: { "role/deploy": ["p"] }, ...more });

export const ssoRole = (accountId) => [trusting({ Federated: ram("saml-provider/AliyunReservedSSO-d-1", accountId) })];

/** `assigned` maps each person to `ACCOUNT CONFIGURATION`s. */
export function management(assigned, parts = {}) {
  const assignments = Object.entries(assigned).flatMap(([name, all]) =>
    all.map((each) => ({
      principal: `sso-user/${name}`,
      accountId: each.split(" ")[0],
      configuration: each.split(" ")[1],
    })),
  );
  const users = Object.keys(assigned).map((name) => ({ name, enabled: true }));
  return { ...member(MANAGEMENT, parts), cloudSso: { directoryId: "d-1", users, groups: [], assignments } };
}
