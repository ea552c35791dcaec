// The ways to have a cloud service act as a role. docs/accounts.md says which of them the vendor documents.
import { RUNS_COMMANDS } from "../catalog/commands.js";

export type ServiceName = `${string}.aliyuncs.com`;

export interface RoleTaker {
  /** The service that the role must trust. */
  trusts: ServiceName;
  passedTo?: ServiceName;
  /** All of these are needed. */
  actions: string[];
}

/** A row for each way, where `+` joins actions that are needed together. */
function ways(trusts: string, actions: string, passedTo?: string): RoleTaker[] {
  return actions.split(" ").map((way) => ({
    trusts: `${trusts}.aliyuncs.com`,
    passedTo: passedTo ? `${passedTo}.aliyuncs.com` : undefined,
    actions: way.split("+"),
  }));
}

const CONTAINERS = "eci:CreateContainerGroup";
const SCALING =
  "ess:CreateScalingConfiguration ess:ModifyScalingConfiguration ess:CreateEciScalingConfiguration ess:ModifyEciScalingConfiguration";

/** Each needs `ram:PassRole` on the role as well. */
export const TAKES_A_ROLE: RoleTaker[] = [
  ...ways("fc", "fc:CreateFunction fc:UpdateFunction fc:CreateService fc:UpdateService"),
  ...ways("ecs", "ecs:RunInstances ecs:CreateInstance ecs:AttachInstanceRamRole"),
  ...ways("ros", "ros:CreateStack ros:UpdateStack ros:ContinueCreateStack ros:CreateChangeSet+ros:ExecuteChangeSet"),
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
  ...ways("ecs", "eci:ExecContainerCommand eci:UpdateContainerGroup"),
  ...ways("ros", "ros:UpdateStack"),
];
