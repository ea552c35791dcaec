import { decodeBytes, NOT_TEXT } from "../../pipeline/input/decode.js";
import { InputError } from "../../pipeline/input/input-error.js";
import { FileError, MAX_FILE_BYTES, readLocalFile } from "../../pipeline/input/local-file.js";
import type { Gap } from "../../shared/formats/report.js";
import type { Policy } from "../../shared/policy/policy.js";
import { PolicySyntaxError, parsePolicy } from "../../shared/policy/source/parse.js";
import type { Candidate, Templates } from "../../templates/read-templates.js";
import { guessTemplate, TERRAFORM_FILE, whyTerraformIgnores } from "../../templates/recognize.js";
import { type FoundFile, fileGap, findFiles, JSON_FILE } from "./find-files.js";

export interface PolicyFiles extends Partial<Pick<Templates, "templates" | "quoter">> {
  files: { name: string; policy: Policy }[];
  /** One for each file or folder that could not be read. */
  gaps: Gap[];
  /** JSON files in folders that are no policies. */
  skippedFiles: number;
}

type Reading = { policy: Policy } | { gap: Gap; otherJson?: boolean };

/** Reads one file, or standard input for `-`. */
export async function readPolicyFile(path: string): Promise<Policy> {
  const text = await readText(path);
  const reading = typeof text === "string" ? parse(text, path) : { gap: text };
  if ("gap" in reading) throw new InputError(reading.gap.message);
  return reading.policy;
}

/** Reads files, `-`, and the policies and templates at any depth of folders. */
export async function readPolicyFiles(paths: string[]): Promise<PolicyFiles> {
  const { files, gaps, roots } = await findFiles(paths);
  const terraformFiles: FoundFile[] = [];
  for (const file of files.filter(({ path }) => TERRAFORM_FILE.test(path))) {
    const reason = whyTerraformIgnores(file.path);
    if (reason) gaps.push(fileGap(file.path, "other", reason));
    else terraformFiles.push(file);
  }
  const contents = new Map<FoundFile, string | Gap>();
  const candidates: Candidate[] = [];
  for (const file of files.filter(({ path }) => !TERRAFORM_FILE.test(path))) {
    const text = await readText(file.path);
    const guess = typeof text === "string" && guessTemplate(text);
    if (guess) candidates.push({ path: file.path, text, guess });
    // In a folder, YAML counts only as a template, or as a file that cannot be opened and so might be one.
    const isUnopened = typeof text !== "string" && text.cause === "other";
    if (file.isNamed || JSON_FILE.test(file.path) || isUnopened) contents.set(file, text);
  }

  const found: PolicyFiles = { files: [], gaps, skippedFiles: 0 };
  let taken = new Set<string>();
  if (terraformFiles.length + candidates.length > 0) {
    const { readTemplates } = await import("../../templates/read-templates.js");
    const read = await readTemplates(terraformFiles, candidates, roots);
    Object.assign(found, { templates: read.templates, quoter: read.quoter });
    gaps.push(...read.gaps);
    taken = read.taken;
    for (const { path, realPath, isNamed } of files) if (!isNamed && read.included.has(realPath)) taken.add(path);
  }

  for (const [{ path, isNamed }, text] of contents) {
    if (taken.has(path)) continue;
    const reading: Reading = typeof text === "string" ? parse(text, path) : { gap: text };
    if ("policy" in reading) found.files.push({ name: path, policy: reading.policy });
    else if (reading.otherJson && !isNamed) found.skippedFiles += 1;
    else gaps.push(reading.gap);
  }

  if (found.files.length > 0 || found.templates?.length) return found;
  if (gaps.length > 0) throw new InputError(gaps.map(({ message }) => message));
  const skipped = found.skippedFiles > 0 ? ` (JSON files of other kinds skipped: ${found.skippedFiles})` : "";
  throw new InputError(`no policy found in ${paths.join(", ")}${skipped}`);
}

async function readText(path: string): Promise<string | Gap> {
  try {
    return decodeBytes(await readLocalFile(path, MAX_FILE_BYTES)) ?? fileGap(path, "unparsable", NOT_TEXT);
  } catch (error) {
    if (error instanceof FileError) return fileGap(path, "other", error.reason);
    throw error;
  }
}

function parse(text: string, path: string): Reading {
  try {
    return { policy: parsePolicy(text) };
  } catch (error) {
    if (!(error instanceof PolicySyntaxError)) throw error;
    const { refusal, message, line, column } = error;
    // A lock file may pass a policy's limits, and is no policy all the same.
    const otherJson = refusal === "not-a-policy" || (refusal === "limit" && !/statement\s*\\*"/i.test(text));
    return { gap: fileGap(path, "unparsable", message, { line, column }), otherJson };
  }
}
