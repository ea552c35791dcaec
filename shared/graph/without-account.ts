import { type Identity, ramArn } from "../account/account.js";
import { documentOf } from "../account/document.js";
import { lazily } from "../collections/lazily.js";
import type { Severity } from "../formats/vocabulary.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import { ADMINISTRATOR_ACCESS } from "./admin-policies.js";
import { leastConditional } from "./conditions.js";
import { type Path, type PathStep, pathOf, UNSEEN } from "./path.js";
import type { Operands } from "./powers.js";
import { stepBy } from "./step-finder.js";
import type { Steps } from "./steps.js";
import type { Operand, Technique } from "./techniques.js";

function typeOf(operand: Exclude<Operand, "any" | "account">, technique: Technique): string {
  if (operand === "target") return technique.target;
  if (operand === "provider") return technique.trusts as string;
  return operand === "admin-policy" || operand === "guard" ? "policy" : operand === "new-role" ? "role" : "user";
}

/** The gravest step open to the holder of some policies, when nothing of the account around them is known. */
export function pathWithoutAccount(identity: Identity, steps: Steps): Path | undefined {
  const { permissions } = steps;
  const { id } = permissions.account;
  const subject = identity.holdings[0]?.policy.subject ?? "";
  return permissions.attempt("privilege-escalation", subject, () => {
    const { powers } = steps.finder.actor(identity);
    const usable = powers.candidates
      .filter(({ effect }) => effect !== "directory")
      .filter((each) => powers.mayUse(each));
    if (usable.length === 0 || steps.administrators.has(identity)) return undefined;

    const tryAt = (severity: Severity, technique: Technique): PathStep | undefined => {
      const operands: Operands = (operand, action) => {
        if (operand === "any") return ["any"];
        if (operand === "account") return [{ arn: ramArn(id, "*") }];
        const type = typeOf(operand, technique);
        const ofEveryName = { arn: ramArn(id, `${type}/${UNNAMED_NAME}`) };
        const every = operand === "admin-policy" ? [{ arn: ADMINISTRATOR_ACCESS }, ofEveryName] : [ofEveryName];
        return severity === "high" ? every : [...every, ...powers.spelledArns(action, type, id)];
      };
      const grants = powers.use(technique, operands);
      return grants && stepBy(technique, grants, { from: documentOf(grants[0].clause).subject, to: UNSEEN });
    };
    const onRam = usable.filter(({ needs }) => needs[0]?.[0].startsWith("ram:"));
    for (const [severity, techniques] of [
      ["high", onRam],
      ["low", usable],
    ] as const) {
      const step = leastConditional(lazily(techniques, (technique) => tryAt(severity, technique)));
      if (step) return pathOf([step], severity);
    }
    return undefined;
  });
}
