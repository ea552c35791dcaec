import type { Check } from "../../shared/formats/checkup.js";
import { CloudError, isRefusal, messageOf } from "../cloud/failure.js";
import type { Store } from "../store/store.js";
import { type Caller, failedCall } from "./trial.js";

/** At the store's root, apart from every run. A bucket keeps it, as the roles may delete nothing. */
const PROBE = "doctor.txt";
const PROBE_TEXT = "Written by ram-audit doctor, to see that reports can be stored here.\n";

/** Writes one small file and reads it back. */
export async function tryStore(store: Store, caller: Caller): Promise<Check[]> {
  const place = store.locate("");
  const failureIn = (work: Promise<unknown>): Promise<unknown> =>
    work.then(
      () => undefined,
      (error: unknown) => error,
    );
  const unwritten = await failureIn(store.write(PROBE, PROBE_TEXT));
  // What is wrong with the place itself would only be said twice.
  const unread = unwritten && !isRefusal(unwritten) ? undefined : await failureIn(store.read(PROBE));
  if (!unwritten) await store.remove?.(PROBE);

  const failures = [unwritten, unread].filter(Boolean);
  if (failures.length === 0) return [{ name: "store", state: "ok", message: caller.words.stored(place) }];
  return failures.map((error) =>
    error instanceof CloudError
      ? { name: "store", ...failedCall(error, caller, [`${objectArn(place)}*`]) }
      : { name: "store", state: "failed", message: `${place}: ${messageOf(error)}` },
  );
}

export function objectArn(ossUrl: string): string {
  return ossUrl.replace(/^oss:\/\/([^/]+)\/*/, "acs:oss:*:*:$1/");
}
