import { type Holder, principalOf, type ResourceType, unjudged } from "../resource.js";
import { asText, itemsOf, member } from "../values/value.js";
import { documentOfPrincipals, documentOfStatements } from "./policy-document.js";

function attachment(holder: Holder): ResourceType {
  return {
    links: (resource, { attach }) =>
      attach([holder, member(resource, `${holder}_name`)], member(resource, "policy_name"), {
        type: member(resource, "policy_type"),
      }),
  };
}

const policy: ResourceType = {
  declares: "policy",
  name: ["policy_name", "name"],
  document: { kind: "identity", attributes: ["policy_document", "document"], otherwise: documentOfStatements },
};

const role: ResourceType = {
  declares: "role",
  name: ["role_name", "name"],
  document: { kind: "trust", attributes: ["assume_role_policy_document", "document"], otherwise: documentOfPrincipals },
};

const bucket: ResourceType = {
  declares: "bucket",
  name: ["bucket"],
  document: { kind: "bucket", attributes: ["policy"] },
  acl: "acl",
};

const bucketPart: ResourceType = { declares: "bucket", name: ["bucket"], isPart: true };

/** CloudSSO makes a role of each access configuration, in every account that it is assigned to. */
const accessConfiguration: ResourceType = {
  declares: "role",
  name: ["access_configuration_name"],
  links(resource, { self, attach, inline }) {
    for (const block of itemsOf(member(resource, "permission_policies"))) {
      const [name, type, document] = ["name", "type", "document"].map((part) =>
        member(block, `permission_policy_${part}`),
      );
      if (!document || (type && asText(type).text === "System")) attach(["role", self], name, { type: "System" });
      else inline(["role", self], name, document);
    }
  },
};

/** The one table for source, plans and states. Deprecated attributes come after the ones that replaced them. */
const TYPES: Record<string, ResourceType> = {
  ram_policy: policy,
  resource_manager_policy: policy,
  resource_manager_policy_version: policy,
  cloud_sso_access_configuration: accessConfiguration,
  ram_role: role,
  resource_manager_role: role,
  ram_user: { declares: "user", name: ["name"] },
  ram_group: { declares: "group", name: ["group_name", "name"] },

  ram_user_policy_attachment: attachment("user"),
  ram_group_policy_attachment: attachment("group"),
  ram_role_policy_attachment: attachment("role"),
  resource_manager_policy_attachment: {
    links: (resource, { attach }) =>
      attach(principalOf(resource, "principal_type", "principal_name"), member(resource, "policy_name"), {
        type: member(resource, "policy_type"),
        resourceGroup: member(resource, "resource_group_id"),
      }),
  },
  ram_user_group_attachment: {
    links: (resource, { join }) => join(member(resource, "user_name"), member(resource, "group_name")),
  },
  ram_group_membership: {
    links(resource, { join }) {
      const group = member(resource, "group_name");
      for (const user of itemsOf(member(resource, "user_names")).flatMap(itemsOf)) join(user, group);
    },
  },

  oss_bucket: bucket,
  oss_bucket_policy: { ...bucketPart, document: bucket.document },
  oss_bucket_acl: { ...bucketPart, acl: "acl" },
  oss_bucket_public_access_block: { ...bucketPart, blockPublicAccess: "block_public_access" },
  oss_account_public_access_block: { declares: "other", blockPublicAccess: "block_public_access" },

  resource_manager_control_policy: unjudged("policy_document", "control"),
  kms_key: unjudged("policy"),
  kms_secret: unjudged("policy"),
  log_project: unjudged("policy"),
  vpc_gateway_endpoint: unjudged("policy_document"),
  privatelink_vpc_endpoint: unjudged("policy_document"),
  ecs_ram_role_attachment: unjudged("policy"),
};

export const RESOURCE_TYPES = new Map(Object.entries(TYPES).map(([name, type]) => [`alicloud_${name}`, type]));

/** The provider's `assume_role` and `assume_role_with_oidc` blocks. */
export const SESSION = unjudged("policy");
