// Lets `npm start`, `npm test` and `npm pack` work on a fresh clone.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/esbuild")) {
  // The calling npm passes its own flags down, such as --global when it installs from a git URL.
  execSync("npm ci --prefix=. --no-global --no-dry-run --include=dev --ignore-scripts --no-audit --no-fund", {
    stdio: ["ignore", 2, 2],
  });
}
