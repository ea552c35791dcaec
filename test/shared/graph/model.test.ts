// The model and the carrying out of paths, on accounts whose answers are known.
import { expect, test } from "vitest";
import { allow, deny, fromIp, OFFICE, ram, trusting } from "../../statements.js";
import { directoryOf, snapshotOf } from "../accounts.js";
import { assertLeadsToAdministrator } from "./carry-out.js";
import { BUILD_NETWORK } from "./decide.js";
import { inEveryContext, modelOf } from "./model.js";
import { ESCALATION } from "./questions.js";

const ADMIN = ram("policy/AdministratorAccess", "system");
const assume = (condition) => allow("sts:AssumeRole", ram("role/r"), condition);
const attachToUser = allow("ram:AttachPolicyToUser", [ram("user/u"), ADMIN]);

/** By default user/u may assume role/r, which may attach AdministratorAccess to user/u. */
const accountWith = ({ own = [assume()], ofRole = [attachToUser], trustCondition, ...rest }) =>
  snapshotOf({
    policies: { own, ofRole },
    held: { "user/u": ["own"], "role/r": ["ofRole"] },
    roles: { r: [trusting({ RAM: ram("root") }, trustCondition)] },
    ...rest,
  });

function escalates(changes, isEnough) {
  const model = modelOf(accountWith(changes), isEnough);
  return model.reaches(model.account.named("user/u"), ESCALATION);
}

const guarded = [assume(), deny("ram:*")];

test.each([
  ["a role that may attach to its caller", {}, true],
  ["a caller whose own Deny stays", { own: guarded }, false],
  ["a role that may also detach that Deny", { own: guarded, ofRole: [attachToUser, allow("ram:Detach*")] }, true],
  ["a control policy against attaching", { directory: directoryOf([[allow("*"), deny("ram:Attach*")]]) }, false],
  ["networks that exclude each other", { own: [assume(fromIp(OFFICE))], trustCondition: fromIp(BUILD_NETWORK) }, false],
  ["networks that agree", { own: [assume(fromIp(OFFICE))], trustCondition: fromIp(OFFICE) }, true],
])("%s", (_, changes, expected) => expect(escalates(changes)).toBe(expected));

test("a path with a condition does not work in every context", () => {
  expect(escalates({}, inEveryContext)).toBe(true);
  expect(escalates({ trustCondition: fromIp(OFFICE) }, inEveryContext)).toBe(false);
});

const shown = (from, technique, action, ...resources) => ({
  from,
  technique,
  requests: resources.map((resource) => ({ action, resource, context: {} })),
});
const assuming = shown("user/u", "assume-role", "sts:AssumeRole", ram("role/r"));
const attaching = (from, ...resources) => shown(from, "attach-policy", "ram:AttachPolicyToUser", ...resources);
const carryingOut = (path) => () => assertLeadsToAdministrator(accountWith({}), "user/u", path);

test("a real path is carried out", () =>
  expect(carryingOut([assuming, attaching("role/r", ram("user/u"), ADMIN)])).not.toThrow());

test.each([
  ["role/r is not held", [attaching("role/r", ram("user/u"), ADMIN)]],
  ["simulate refuses user/u", [attaching("user/u", ram("user/u"), ADMIN)]],
  ["it lacks a request", [assuming, attaching("role/r", ram("user/u"))]],
  ["no identity held at its end is an administrator", [assuming]],
])("a path is refused when %s", (message, path) => expect(carryingOut(path)).toThrow(message));
