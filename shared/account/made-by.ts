import type { Snapshot } from "../formats/snapshot.js";
import { hasWildcard } from "../policy/glob.js";
import type { Principal } from "../policy/policy.js";
import { arnFields } from "../policy/string-set.js";
import type { Identity } from "./account.js";
import { knownText } from "./document.js";
import { trustedPrincipals } from "./principals.js";

export const DIRECTORY_ROLE = "ResourceDirectoryAccountAccessRole";
const CLOUDSSO_PREFIX = "aliyunreservedsso-";

/** Anyone can give a role one of these names, so its trust must agree. */
export function makerOf(role: Identity, { accountId, directory }: Snapshot): Identity["madeBy"] {
  const name = role.name.slice("role/".length).toLowerCase();
  if (!name.startsWith("aliyun") && name !== DIRECTORY_ROLE.toLowerCase()) return undefined;
  const principals = trustedPrincipals(role.trust && knownText(role.trust));
  const trustsOnly = (type: Principal["type"], accepts: (text: string) => boolean): boolean =>
    principals.length > 0 && principals.every((each) => each.type === type && accepts(each.name.text.toLowerCase()));

  if (name === DIRECTORY_ROLE.toLowerCase()) {
    const management = directory?.managementAccountId;
    const isManagement = (text: string): boolean => arnFields(text)?.account === management;
    return management && management !== accountId && trustsOnly("RAM", isManagement) ? "directory" : undefined;
  }
  if (name.startsWith(CLOUDSSO_PREFIX)) {
    const isItsProvider = (text: string): boolean => {
      const arn = arnFields(text);
      return (
        arn?.account === accountId && arn.path.startsWith(`saml-provider/${CLOUDSSO_PREFIX}`) && !hasWildcard(arn.path)
      );
    };
    return trustsOnly("Federated", isItsProvider) ? "cloudsso" : undefined;
  }
  const isOwnService = (text: string): boolean =>
    !hasWildcard(text) && !text.replace(`${accountId}@`, "").includes("@");
  const holdsOnlyRolePolicies =
    role.holdings.length > 0 &&
    role.holdings.every(({ policy }) => policy.type === "System" && policy.name.endsWith("RolePolicy"));
  return holdsOnlyRolePolicies && trustsOnly("Service", isOwnService) ? "service" : undefined;
}

/** By its name alone, as CloudSSO's assignments go. */
export function isCloudSsoRole({ name }: Pick<Identity, "name">): boolean {
  return name.toLowerCase().startsWith(`role/${CLOUDSSO_PREFIX}`);
}
