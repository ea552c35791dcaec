import type { Grant, Query } from "../access/access.js";
import type { Identity } from "../account/account.js";
import { ramArn } from "../account/account.js";
import { documentOf } from "../account/document.js";
import type { TechniqueId } from "../formats/words/steps.js";
import { UNNAMED, UNNAMED_NAME } from "../policy/glob.js";
import { arnFields } from "../policy/string-set.js";
import type { Actor } from "./actor.js";
import { leastConditional } from "./conditions.js";
import type { Escalation, Graph } from "./graph.js";
import type { PathStep } from "./path.js";
import { prepend, UNSEEN } from "./path.js";
import { callerFor, proveNeeds } from "./steps.js";
import type { Need, Technique } from "./techniques.js";
import { leadOf } from "./techniques.js";

/** Without the account, nothing shows what could be attached to a new identity, or whether it is a management account. */
const NEED_AN_ACCOUNT = new Set<TechniqueId>(["create-user", "create-role", "create-policy", "assume-directory-role"]);

/** The gravest step open to the holder of some policies, when nothing of the account around them is known. */
export function escalationWithoutAccount(graph: Graph, identity: Identity): Escalation | undefined {
  const subject = identity.holdings[0]?.policy.subject ?? "";
  return graph.steps.permissionsOf(identity).attempt("privilege-escalation", subject, () => {
    const actor = graph.steps.actorOf(identity);
    const usable = [...actor.techniques].filter((each) => !NEED_AN_ACCOUNT.has(each.id) && actor.mayUse(each));
    if (usable.length === 0 || graph.isAdministrator(identity)) return undefined;

    const onRam = usable.filter((technique) => leadOf(technique)[0].startsWith("ram:"));
    const onEvery = leastConditional(onRam.map((technique) => stepOn(technique, actor, identity.accountId, false)));
    if (onEvery) return { path: prepend(onEvery), severity: "high" };
    const onSome = leastConditional(usable.map((technique) => stepOn(technique, actor, identity.accountId, true)));
    return onSome && { path: prepend(onSome), severity: "low" };
  });
}

/** The technique used on targets of every name or, with `orSpelled`, on those that the Allows spell out. */
function stepOn(technique: Technique, actor: Actor, accountId: string, orSpelled: boolean): PathStep | undefined {
  const arnsFor = ([action, operand]: Need): Query["resources"][] => {
    if (operand === "any") return ["any"];
    if (operand === "account") return [{ arn: ramArn(accountId, "*") }];
    const type = { target: technique.target, provider: technique.trusts, policy: "policy", member: "user" }[operand];
    const arnLike = (pattern: string): string => {
      const { account = "*", path = "*" } = arnFields(pattern) ?? {};
      const name = path.slice(path.indexOf("/") + 1).replace(/[*?]/g, UNNAMED);
      return ramArn(/^\*+$/.test(account) ? accountId : account.replace(/[*?]/g, "0"), `${type}/${name}`);
    };
    return [
      ...(operand === "policy" && technique.effect === "attach"
        ? [ramArn("system", "policy/AdministratorAccess")]
        : []),
      ramArn(accountId, `${type}/${UNNAMED_NAME}`),
      ...(orSpelled ? actor.patternsOf(action).map(arnLike) : []),
    ].map((arn) => ({ arn }));
  };
  const caller = callerFor(technique);
  const proved = proveNeeds(technique.needs, (need) =>
    arnsFor(need).flatMap((resources) => actor.grants(need[0], { resources, caller })),
  );
  return (
    proved && {
      ...proved,
      technique,
      accountIds: [accountId, accountId],
      from: documentOf((proved.grants[0] as Grant).clause).subject,
      to: UNSEEN,
    }
  );
}
