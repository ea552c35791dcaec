// Tries all that a scan needs, and says in one round what is missing. Whatever is wrong becomes a check, never an error.
import * as z from "zod";
import type { News } from "../../reports/chat.js";
import { groupBy } from "../../reports/group-by.js";
import type { Check, Checkup } from "../../shared/formats/checkup.js";
import type { Language } from "../../shared/formats/language.js";
import { SOURCES } from "../../shared/formats/vocabulary.js";
import { PURPOSES } from "../cloud/actions.js";
import { type Connection, type Environment, impatient } from "../cloud/connection.js";
import { CloudError, isRefusal, messageOf, settled } from "../cloud/failure.js";
import { invoke, locateFunction } from "../cloud/fc.js";
import { callerIdentity } from "../cloud/sts.js";
import { type Config, defaultConfig } from "../input/default-config.js";
import { onDemandRun } from "../job/run.js";
import { withoutSecrets } from "../notify/announce.js";
import { openStore } from "../store/open-store.js";
import { anyReaderRole, tryAccounts, type Visit } from "./accounts.js";
import { tryRobots } from "./robots.js";
import { objectArn, tryStore } from "./store.js";
import { type Caller, failedCall } from "./trial.js";
import { WORDS, type Words } from "./words.js";

/** How the command or the function would set up a scan. Each step may throw. */
export interface Setup {
  env: Environment;
  connect(): Connection;
  readConfig(): Promise<Config>;
  configLocation?: string;
  out(): string;
  /** For when the settings cannot be read. */
  language?: Language;
  /** Send each robot a test message. */
  notify: boolean;
  /** What a function knows of itself. */
  host?: { accountId?: string; workerName: string };
}

/** The worker's answer to `{"doctor": true}`. */
export const workerReadySchema = z.object({ ready: z.literal(true) });

const WORKER_WAIT = 60_000;

export async function doctor(setup: Setup): Promise<Checkup & { language: Language }> {
  const read = await attempt(setup.readConfig);
  const config = read.value ?? defaultConfig;
  const language = read.value?.language ?? setup.language ?? config.language;
  const words = WORDS[language];

  const { value: connection, error } = await attempt(() => impatient(setup.connect()));
  const {
    check: credentials,
    accountId,
    identity = words.auditor,
  } = connection ? await identify(connection, setup, words) : { check: failed("credentials", error) };
  const caller = { identity, words };
  const visit = connection && accountId ? { ...caller, connection, ownAccountId: accountId, config } : undefined;

  const test: News = {
    runId: onDemandRun().id,
    kind: "test",
    auditor: accountId,
    language,
    complete: true,
    accounts: [],
    location: "",
  };
  const noCalls: Check = { name: "calls", state: "skipped", message: words.withoutCredentials };
  const groups = await Promise.all([
    credentials,
    checkConfiguration(setup, read.error, caller),
    connection ? checkStore(setup, connection, caller) : [],
    tryRobots(setup.env, words, setup.notify ? test : undefined),
    visit && setup.host && config.accounts ? tryWorker(visit, setup.host.workerName) : [],
    visit ? tryAccounts(visit).catch((thrown: unknown) => failed("calls", thrown)) : noCalls,
  ]);
  const checks = groups.flat().map((check) => ({ ...check, message: withoutSecrets(check.message, setup.env) }));
  return { checks, policy: policyFor(checks), language };
}

async function attempt<T>(work: () => T | Promise<T>): Promise<{ value?: T; error?: unknown }> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error };
  }
}

function failed(name: string, error: unknown): Check {
  return { name, state: "failed", message: messageOf(error) };
}

async function identify(
  connection: Connection,
  { host }: Setup,
  words: Words,
): Promise<{ check: Check; accountId?: string; identity?: string }> {
  const name = "credentials";
  const { value: keys, error: noKeys } = await attempt(connection.credentials);
  if (!keys) return { check: failed(name, noKeys) };
  const provider = host ? "function" : keys.providerName?.split("/")[1];
  const origin = Object.entries(words.origin).find(([key]) => key === provider)?.[1] ?? words.origin.other;

  const { value: found, error } = await attempt(() => callerIdentity(connection));
  // A function is told its account, so its scan works even where STS cannot be reached.
  const accountId = found?.accountId ?? (error instanceof CloudError && !error.isFinal ? host?.accountId : undefined);
  if (!accountId) return { check: failed(name, words.unusable(messageOf(error), origin)) };
  const identity = found?.arn ?? words.callerIn(accountId);
  return { check: { name, state: "ok", message: words.caller(identity, origin) }, accountId, identity };
}

function checkConfiguration({ configLocation, host }: Setup, error: unknown, caller: Caller): Check[] {
  const name = "configuration";
  const { words, identity } = caller;
  if (!error) return [{ name, state: "ok", message: words.settings(configLocation) }];
  if (!isRefusal(error)) return [failed(name, words.withDefaults(messageOf(error)))];

  const refused = failedCall(error, caller, [objectArn(configLocation ?? "")]);
  const mayNeed = (actions: readonly string[], resources: string[]): Check => ({
    name: actions.join(", "),
    state: "failed",
    message: words.mayAskFor,
    missing: { actions: [...actions], resources, identity },
  });
  const optional = SOURCES.filter((source) => !defaultConfig.read[source] || PURPOSES[source].neededBy === "auditor");
  return [
    { name, ...refused, message: `${refused.message} ${words.mayBeMissing}` },
    ...optional.map((source) => mayNeed(PURPOSES[source].actions, ["*"])),
    mayNeed(["sts:AssumeRole"], anyReaderRole(defaultConfig)),
    ...(host ? [mayNeed(PURPOSES.worker.actions, functionArns(host.workerName))] : []),
  ];
}

async function checkStore(setup: Setup, connection: Connection, caller: Caller): Promise<Check[]> {
  const { value: store, error } = await attempt(() => openStore(setup.out(), connection));
  return store ? tryStore(store, caller) : [failed("store", error)];
}

async function tryWorker(visit: Visit, name: string): Promise<Check> {
  const { connection, ownAccountId, words } = visit;
  const address = await locateFunction(connection, name, async () => ownAccountId);
  const waiting = { result: workerReadySchema, deadline: Date.now() + WORKER_WAIT };
  const reply = await settled(invoke(connection, address, { doctor: true }, waiting));
  return reply instanceof CloudError
    ? { name: "worker", ...failedCall(reply, visit, functionArns(name)) }
    : { name: "worker", state: "ok", message: words.workerAnswers(name) };
}

/** Whether a call is authorized on the function or on its LATEST version is not documented. */
function functionArns(fullName: string): string[] {
  const [name, service] = fullName.split(/[/$]/).reverse();
  const paths = service
    ? [`services/${service}/functions/${name}`, `services/${service}.LATEST/functions/${name}`]
    : [`functions/${name}`, `functions/${name}/LATEST`];
  return paths.map((path) => `acs:fc:*:*:${path}`);
}

/** One statement for each set of resources. */
function policyFor(checks: Check[]): Checkup["policy"] {
  const lacks = checks.flatMap(({ missing }) => missing ?? []);
  if (lacks.length === 0) return null;
  const Statement = [...groupBy(lacks, ({ resources }) => resources.join()).values()].map((group) => ({
    Effect: "Allow" as const,
    Action: [...new Set(group.flatMap(({ actions }) => actions))],
    Resource: group[0]?.resources ?? [],
  }));
  return { Version: "1", Statement };
}
