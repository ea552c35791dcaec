import { snapshotOf } from "../../../shared/analyzer/from-report.js";
import type { WhatCan } from "../../../shared/questions/what-can.js";
import type { PageData } from "../page-data.js";
import type { WorkerQuestion } from "./what-can-worker.js";

/** The worker's code. It stands in the page's one script, so the page's hash vouches for it too. */
declare const WHAT_CAN_WORKER: string;
declare const trustedTypes:
  | { createPolicy(name: string, rules: { createScriptURL(): string }): { createScriptURL(url: string): string } }
  | undefined;

const PATIENCE_MS = 60_000;

function workerUrl(): string {
  const url = URL.createObjectURL(new Blob([WHAT_CAN_WORKER], { type: "text/javascript" }));
  if (typeof trustedTypes === "undefined") return url;
  return trustedTypes.createPolicy("what-can", { createScriptURL: () => url }).createScriptURL(url);
}

/** Asks `what-can` in a worker, since a large account takes seconds. One that fails or takes too long is replaced. */
export function whatCanAsker(data: PageData): (principal: string) => Promise<WhatCan> {
  const { language, protectedActions } = data.run;
  let url: string | undefined;
  let worker: Worker | undefined;
  let last: Promise<unknown> = Promise.resolve();

  async function askNow(principal: string): Promise<WhatCan> {
    const account = worker ? undefined : { snapshot: snapshotOf(data), settings: { language, protectedActions } };
    url ??= workerUrl();
    worker ??= new Worker(url);
    const asked = worker;
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      return await new Promise<WhatCan>((resolve, reject) => {
        asked.onmessage = ({ data: answer }) => resolve(answer);
        asked.onerror = ({ message }) => reject(new Error(message));
        timer = setTimeout(() => reject(new Error(`no answer in ${PATIENCE_MS / 1000} s`)), PATIENCE_MS);
        asked.postMessage({ principal, account } satisfies WorkerQuestion);
      });
    } catch (error) {
      asked.terminate();
      worker = undefined;
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  return (principal) => {
    const answer = last.then(() => askNow(principal));
    last = answer.catch(() => {});
    return answer;
  };
}
