import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { inlineBundleForVite } from "./scripts/inline-bundle.mjs";

export default defineConfig({
  plugins: [inlineBundleForVite],
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/offline.ts"],
    // Loading and warming up the SDKs and the engine takes longer than most files' tests, so a worker's files share
    // their modules. No test may use vi.mock.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    // Many tests wait, for a timeout or for another process.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
