import { type Holder, type Linker, principalOf, type Resource, type ResourceType, unjudged } from "../resource.js";
import { textAt } from "../values/text.js";
import { asText, itemsOf, member, type Value } from "../values/value.js";

function listIn(value: Value | undefined, name: string): Value[] {
  return itemsOf(member(value, name));
}

/** The `Policies` and `PolicyAttachments` of a user, group or role. */
function heldBy(holder: Holder, resource: Resource, { self, attach, inline }: Linker): void {
  for (const policy of listIn(resource, "Policies")) {
    inline([holder, self], member(policy, "PolicyName"), member(policy, "PolicyDocument"));
  }
  const attachments = member(resource, "PolicyAttachments");
  for (const type of ["System", "Custom"]) {
    for (const policy of listIn(attachments, type)) attach([holder, self], policy, { type });
  }
}

function attachment(holder: Holder, property: string): ResourceType {
  return {
    links: (resource, { attach }) =>
      attach([holder, member(resource, property)], member(resource, "PolicyName"), {
        type: member(resource, "PolicyType"),
      }),
  };
}

const role: ResourceType = {
  declares: "role",
  name: ["RoleName"],
  document: { kind: "trust", attributes: ["AssumeRolePolicyDocument"] },
  links: (resource, linker) => heldBy("role", resource, linker),
};

const TYPES: Record<string, ResourceType> = {
  "RAM::Role": role,
  "ResourceManager::Role": role,
  "RAM::Group": {
    declares: "group",
    name: ["GroupName"],
    links: (resource, linker) => heldBy("group", resource, linker),
  },
  "RAM::User": {
    declares: "user",
    name: ["UserName"],
    links(resource, linker) {
      heldBy("user", resource, linker);
      for (const group of listIn(resource, "Groups")) linker.join(linker.self, group);
    },
  },
  "RAM::ManagedPolicy": {
    declares: "policy",
    name: ["PolicyName"],
    document: { kind: "identity", attributes: ["PolicyDocumentUnchecked", "PolicyDocument"], isRequired: true },
    links(resource, { self, attach }) {
      for (const [holder, property] of [
        ["user", "Users"],
        ["group", "Groups"],
        ["role", "Roles"],
      ] as const) {
        for (const name of listIn(resource, property)) attach([holder, name], self);
      }
    },
  },

  "RAM::AttachPolicyToUser": attachment("user", "UserName"),
  "RAM::AttachPolicyToGroup": attachment("group", "GroupName"),
  "RAM::AttachPolicyToRole": attachment("role", "RoleName"),
  "RAM::UserToGroupAddition": {
    links(resource, { join }) {
      for (const user of listIn(resource, "Users")) join(user, member(resource, "GroupName"));
    },
  },
  "ResourceManager::PolicyAttachment": {
    links: (resource, { attach }) =>
      attach(principalOf(resource, "PrincipalType", "PrincipalName"), member(resource, "PolicyName"), {
        type: member(resource, "PolicyType"),
        resourceGroup: member(resource, "ResourceGroupId"),
      }),
  },

  "CloudSSO::AccessConfiguration": { declares: "role", name: ["AccessConfigurationName"] },
  "CloudSSO::PermissionPolicyToAccessConfigurationAddition": {
    links(resource, { attach, inline }) {
      const [configuration, name, type, document] = [
        "AccessConfigurationId",
        "PermissionPolicyName",
        "PermissionPolicyType",
        "InlinePolicyDocument",
      ].map((property) => member(resource, property));
      if (!document || (type && asText(type).text === "System"))
        attach(["role", configuration], name, { type: "System" });
      else inline(["role", configuration], name, document);
    },
  },

  "OSS::Bucket": {
    declares: "bucket",
    name: ["BucketName"],
    document: { kind: "bucket", attributes: ["Policy"] },
    acl: "AccessControl",
    blockPublicAccess: "BlockPublicAccess",
  },
  "OSS::BucketPublicAccessBlock": {
    declares: "bucket",
    name: ["Bucket"],
    isPart: true,
    blockPublicAccess: "BlockPublicAccess",
  },

  "ResourceManager::ControlPolicy": unjudged("PolicyDocument", "control"),
  "KMS::Key": unjudged("Policy"),
  "KMS::Secret": unjudged("Policy"),
  "ECS::RamRoleAttachment": unjudged("Policy"),
  "VPC::VpcGatewayEndpoint": unjudged("PolicyDocument"),
};

/** The serverless transform makes a role of a service's or a flow's `Policies`: system policies and documents. */
const serverless: ResourceType = {
  declares: "role",
  links(resource, { self, attach, inline }) {
    for (const [place, policy] of listIn(resource, "Policies").entries()) {
      if (policy.kind === "mapping") inline(["role", self], textAt(String(place), policy.at), policy);
      else attach(["role", self], policy);
    }
  },
};

export const RESOURCE_TYPES = new Map<string, ResourceType>([
  ...Object.entries(TYPES).map(([name, type]) => [`ALIYUN::${name}`, type] as const),
  ...["Service", "Flow"].map((name) => [`Aliyun::Serverless::${name}`, serverless] as const),
]);
