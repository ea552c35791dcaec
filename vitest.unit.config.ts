// The quick tests, which run the source and need no build. `npm test` runs these and all the others.
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import everything from "./vitest.config.js";

const RANDOM_INPUTS = ["**/*{properties,fuzz,agreement}.test.ts", "test/templates/pasted.test.ts"];
const IN_A_BROWSER = ["test/reports/html/{company,page,sample,screenshots,summary}.test.ts"];
const RUNNING_THE_BUILD = ["test/reports/{sample-company,sarif-workflow}.test.ts"];
const WAITING_FOR_THE_STAND_IN = ["test/pipeline/{cloud,collect}/**"];

export default defineConfig({
  ...everything,
  test: {
    ...everything.test,
    include: ["test/*.test.ts", "test/{shared,reports,templates,pipeline}/**/*.test.ts"],
    exclude: [...RANDOM_INPUTS, ...IN_A_BROWSER, ...RUNNING_THE_BUILD, ...WAITING_FOR_THE_STAND_IN],
    maxWorkers: availableParallelism(),
  },
});
