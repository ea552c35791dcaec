import { documentOf, laterHole, nameOf, type Resource, ramArn } from "../resource.js";
import { CALLER_ACCOUNT } from "../values/hole.js";
import { encodeJson } from "../values/json.js";
import { textAt } from "../values/text.js";
import { asText, type Lazy, member, unknownAt, type Value } from "../values/value.js";
import { evaluate } from "./evaluate.js";
import type { Call } from "./functions/arguments.js";
import { readFile, render } from "./functions/encodings.js";
import { documentOfStatements } from "./policy-document.js";
import { RESOURCE_TYPES } from "./resource-types.js";
import type { Scope } from "./scope.js";

export const POLICY_DOCUMENT = "data.alicloud_ram_policy_document";

/** The kind in the ARN, and the attribute that names it, of what principals and resources are written with. */
const ARNS = new Map([
  ["alicloud_ram_role", ["role", "role_name", "name"]],
  ["alicloud_resource_manager_role", ["role", "role_name"]],
  ["alicloud_ims_oidc_provider", ["oidc-provider", "oidc_provider_name"]],
  ["alicloud_ram_saml_provider", ["saml-provider", "saml_provider_name"]],
]);

/** A resource or data source as others see it: with the attributes that the provider is known to work out. */
export function referenceTo(resource: Resource, typeName: string, scope: Scope): Lazy {
  const get = (name: string): Value =>
    computed(resource, typeName, name, scope) ??
    member(resource, name) ??
    unknownAt(laterHole(resource, name), resource.at);
  return { ...resource, get };
}

function computed(resource: Resource, typeName: string, name: string, scope: Scope): Value | undefined {
  const { at } = resource;
  const call: Call = { at, label: `${resource.address}.${name}`, scope, evaluate };
  switch (`${typeName}.${name}`) {
    case "data.alicloud_account.id":
    case "data.alicloud_caller_identity.account_id":
      // Another provider configuration may be another account's.
      return resource.written?.has("provider") ? undefined : unknownAt(CALLER_ACCOUNT, at);
    case `${POLICY_DOCUMENT}.document`: {
      const document = documentOfStatements(resource);
      return document && encodeJson(document);
    }
    case "data.template_file.rendered": {
      const template = member(resource, "template");
      return template && render(template, member(resource, "vars"), call);
    }
    case "data.local_file.content": {
      const path = member(resource, "filename");
      return path && asText(path).holes.length === 0 ? readFile(path, call) : undefined;
    }
  }

  const [arnKind, ...nameAttributes] = ARNS.get(typeName) ?? [];
  if (arnKind && name === "arn") return ramArn(arnKind, nameOf(resource, { name: nameAttributes }), at);
  const type = RESOURCE_TYPES.get(typeName);
  if (!type?.name) return undefined;
  if (type.name.includes(name) || (name === "id" && type.declares !== "user")) return nameOf(resource, type);
  if (name === "type" && type.declares === "policy") return textAt("Custom", at);
  const document = type.document?.attributes.includes(name) ? documentOf(resource, type) : undefined;
  return document?.kind === "mapping" ? encodeJson(document) : document;
}
