import dayjs from "dayjs";
import { MAX_DATA_AGE_DAYS } from "../../account/usage/usage.js";
import type { Report } from "../../formats/report.js";
import type { Settings } from "../../formats/settings.js";
import type { ReadGap, Snapshot } from "../../formats/snapshot.js";
import { distinctSorted } from "../../formats/text-order.js";
import { SOURCES, type Source, type SourceState } from "../../formats/vocabulary.js";
import { withUnlisted } from "../from-report.js";
import { concernsCloudSso, unreadGroupsOf } from "./cloud-sso.js";
import { FILLS, type Filled, type Hole, holds, withManagementAccount } from "./fill.js";
import { GAP_KINDS } from "./gap-kinds.js";
import { sourceInWords } from "./messages.js";
import { rememberedBy, type Surroundings, userSubject } from "./remembered.js";

/** Tonight's snapshot, made as whole as the previous report allows. */
export interface Coverage {
  /** With what was last read in place of what was not, and a gap for each failure that is one. */
  snapshot: Snapshot;
  sources: NonNullable<Report["sources"]>;
  /** Whether a source lacks a subject tonight. */
  lacks(source: Source, subject: string): boolean;
}

/** Of these a night reads only what its budget allows, and the collector alone knows a failure from what it left. */
const BUDGETED: Source[] = ["credentials", "usage"];

const WEIGHINGS: Record<Source, (read: Snapshot, remembered: Surroundings) => Filled> = {
  ...FILLS,
  usage: usageHoles,
  cloudSso: ({ cloudSso }) => ({
    parts: {},
    holes: unreadGroupsOf(cloudSso).map((subject) => ({ subject, filled: false })),
  }),
};

export function weighSources(read: Snapshot, settings: Settings, previous: Report | undefined): Coverage {
  const remembered = rememberedBy(previous);
  const snapshot = { ...withUnlisted(read, previous), gaps: [...read.gaps] };
  const sources: Coverage["sources"] = {};
  const lacking = new Map<Source, Set<string> | "all">();

  for (const source of SOURCES) {
    const required = settings.read[source] === true;
    if (source === "cloudSso" && !concernsCloudSso(snapshot, required)) continue;
    const state = stateOf(source, read, settings);
    if (state === "off") {
      sources[source] = { state, message: sourceInWords({ source, state }, settings.language, read) };
      continue;
    }

    const { parts, holes } = WEIGHINGS[source](snapshot, remembered);
    Object.assign(snapshot, parts);
    const lastReadAt = state === "unavailable" ? previous?.sources?.[source]?.lastReadAt : read.collectedAt;
    if (state !== "unavailable") snapshot.gaps.push(...gapsForHoles(source, holes, required, read));
    else if (required || lastReadAt) snapshot.gaps.push(...gapForWhole(source, read));

    const unread = holes.filter(({ onlyKeyLimits }) => !onlyKeyLimits).map(({ subject }) => subject);
    lacking.set(source, state === "unavailable" ? "all" : new Set(unread));

    const named = [...holes.map(({ subject }) => subject), ...(read.sources?.[source]?.missing ?? [])];
    const missing = state === "unavailable" ? [] : distinctSorted(named);
    const outcome = { source, state: missing.length > 0 ? "partial" : state, missing, lastReadAt } as const;
    const gaps = read.gaps.filter(({ kind }) => Object.values(GAP_KINDS[source]).includes(kind));
    sources[source] = {
      state: outcome.state,
      message: sourceInWords({ ...outcome, gaps }, settings.language, read),
      ...(missing.length > 0 && { missing }),
      ...(lastReadAt && { lastReadAt }),
    };
  }
  snapshot.directory = withManagementAccount(snapshot, remembered);

  const lacks = (source: Source, subject: string): boolean => {
    const subjects = lacking.get(source);
    return subjects === "all" || (subjects?.has(subject) ?? false);
  };
  return { snapshot, sources, lacks };
}

/** `read` says what to collect. Whatever a snapshot holds is judged. */
function stateOf(source: Source, snapshot: Snapshot, settings: Settings): SourceState {
  const told = snapshot.sources?.[source]?.state;
  if (told === "off" || told === "read" || told === "partial") return told;
  if (holds(snapshot, source)) return "read";
  if (settings.read[source] === false && !told) return "off";
  const isBoundByNone = source === "controlPolicies" && snapshot.directory?.managementAccountId === snapshot.accountId;
  return isBoundByNone ? "read" : "unavailable";
}

/** Old usage is never filled in: it could call a right unused that has been used since. */
function usageHoles({ users, roles, usage = [], collectedAt }: Snapshot): Filled {
  const fresh = usage.filter(
    ({ readAt }) => readAt && dayjs(collectedAt).diff(readAt, "day", true) <= MAX_DATA_AGE_DAYS,
  );
  const known = new Set(fresh.map(({ principal }) => principal));
  const subjects = [
    ...users.map(({ name }) => userSubject(name)),
    ...roles.filter(({ serviceLinked }) => !serviceLinked).map(({ name }) => `role/${name}`),
  ];
  const holes = subjects.filter((subject) => !known.has(subject)).map((subject) => ({ subject, filled: false }));
  return { parts: {}, holes };
}

function gapForWhole(source: Source, snapshot: Snapshot): ReadGap[] {
  const kind = GAP_KINDS[source].whole;
  return snapshot.gaps.some((gap) => gap.kind === kind && !gap.subject) ? [] : [{ kind, ...causeOf(source, snapshot) }];
}

function gapsForHoles(source: Source, holes: Hole[], required: boolean, snapshot: Snapshot): ReadGap[] {
  if (source === "usage" || (BUDGETED.includes(source) && snapshot.sources?.[source])) return [];
  const { whole, one: kind } = GAP_KINDS[source];
  if (snapshot.gaps.some((gap) => gap.kind === whole && !gap.subject)) return [];

  const named = new Set(snapshot.gaps.filter((gap) => gap.kind === kind).map(({ subject }) => subject));
  return holes
    .filter(({ subject, filled, onlyKeyLimits }) => (filled || (required && !onlyKeyLimits)) && !named.has(subject))
    .map(({ subject }) => ({ kind, subject, ...causeOf(source, snapshot) }));
}

function causeOf(source: Source, { sources }: Snapshot): Pick<ReadGap, "cause" | "detail" | "action"> {
  const { detail = "it is not in the snapshot", actions = [] } = sources?.[source] ?? {};
  return actions.length > 0 ? { cause: "denied", detail, action: actions.join(", ") } : { cause: "other", detail };
}
