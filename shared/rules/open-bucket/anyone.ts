import type { Access, Grant } from "../../access/access.js";
import { exceed, networks } from "../../access/addresses.js";
import { type Caller, callerWith } from "../../access/callers.js";
import type { ActionFilter } from "../../access/reasoner.js";
import { PRINCIPAL_ARN } from "../../access/tailor.js";
import { exampleAddress, inRanges, parseAddress, stretchesBetween } from "../../policy/address.js";
import { UNNAMED_NAME } from "../../policy/glob.js";
import type { Request } from "../../policy/request.js";
import type { Audit } from "../audit.js";

const ACCESS_ID = "acs:accessid";
const OWN_VPC = `vpc-${UNNAMED_NAME}`;
const PRIVATE_NETWORKS = networks(["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16"]);

/** What anyone can have for the keys that say who is calling. Other keys, such as the Referer, are theirs to choose. */
const CALLERS_OWN: Record<string, string[]> = {
  [ACCESS_ID]: ["", ...["STS.", "TMP.", "LTAI5t"].map((start) => start + UNNAMED_NAME)],
  [PRINCIPAL_ARN]: ["user", "role"].map((kind) => `acs:ram::${UNNAMED_NAME}:${kind}/${UNNAMED_NAME}`),
  "acs:principalrdid": [`rd-${UNNAMED_NAME}`],
  "acs:principalrdpath": [`rd-${UNNAMED_NAME}/r-${UNNAMED_NAME}/`],
};

/** The callers that anyone can be, on the internet or in a VPC of their own, as far as the policy tells them apart. */
function callersFrom(address: string, vpcs: string[], { allows, denies }: Access): Caller[] {
  const tested = new Set([...allows, ...denies].flatMap(({ tests }) => tests.map(({ key }) => key)));
  let contexts = vpcs.map(
    (vpc): Record<string, string> => ({
      "acs:SourceIp": address,
      "acs:VpcSourceIp": address,
      "acs:SourceVpcIp": address,
      "acs:SourceVpc": vpc,
      "acs:SourceVpcId": vpc,
    }),
  );
  for (const [key, values] of Object.entries(CALLERS_OWN)) {
    if (tested.has(key)) contexts = contexts.flatMap((rest) => values.map((value) => ({ ...rest, [key]: value })));
  }
  return contexts.map((context) => callerWith(context));
}

/** What is granted from more networks than `missing-ip-limit` would accept, to a caller whom nobody chose. */
export function grantsToAnyone(access: Access, wanted: ActionFilter, { permissions, settings }: Audit): Grant[] {
  const open = permissions.addressClasses(access).flatMap((addresses) => {
    const grants = callersFrom(addresses.example, ["", OWN_VPC], access).flatMap((caller) => [
      ...access.grants(wanted, { caller }),
    ]);
    return grants.length > 0 ? [{ addresses, grants }] : [];
  });
  const limit = settings.trustedNetworks.length > 0 ? 0 : 1;
  const classes = open.map(({ addresses }) => addresses);
  return exceed(classes, limit) ? open.flatMap(({ grants }) => grants) : grantsInOwnVpc(access, wanted);
}

/** A private address limits nobody unless a VPC is named with it, since anyone can give their own VPC that range. */
function grantsInOwnVpc(access: Access, wanted: ActionFilter): Grant[] {
  const ranges = [...access.allows, ...access.denies]
    .flatMap(({ tests }) => tests)
    .flatMap(({ operand }) => (operand.type === "address" ? operand.ranges : []));
  if (ranges.length === 0) return [];
  return stretchesBetween([...ranges, ...PRIVATE_NETWORKS])
    .filter(({ first }) => inRanges(PRIVATE_NETWORKS, first))
    .flatMap((stretch) => callersFrom(exampleAddress([stretch]), [OWN_VPC], access))
    .flatMap((caller) => [...access.grants(wanted, { caller })]);
}

/** Whether a request comes from a VPC, by its id or by its private address. */
export function isFromVpc({ context }: Request): boolean {
  return Object.entries(context).some(([key, value]) => {
    const address = parseAddress(String(value));
    return /^acs:SourceVpc(Id)?$/i.test(key)
      ? value !== ""
      : address !== undefined && inRanges(PRIVATE_NETWORKS, address);
  });
}
