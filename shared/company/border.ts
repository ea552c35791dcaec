import { type Door, doorsOf } from "../access/doors.js";
import { Permissions } from "../access/permissions.js";
import { Resources } from "../access/resources.js";
import { outsidersOf } from "../access/trust/outsiders.js";
import { ASSUME_ROLE } from "../access/trust/trust.js";
import { type Account, type Identity, isManagementAccount } from "../account/account.js";
import { isCloudSsoRole } from "../account/made-by.js";
import type { Action } from "../catalog/expand.js";
import type { Step } from "../formats/finding.js";
import { qualified } from "../formats/names.js";
import type { Settings } from "../formats/settings.js";
import type { Door as SummaryDoor } from "../formats/summary.js";
import type { OpenGap } from "../formats/words/gaps.js";
import { stepInWords, tokenStep } from "../formats/words/steps.js";
import { createPathWriter } from "../graph/evidence.js";
import type { Goal } from "../graph/goal.js";
import { Graph } from "../graph/graph.js";
import { serviceTrusted } from "../graph/techniques.js";
import { clausesWith } from "../policy/clause.js";
import { arnFields } from "../policy/string-set.js";
import { type Crossing, Crossings } from "./crossings.js";
import { Purposes } from "./purpose.js";

/** A role that someone from outside its account may come to hold, and what it is worth there. */
export interface Entry {
  name: string;
  leadsTo: SummaryDoor["leadsTo"];
  isAdministrator: boolean;
  /** It is an administrator of its own account, or can become one. */
  canAdminister: boolean;
  trustsWholeAccount: boolean;
  /** Anyone at all may assume it, which `open-trust` reports. */
  isPublic: boolean;
}

/** All that the other accounts need to know of one. It is small, and holds nothing of the snapshot. */
export interface Border {
  accountId: string;
  /** Absent when it is not known to be in a directory. */
  managementAccountId?: string;
  entries: Entry[];
  crossings: Crossing[];
  /** The steps by which a token with a subject that nobody chose gives a role. */
  tokens: Step[];
  /** In the management account: its administrators, and those who are meant to become one. */
  directoryAdministrators: string[];
  /** Whether all that a path rests on was read and decided. */
  complete: boolean;
  undecided: OpenGap[];
}

/** `doors` are those of other accounts that name somebody of this one. */
export function borderOf(account: Account, doors: Door[], settings: Settings, time: string): Border {
  const resources = new Resources([account, ...new Set(doors.map((door) => door.account))]);
  const permissions = new Permissions(account, settings, time, { resources, assumesUnreadGuards: true });
  const graph = new Graph([permissions]);
  const nameOf = ({ name }: Identity): string => qualified(account.id, name);

  const roles = graph.callers.filter(({ kind }) => kind === "role");
  const withTokens = new Map(roles.map((role) => [role, tokensFor(role, permissions, settings)]));
  const entries = [
    ...new Set([...doorsOf(account).flatMap(({ role }) => role ?? []), ...roles.filter(isCloudSsoRole)]),
  ];
  const mayBeHeld = [...new Set([...entries, ...roles.filter((role) => withTokens.get(role)?.length)])];
  const administrators = isManagementAccount(account)
    ? graph.callers.filter((each) => graph.isAdministrator(each))
    : [];
  const found = {
    accountId: account.id,
    managementAccountId: account.snapshot?.directory?.managementAccountId,
    entries: entries.map((role) => entryOf(role, permissions, graph)),
    crossings: new Crossings(
      permissions,
      graph,
      createPathWriter((step) => stepInWords(step, settings.language), true),
    ).through(doors, mayBeHeld),
    tokens: [...withTokens.values()].flat(),
    directoryAdministrators: [...new Purposes(graph).withThoseMeantToBecome(administrators)].map(nameOf),
  };
  const gaps = permissions.gaps.filter(({ kind }) => !["credentials", "usage", "buckets", "bucket"].includes(kind));
  return { ...found, complete: gaps.length === 0, undecided: gaps.filter(({ kind }) => kind === "undecided") };
}

function entryOf(role: Identity, permissions: Permissions, graph: Graph): Entry {
  const reaches = (goal: Goal): boolean => graph.planFrom([role], goal) !== undefined;
  // A step that may reach an administrator's role is as grave as a change to permissions.
  const mayEscalate = (): boolean =>
    [...graph.steps.actorOf(role).techniques].some(serviceTrusted) && graph.escalationOf(role)?.severity === "high";
  const isAdministrator = graph.isAdministrator(role);
  const canAdminister = isAdministrator || reaches(graph.administering(role.accountId));
  const leadsToAdministrator =
    canAdminister || (isManagementAccount(permissions.account) && reaches(graph.administering()));
  const outsiders =
    permissions.attempt("cross-account-path", role.name, () => outsidersOf(role.trust, permissions)) ?? [];
  return {
    name: qualified(role.accountId, role.name),
    leadsTo: leadsToAdministrator
      ? "administrator"
      : reaches(gettingAtData(permissions)) || mayEscalate()
        ? "data"
        : "other",
    isAdministrator,
    canAdminister,
    trustsWholeAccount: outsiders.some(
      ({ kind, name }) => kind === "anyone" || (kind === "account" && !/:(user|role)\/[^*?]+$/.test(name)),
    ),
    isPublic: outsiders.some(({ kind, open }) => kind === "anyone" && open),
  };
}

/** Assuming a role is worth only what that role is. */
function gettingAtData(permissions: Permissions): Goal {
  const isGrave = (action: Action): boolean => permissions.isGrave(action) && action.key !== ASSUME_ROLE.key;
  return {
    // Whoever can change a policy has a grave action already.
    concerns: () => false,
    arrivalOf: (identity, state) =>
      permissions.inEachScope(state.current(identity)).some((access) => access.find(isGrave))
        ? { conditions: [] }
        : undefined,
  };
}

function tokensFor(role: Identity, permissions: Permissions, { language }: Settings): Step[] {
  const mayTakeTokens = clausesWith("Allow", role.trust?.parsed).some(({ statement }) =>
    statement.principals.some(({ type }) => type === "Federated"),
  );
  const outsiders = mayTakeTokens
    ? permissions.attempt("cross-account-path", role.name, () => outsidersOf(role.trust, permissions))
    : [];
  return (outsiders ?? [])
    .filter(({ kind, open, repositoryPattern }) => kind === "oidc" && (open || repositoryPattern))
    .map(({ name, subjectPattern, repositoryPattern }) => {
      const provider = qualified(role.accountId, arnFields(name)?.path ?? name);
      return tokenStep(
        provider,
        qualified(role.accountId, role.name),
        subjectPattern ?? repositoryPattern ?? "*",
        language,
      );
    });
}
