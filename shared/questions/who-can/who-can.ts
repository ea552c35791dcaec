import { ASSUME_ROLE } from "../../access/trust/trust.js";
import type { Identity } from "../../account/account.js";
import { isCloudSsoRole } from "../../account/made-by.js";
import { trustedPrincipals } from "../../account/principals.js";
import { servicesOf } from "../../catalog/expand.js";
import type { Step } from "../../formats/finding.js";
import type { Gap } from "../../formats/report.js";
import { withDefaults } from "../../formats/settings.js";
import type { Snapshot } from "../../formats/snapshot.js";
import { CURRENT_TIME, contextValue, type RequestInput } from "../../policy/request.js";
import { documentsOf, type NotHeld, notHeldBy, testsIn } from "../blind-spots.js";
import type { SnapshotAge } from "../known-accounts.js";
import { KnownAccounts } from "../known-accounts.js";
import { type Question, readContext } from "../question.js";
import type { Via } from "../via.js";
import { WARNINGS } from "../warnings.js";
import { Indirect } from "./indirect.js";
import { Inquiry } from "./inquiry.js";
import { findOutsiders, type OutsiderAccess } from "./outsiders.js";
import type { NamedPath } from "./people.js";
import { peopleWithAPath } from "./people.js";

export interface WhoCan {
  /** Those who have the right themselves. */
  principals: { name: string; via: Via[] }[];
  /** Those who can become one of them, CloudSSO's people included, or give themselves the right. */
  indirect: NamedPath[];
  /** Those who may be able to, by a last step whose end the snapshot does not show. */
  unseen: NamedPath[];
  outsiders: OutsiderAccess[];
  /** Whether it is certain that the snapshot shows nobody: nothing was unread or undecided, and the request can exist. */
  nobody: boolean;
  notHeld: NotHeld[];
  warnings: string[];
  /** With gaps, the lists may be short of someone. */
  gaps: Gap[];
  snapshots: SnapshotAge[];
}

export interface WhoCanQuestion extends Question {
  /** An action, or a pattern that means any of those it matches. */
  action: string;
  /** An ARN, a pattern of ARNs, `oss://BUCKET` or `oss://BUCKET/KEY`. Default: any resource. */
  resource?: string;
  /** Keys that are left out take whichever value lets a request through. */
  context?: RequestInput["context"];
}

/** Everyone who can make some request of a kind, directly or not. */
export function whoCan(snapshots: Snapshot | Snapshot[], question: WhoCanQuestion): WhoCan {
  const settings = withDefaults(question.settings);
  const { language } = settings;
  const known = new KnownAccounts(snapshots);
  const { action } = question;
  const resource = question.resource || "*";
  const context = readContext(question.context, testsIn(known.accounts.flatMap(documentsOf)));
  const time = timeOf(context) ?? question.time ?? known.collectedAt;
  const inquiry = new Inquiry(known, { action, resource, context, language }, settings, time);
  const { holders, owners } = inquiry;

  const indirect = new Indirect(inquiry);
  const { steps, roles } = indirect;
  const outsiders = findOutsiders(inquiry, roles);
  const unseen = indirect.unseen(outsiders.some(({ name }) => !name.includes("-provider/")));
  const people = indirect.people();
  const certain = new Set(people.map(({ name }) => name));
  const unseenPeople = peopleWithAPath(known, { steps: unseen }, language).filter(({ name }) => !certain.has(name));
  const named = (paths: [Identity, Step[]][]): NamedPath[] =>
    paths.map(([identity, path]) => ({ name: known.nameOf(identity), path }));

  const { gaps } = inquiry;
  const found = steps.size + people.length + unseen.size + outsiders.length;
  return {
    principals: [...holders].map(([identity, via]) => ({ name: known.nameOf(identity), via })),
    indirect: [...people, ...named([...steps].filter(([identity]) => !holders.has(identity)))],
    unseen: [...unseenPeople, ...named([...unseen])],
    outsiders,
    nobody: found + gaps.length === 0 && !owners.some(({ meaning }) => meaning.cannotExist),
    notHeld: notHeldFor(inquiry, [...roles.keys()]),
    warnings: warningsAbout(inquiry, [...roles.keys()]),
    gaps,
    snapshots: known.ages,
  };
}

function notHeldFor({ owners, typed: { action, resource } }: Inquiry, roles: Identity[]): NotHeld[] {
  const isOfOthers = servicesOf(action).some((service) => !["oss", "ram", "sts"].includes(service));
  const about = {
    storage: owners.some(({ meaning }) => meaning.buckets),
    others: isOfOthers && !resource.startsWith("oss://"),
    roles: roles.some(runsCode),
  };
  return [...new Set(owners.flatMap(({ meaning }) => notHeldBy(meaning.owner, about)))];
}

function warningsAbout({ known, owner, owners, assumed, typed }: Inquiry, roles: Identity[]): string[] {
  const { action, resource, language } = typed;
  const asksForKnownRole = action.toLowerCase() === ASSUME_ROLE.key && resource.includes(`:${owner?.id}:role/`);
  const hidesPeople = known.isSeveral && !known.cloudSso && roles.some(isCloudSsoRole);
  return [
    ...new Set(owners.flatMap(({ meaning }) => meaning.warnings)),
    ...(asksForKnownRole && assumed.length === 0 ? [WARNINGS[language].noSuchRole(resource)] : []),
    ...(hidesPeople ? [WARNINGS[language].peopleUnknown] : []),
  ];
}

function runsCode({ trust, serviceLinked }: Identity): boolean {
  return !serviceLinked && trustedPrincipals(trust?.parsed).some(({ type }) => type === "Service");
}

/** A question about a time that is past is asked as of then. */
function timeOf(context: RequestInput["context"]): string | undefined {
  const times = [contextValue(context, CURRENT_TIME, CURRENT_TIME) ?? []].flat().map(Date.parse);
  const day = 86_400_000;
  // A day earlier, since a time without a zone is UTC to a policy and local to Date.
  return times.length > 0 && !times.some(Number.isNaN) ? new Date(Math.min(...times) - day).toISOString() : undefined;
}
