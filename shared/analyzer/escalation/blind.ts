import { UNNAMED_NAME } from "../access/arns.js";
import type { Identity } from "../account.js";
import type { Audit } from "../audit.js";
import { ramArn } from "../trust.js";
import { ADMINISTRATOR_ACCESS } from "./admin-policies.js";
import { type Cast, Powers } from "./powers.js";
import { type Route, UNSEEN } from "./route.js";
import { type Operand, TECHNIQUES, type Technique } from "./techniques.js";

function typeOf(operand: Exclude<Operand, "any">, technique: Technique): string {
  if (operand === "target") return technique.target;
  if (operand === "provider") return technique.trusts as string;
  return operand === "admin-policy" || operand === "guard" ? "policy" : operand === "new-role" ? "role" : "user";
}

/** The gravest step open to the holder of some policies, when nothing of the account around them is known. */
export function blindRoute(identity: Identity, audit: Audit): Route | undefined {
  const subject = identity.holdings[0]?.policy.subject ?? "";
  return audit.decide("privilege-escalation", subject, () => {
    const powers = new Powers(identity, audit.reasoner);
    const usable = TECHNIQUES.filter((technique) => powers.mayUse(technique));
    if (usable.length === 0 || audit.isAdministrator(identity)) return undefined;
    for (const severity of ["high", "low"] as const) {
      for (const technique of usable) {
        if (severity === "high" && !technique.needs[0]?.[0].startsWith("ram:")) continue;
        const cast: Cast = (operand, action) => {
          if (operand === "any") return ["any"];
          const type = typeOf(operand, technique);
          const ofEveryName = { arn: ramArn(audit.account.id, `${type}/${UNNAMED_NAME}`) };
          const every = operand === "admin-policy" ? [{ arn: ADMINISTRATOR_ACCESS }, ofEveryName] : [ofEveryName];
          return severity === "high" ? every : [...every, ...powers.spelledArns(action, type, audit.account.id)];
        };
        const hits = powers.use(technique, cast);
        if (hits)
          return {
            move: { technique, from: audit.documentOf(hits[0].clause).subject, to: UNSEEN, hits },
            length: 1,
            severity,
          };
      }
    }
    return undefined;
  });
}
