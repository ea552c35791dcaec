// The ways to have a cloud service act as a role. docs/accounts.md says which of them the vendor documents.
import { RUNS_COMMANDS } from "../catalog/commands.js";

export type ServiceName = `${string}.aliyuncs.com`;

export interface RoleTaker {
  /** The service that the role must trust. */
  trusts: ServiceName;
  passedTo?: ServiceName;
  /** `+` joins actions that are needed together. */
  actions: string;
}

/** A row for each of the ways, which are parted by spaces. */
function ways(trusts: string, actions: string, passedTo?: string): RoleTaker[] {
  return actions.split(" ").map((way) => ({
    trusts: `${trusts}.aliyuncs.com`,
    passedTo: passedTo ? `${passedTo}.aliyuncs.com` : undefined,
    actions: way,
  }));
}

const CONTAINERS = "eci:CreateContainerGroup";
const SCALING =
  "ess:CreateScalingConfiguration ess:ModifyScalingConfiguration ess:CreateEciScalingConfiguration ess:ModifyEciScalingConfiguration";

/** A stack group runs a template in other accounts, through a role of this one that trusts ROS. */
export const RUNS_STACK_GROUPS = ways(
  "ros",
  "ros:CreateStackGroup+ros:CreateStackInstances ros:UpdateStackGroup+ros:CreateStackInstances",
);

/** A new password, key pair or start-up script takes effect when the server next starts. */
const NEW_LOGON = ["ecs:ModifyInstanceAttribute", "ecs:AttachKeyPair"]
  .map((change) => `${change}+ecs:RebootInstance ${change}+ecs:StopInstance+ecs:StartInstance`)
  .join(" ");

/** Each needs `ram:PassRole` on the role as well. */
export const TAKES_A_ROLE: RoleTaker[] = [
  ...ways("fc", "fc:CreateFunction fc:UpdateFunction fc:CreateService fc:UpdateService"),
  ...ways("ecs", "ecs:RunInstances ecs:CreateInstance ecs:AttachInstanceRamRole"),
  ...ways("ecs", "ecs:CreateLaunchTemplate ecs:CreateAutoProvisioningGroup"),
  ...ways("ros", "ros:CreateStack ros:UpdateStack ros:ContinueCreateStack ros:CreateChangeSet+ros:ExecuteChangeSet"),
  ...RUNS_STACK_GROUPS,
  ...ways("oos", "oos:StartExecution"),
  ...ways("fnf", "fnf:CreateFlow+fnf:StartExecution fnf:UpdateFlow+fnf:StartExecution"),
  // Containers and scaling groups take an instance's role. The vendor does not say which service it is passed to.
  ...ways("ecs", `${CONTAINERS} ${SCALING}`),
  ...ways("ecs", CONTAINERS, "eci"),
  ...ways("ecs", SCALING, "ess"),
  ...ways("eci", CONTAINERS),
];

/** These change what runs where a role is attached already, which RAM's lists do not show. */
export const RUNS_AS_ITS_ROLE: RoleTaker[] = [
  ...ways("fc", "fc:UpdateFunction"),
  ...RUNS_COMMANDS.flatMap((actions) => ways("ecs", actions.join("+"))),
  ...ways("ecs", NEW_LOGON),
  ...ways("ecs", "eci:ExecContainerCommand eci:UpdateContainerGroup"),
  ...ways("ros", "ros:UpdateStack"),
];
