import { defineConfig } from "vitest/config";
import { inlineBundleForVite } from "./scripts/inline-bundle.mjs";

export default defineConfig({
  plugins: [inlineBundleForVite],
  test: { include: ["test/**/*.test.ts"], setupFiles: ["test/offline.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
});
