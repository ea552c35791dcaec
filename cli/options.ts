import { existsSync } from "node:fs";
import { type Config, loadConfig } from "../pipeline/input/load-config.js";
import { printable } from "../reports/terminal/printable.js";
import type { Language } from "../shared/formats/language.js";
import type { Counts } from "../shared/formats/report.js";
import { compareSeverity, SEVERITIES, type Severity } from "../shared/formats/vocabulary.js";

export const EXIT = { done: 0, findings: 1, badInput: 2, incomplete: 3 } as const;

const LOCAL_CONFIG = "ram-audit.yaml";

export type FailOn = Severity | "never";

/** All that `rules` takes. */
export interface CommonOptions {
  format: "text" | "json";
  config?: string;
  lang?: Language;
}

export interface AuditOptions extends Omit<CommonOptions, "format"> {
  format: "text" | "json" | "sarif";
  failOn: FailOn;
}

export interface CheckOptions extends AuditOptions {
  together?: boolean;
}

export interface ScanOptions extends AuditOptions {
  snapshot?: string[];
  /** Already resolved from --out, RAM_AUDIT_OUT and the default. */
  out: string;
  full?: boolean;
}

export interface CompareOptions extends CommonOptions {
  strict?: boolean;
}

export interface SimulateOptions extends CommonOptions {
  policy?: string[];
  snapshot?: string[];
  principal?: string;
  action: string;
  resource: string;
  /** Each is KEY=VALUE, as typed. */
  context?: string[];
  resourceGroup?: string;
  sessionPolicy?: string;
}

export interface WhoCanOptions extends CommonOptions {
  snapshot: string[];
  action: string;
  resource?: string;
  context?: string[];
}

export interface WhatCanOptions extends CommonOptions {
  snapshot: string[];
  principal: string;
}

export interface TightenOptions extends CommonOptions {
  snapshot: string;
  principal?: string;
}

export interface InvokeOptions {
  format: "text" | "json";
  async?: boolean;
  full?: boolean;
}

/** From --config, else RAM_AUDIT_CONFIG, else ram-audit.yaml in the working folder; --lang overrides its language. */
export async function resolveConfig(options: Pick<CommonOptions, "config" | "lang">): Promise<Config> {
  const location =
    options.config || process.env.RAM_AUDIT_CONFIG || (existsSync(LOCAL_CONFIG) ? LOCAL_CONFIG : undefined);
  const config = await loadConfig(location, readRemote);
  return options.lang ? { ...config, language: options.lang } : config;
}

async function readRemote(ossUrl: string): Promise<Uint8Array> {
  const { readRemoteFile } = await import("../pipeline/store/remote-file.js");
  return readRemoteFile(ossUrl);
}

/** For a report or a summary. Waived findings are in none of the counts by severity, so they fail nothing. */
export function exitStatus(result: { run: { complete: boolean }; counts: Counts }, failOn: FailOn): number {
  if (!result.run.complete) return EXIT.incomplete;
  const failing = SEVERITIES.filter((severity) => failOn !== "never" && compareSeverity(severity, failOn) <= 0);
  return failing.some((severity) => result.counts[severity] > 0) ? EXIT.findings : EXIT.done;
}

export function useColour(stream: { isTTY?: boolean } = process.stdout): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return stream.isTTY === true && TERM !== "dumb";
}

/** Writes a result to standard output, ending in a line break. */
export function writeResult(text: string): void {
  process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
}

export function writeJson(value: unknown): void {
  writeJsonText(JSON.stringify(value, null, 2));
}

/** JSON may hold some control characters as they are; their escapes mean the same and cannot drive a terminal. */
export function writeJsonText(json: string): void {
  writeResult(json.replace(/[\x7f-\uffff]+/g, printable));
}

/** Writes one line, which may hold anyone's text, to standard error. */
export function warn(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}
