import { isCloudSsoRole } from "../shared/account/made-by.js";
import type { Report } from "../shared/formats/report.js";
import { SOURCES, type Source, type SourceState } from "../shared/formats/vocabulary.js";

interface ShownSource {
  name: Source;
  state: SourceState;
  message: string;
  /** The reader should know what is missing, so the message is shown in full. */
  isLacking: boolean;
}

export function sourceStates({ sources = {}, identities }: Pick<Report, "sources" | "identities">): ShownSource[] {
  return SOURCES.flatMap((name) => {
    if (!sources[name]) return [];
    const { state, message } = sources[name];
    const hidesPeople = name === "cloudSso" && identities.some(isCloudSsoRole);
    return { name, state, message, isLacking: state === "off" ? hidesPeople : state !== "read" };
  });
}
