// Runs before every test file and benchmark, so that no SDK or child process finds real keys or a metadata address.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

for (const name of Object.keys(process.env)) {
  if (/^(ALIBABA_CLOUD_|RAM_AUDIT_|FC_)/.test(name)) delete process.env[name];
}
process.env.ALIBABA_CLOUD_ECS_METADATA_DISABLED = "true";
process.env.ALIBABA_CLOUD_CLI_PROFILE_DISABLED = "true";
process.env.HOME = mkdtempSync(join(tmpdir(), "ram-audit-home-"));
