// Delivers a run's message, and those that earlier runs could not deliver. Nothing here throws.
import { type News, partsOf } from "../../reports/chat.js";
import { hasNews } from "../../reports/highlights.js";
import type { Environment } from "../cloud/connection.js";
import { messageOf } from "../cloud/failure.js";
import type { Run } from "../job/run.js";
import type { Store } from "../store/store.js";
import { type Outbox, readOutbox, updateOutbox } from "./outbox.js";
import { type Robot, robotsIn, send } from "./send.js";

export interface Messenger {
  /** Holds the robots' addresses. */
  env: Environment;
  /** Where messages wait. Absent when the run failed before it had a store. */
  store?: Store;
  /** When sending must have ended. */
  deadline?: number;
  /** The runs whose failure this process has told, for when the store cannot remember that. */
  failuresTold?: Set<string>;
  warn(line: string): void;
}

export interface Heartbeat {
  days: number;
  /** When a message was last due by the reports' own history, for when the outbox does not know. */
  quietSince?: string;
}

/** DingTalk blocks a robot that gets more than 20 messages in a minute. */
const MOST_MESSAGES_A_RUN = 10;
const DAY = 86_400_000;
/** A nightly run does not start at the same second each night. */
const HEARTBEAT_SLACK = 3_600_000;

const idOf = ({ auditor, runId, kind }: News): string => JSON.stringify([auditor, runId, kind]);
const isQuiet = (news: News): boolean => !partsOf(news).some(hasNews);
const asLate = (news: News): News => ({ ...news, late: true });
const asHeartbeat = (news: News): News => ({ ...news, kind: "heartbeat" });

/** A store that cannot be opened fails the run, which is told all the same. */
export function messengerFor(messenger: Omit<Messenger, "store">, openStore: () => Store): Messenger {
  try {
    return { ...messenger, store: openStore() };
  } catch {
    return messenger;
  }
}

/** Gives what keeps a message from its readers after this run, if anything does. */
export async function notify(
  messenger: Messenger,
  run: Run,
  news: News,
  heartbeat?: Heartbeat,
): Promise<string | undefined> {
  const { store, warn, failuresTold } = messenger;
  const robots = robotsIn(messenger.env);
  if (robots.length === 0) return undefined;
  const { outbox, problem } = await readOutbox(store);
  const isFailure = news.kind === "failure";
  if (isFailure && isQuiet(news) && (outbox.lastFailure === run.id || failuresTold?.has(run.id))) return undefined;

  const earlier = waitingFor(news.auditor, outbox);
  // A retry says all that an earlier try of its run had to say, unless it failed before it found the news again.
  const late = earlier.filter((each) => each.runId !== run.id || (isQuiet(news) && !isQuiet(each)));
  const silentSince = [outbox.lastSent?.[news.auditor ?? ""], heartbeat?.quietSince].flatMap((time) => time ?? []);
  const isBeatDue = heartbeat && late.length === 0 && isDue(heartbeat, silentSince, run);
  const own = !news.complete || !isQuiet(news) ? [news] : isBeatDue ? [asHeartbeat(news)] : [];

  const batch = [...late.slice(0, MOST_MESSAGES_A_RUN - own.length), ...own];
  const taken = new Set((await Promise.all(robots.map((robot) => sendAll(messenger, robot, batch)))).flat());
  const untaken = [...late, ...own].filter((each) => !taken.has(each));
  const isFailureTold = isFailure && taken.has(news);
  if (isFailureTold) failuresTold?.add(run.id);

  const known = new Set(earlier.map(idOf));
  const startsSilence = heartbeat && (taken.size > 0 || silentSince.length === 0);
  const change = (stored: Outbox): Outbox => ({
    ...stored,
    waiting: worthKeeping([...untaken.map(asLate), ...stored.waiting.filter((each) => !known.has(idOf(each)))]),
    ...(startsSilence && { lastSent: { ...stored.lastSent, [news.auditor ?? ""]: run.time } }),
    ...(isFailureTold && run.scheduled && { lastFailure: run.id }),
  });
  const hasChanged = JSON.stringify(change(outbox)) !== JSON.stringify(outbox);
  const unsaved = hasChanged || problem ? await save(store, change) : undefined;

  const problems = [
    ...(untaken.length > 0 ? [undelivered(untaken.length)] : []),
    ...(problem ? [`earlier messages could not be read: ${problem}`] : []),
    ...(unsaved && hasChanged && !isFailureTold ? [`the outbox was not stored: ${unsaved}`] : []),
  ];
  for (const line of problems) warn(line);
  return problems.join("; ") || undefined;
}

/** For a second delivery of a run's event, which sends nothing, and must not log that all is well either. */
export async function stillWaiting({ env, store }: Messenger, auditor: string): Promise<string | undefined> {
  if (robotsIn(env).length === 0) return undefined;
  const { length } = waitingFor(auditor, (await readOutbox(store)).outbox);
  return length > 0 ? undelivered(length) : undefined;
}

function undelivered(count: number): string {
  return `no robot has taken ${count === 1 ? "1 message" : `${count} messages`}; the next run tries again`;
}

/** A run that failed before it knew its account leaves its message to whichever run comes next. */
function waitingFor(auditor: string | undefined, { waiting }: Outbox): News[] {
  return waiting.filter((each) => each.auditor === undefined || each.auditor === auditor);
}

function isDue({ days }: Heartbeat, silentSince: string[], run: Run): boolean {
  const dueAt = Math.max(...silentSince.map(Date.parse)) + days * DAY - HEARTBEAT_SLACK;
  return silentSince.length > 0 && Date.parse(run.time) >= dueAt;
}

/** News is kept until it is told. Of the runs that only failed, or were only incomplete, the latest speaks for all. */
function worthKeeping(messages: News[]): News[] {
  const inOrder = messages.toSorted((a, b) => Number(a.runId > b.runId) - Number(a.runId < b.runId));
  const isOutdated = (news: News, index: number): boolean =>
    isQuiet(news) &&
    inOrder.slice(index + 1).some((next) => isQuiet(next) && next.kind === news.kind && next.auditor === news.auditor);
  // A heartbeat that was not taken is simply due again.
  return inOrder.filter((news, index) => news.kind !== "heartbeat" && !isOutdated(news, index));
}

/** Gives the messages that the robot took. */
async function sendAll({ deadline, warn }: Messenger, robot: Robot, messages: News[]): Promise<News[]> {
  const taken: News[] = [];
  for (const news of messages) {
    const rejection = await send(robot, news, deadline);
    warn(`${robot.channel.name} notification ${rejection ? `failed: ${rejection.why}` : "sent"}`);
    if (!rejection) taken.push(news);
    else if (rejection.unreachable) break;
  }
  return taken;
}

/** Gives why the outbox was not stored, if it was not. */
async function save(store: Store | undefined, change: (outbox: Outbox) => Outbox): Promise<string | undefined> {
  return store ? updateOutbox(store, change).then(() => undefined, messageOf) : "the run has no store";
}
