import { connectLocally } from "../pipeline/cloud/connection.js";
import { renderCheckup } from "../reports/terminal/checkup.js";
import type { Checkup } from "../shared/formats/checkup.js";
import type { Language } from "../shared/formats/language.js";
import { type CommonOptions, EXIT, resolveConfig, useColour, writeJson, writeResult } from "./options.js";

interface DoctorOptions extends CommonOptions {
  out: string;
  notify?: boolean;
}

export async function run(options: DoctorOptions): Promise<number> {
  const { env } = process;
  const { doctor } = await import("../pipeline/doctor/doctor.js");
  const { language, ...checkup } = await doctor({
    env,
    connect: () => connectLocally(env),
    readConfig: () => resolveConfig(options),
    configLocation: options.config || env.RAM_AUDIT_CONFIG,
    out: () => options.out,
    language: options.lang,
    notify: options.notify ?? false,
  });
  return printCheckup(checkup, options.format, language);
}

/** Gives the exit status. */
export function printCheckup(checkup: Checkup, format: CommonOptions["format"], language: Language): number {
  if (format === "json") writeJson(checkup);
  else writeResult(renderCheckup(checkup, { colour: useColour(), language }));
  return checkup.checks.some(({ state }) => state === "failed") ? EXIT.incomplete : EXIT.done;
}
