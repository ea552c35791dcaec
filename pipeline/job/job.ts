import type { Progress } from "../collect/reading.js";
import type { Config } from "../input/load-config.js";
import type { Messenger } from "../notify/notify.js";
import type { Store } from "../store/store.js";
import type { Run } from "./run.js";

/** All that a run needs, whether a timer, an invocation or the command line started it. */
export interface Job {
  run: Run;
  config: Config;
  store: Store;
  messenger: Messenger;
  /** Read every policy again. */
  full: boolean;
  /** When reading must stop, so that there is time left to analyse and store. */
  deadline?: number;
  progress?: Progress;
}
