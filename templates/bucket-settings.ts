import type { Declaration, DeclaredDocument } from "../shared/analyzer/check/template.js";
import { unread } from "./document.js";
import { whyMisleading } from "./look-alikes.js";
import type { Resource, ResourceType } from "./resource.js";
import { whyUnknown } from "./stand-ins.js";
import { placeOf } from "./values/defaults.js";
import type { Text } from "./values/text.js";
import { asText, member, wholeHole } from "./values/value.js";

type Settings = Pick<Declaration, "acl" | "unknownAcl" | "blockPublicAccess" | "partOf">;

/** What a resource sets for a bucket besides its policy. A block that is not known holds nothing back. */
export function bucketSettings(resource: Resource, type: ResourceType, name: Text): Settings {
  const block = type.blockPublicAccess && member(resource, type.blockPublicAccess);
  return {
    ...(type.acl && aclOf(resource, type.acl)),
    ...(block && { blockPublicAccess: "text" in block && block.text === "true" }),
    ...(type.isPart && { partOf: { address: name.resource } }),
  };
}

function aclOf(resource: Resource, attribute: string): Settings {
  const value = member(resource, attribute);
  if (!value) return {};
  const acl = asText(value);
  const [hole] = acl.holes;
  const address = `${resource.address}.${attribute}`;
  const reason = whyMisleading(acl.text);
  if (reason) return { unknownAcl: { address, document: unread("bucket", { at: acl.at, reason }) } };
  if (!hole) return { acl: { value: acl.text, at: placeOf(acl) } };
  // A plan calls a bucket's ACL unknown when the author set none.
  if (resource.written?.has(attribute) === false) return {};
  const document: DeclaredDocument =
    wholeHole(acl)?.cause === "input"
      ? { kind: "bucket", state: "input" }
      : unread("bucket", whyUnknown(hole, "it", acl.at));
  return { unknownAcl: { address, document } };
}
