import { type Action, actionNamed } from "./expand.js";
import { actionsOf } from "./names.js";
import { inServices } from "./notation.js";

/** A change and a deletion for common services that have no table. They serve examples alone, so they cost no search. */
const SAMPLES = inServices({
  adb: "CreateDBCluster DeleteDBCluster",
  ahas: "CreateFlowRule DeleteFlowRule",
  "alikafka rocketmq": "CreateTopic DeleteTopic",
  "amqp mns": "CreateQueue DeleteQueue",
  apigateway: "CreateApi DeleteApi",
  arms: "CreateApp DeleteApp",
  cen: "CreateCen DeleteCen",
  "cloudsso ims": "UpdateUser DeleteUser",
  config: "CreateAggregator DeleteAggregators",
  dts: "CreateDtsInstance DeleteDtsJob",
  "elasticsearch hologram": "CreateInstance DeleteInstance",
  "emr mse": "CreateCluster DeleteCluster",
  eventbridge: "CreateRule DeleteRule",
  hbr: "CreateVault DeleteVault",
  mq: "CreateGroupId DeleteGroupId",
  nlb: "CreateListener DeleteListener",
  "odps dataworks": "CreateProject DeleteProject",
  pvtz: "UpdateZoneRecord DeleteZone",
  sae: "CreateApplication DeleteApplication",
});

/** Real actions that an example could show in place of a supposed one: of its class, and asked on the same ARNs. */
export function realActionsLike(supposed: Action): string[] {
  const { service, form } = supposed;
  const names = [...actionsOf(service).values(), ...SAMPLES.filter((name) => name.startsWith(`${service}:`))];
  return names.filter((name) => {
    const real = actionNamed(name);
    return real.class === supposed.class && real.form.key === form.key;
  });
}
