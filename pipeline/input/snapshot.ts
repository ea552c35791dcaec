import * as z from "zod";
import { type Snapshot, snapshotSchema } from "../../shared/formats/snapshot.js";
import { decodeText } from "./decode.js";
import { InputError } from "./input-error.js";
import { keyPath } from "./key-path.js";
import { MEBIBYTE, readLocalFile } from "./local-file.js";
import { plainJson } from "./plain-json.js";

const MAX_SNAPSHOT_BYTES = 256 * MEBIBYTE;
const WORTH_COMPILING = MEBIBYTE;
const SCHEMA_VERSION = snapshotSchema.shape.schemaVersion.value;

export async function readSnapshotFile(path: string): Promise<Snapshot> {
  return parseSnapshot(await readLocalFile(path, MAX_SNAPSHOT_BYTES), path);
}

export function parseSnapshot(bytes: Uint8Array, name: string): Snapshot {
  const text = decodeText(bytes, name);
  const value = parseJson(text, name);
  if (typeof value !== "object" || value === null || !("schemaVersion" in value)) {
    throw new InputError(`${name}: this is no snapshot: expected the snapshot.json that a scan stores`);
  }
  if (typeof value.schemaVersion === "number" && value.schemaVersion > SCHEMA_VERSION) {
    const versions = `schemaVersion ${value.schemaVersion} is newer than ${SCHEMA_VERSION}, which this version reads`;
    throw new InputError(`${name}: ${versions}: upgrade ram-audit`);
  }
  if ("findings" in value) throw new InputError(`${name}: this is a report: use the snapshot.json beside it`);
  // A JavaScript number would round an account id, so its digits are taken from the text.
  if ("accountId" in value && typeof value.accountId === "number") {
    value.accountId = /"accountId"\s*:\s*(\d+)\s*[,}]/.exec(text)?.[1] ?? value.accountId;
  }
  const schema = text.length > WORTH_COMPILING ? z.compile(snapshotSchema) : snapshotSchema;
  const result = schema.safeParse(value, { error: plainerMessage });
  const faults = result.success ? repeatedNames(result.data) : result.error.issues;
  if (result.success && faults.length === 0) return result.data;
  throw new InputError(faults.map(({ path, message }) => `${name}: ${keyPath(path)}: ${message}`));
}

function plainerMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return "is missing";
  if (issue.code !== "invalid_format" || issue.format !== "datetime") return undefined;
  return `expected a time such as 2026-12-20T18:00:00Z, found "${issue.input}"`;
}

/** Analysis finds things by name, so a second entry would hide the first. */
function repeatedNames(snapshot: Snapshot): { path: PropertyKey[]; message: string }[] {
  return (["policies", "users", "groups", "roles"] as const).flatMap((list) => {
    const seen = new Set<string>();
    const faults: ReturnType<typeof repeatedNames> = [];
    snapshot[list].forEach((entry, index) => {
      const key = "type" in entry ? `${entry.type}/${entry.name}` : entry.name;
      if (seen.has(key)) faults.push({ path: [list, index], message: `"${entry.name}" is listed twice` });
      seen.add(key);
    });
    return faults;
  });
}

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return JSON.parse(plainJson(text, name));
  }
}
