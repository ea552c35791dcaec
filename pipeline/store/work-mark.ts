// A large account takes minutes, and until it answers looks like a request that was lost. So work keeps a mark fresh in
// the store, by which another delivery of the same event knows to wait.
import { setTimeout as sleep } from "node:timers/promises";
import type { Timing } from "../cloud/timing.js";
import { SUMMARY_FOLDER } from "./run-folder.js";
import type { Store } from "./store.js";

const ENDED = "ended\n";
const LOOKS_PER_HEARTBEAT = 5;

export interface WorkMark {
  store: Store;
  key: string;
  timing: Timing;
  /** Otherwise work that ends within one heartbeat leaves no mark. */
  atOnce: boolean;
  /** When to stop waiting for another delivery. */
  waitUntil: number;
}

export function runMarkKey(folderName: string, runId: string): string {
  return `${folderName}/${runId}/working.txt`;
}

export function workerMarkKey(runId: string, accountId: string): string {
  return `${SUMMARY_FOLDER}/${runId}/working/${accountId}.txt`;
}

/** Does the work once no other delivery is at it. A mark that cannot be read or written stops nothing. */
export async function withWorkMark<T>(mark: WorkMark, work: () => Promise<T>): Promise<T> {
  const { store, key, timing, atOnce } = mark;
  const isFirst = atOnce && (await store.create(key, now()).catch(() => true));
  if (!isFirst) await waitForOthers(mark);

  let lastWrite = atOnce ? Promise.resolve() : undefined;
  const write = (text: string): Promise<void> => store.write(key, text).catch(() => {});
  let isWriting = false;
  const timer = setInterval(() => {
    if (isWriting) return;
    isWriting = true;
    lastWrite = write(now()).then(() => {
      isWriting = false;
    });
  }, timing.heartbeat);

  try {
    return await work();
  } finally {
    clearInterval(timer);
    await lastWrite?.then(() => write(ENDED));
  }
}

async function waitForOthers({ store, key, timing, waitUntil }: WorkMark): Promise<void> {
  while (Date.now() < waitUntil) {
    const text = String(await store.read(key).catch(() => undefined));
    const isAlive = Date.now() - Date.parse(text.trim()) < timing.patience;
    if (!isAlive) return;
    await sleep(timing.heartbeat / LOOKS_PER_HEARTBEAT);
  }
}

function now(): string {
  return `${new Date().toISOString()}\n`;
}
