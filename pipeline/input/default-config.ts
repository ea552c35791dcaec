import { DEFAULT_SETTINGS, type Settings } from "../../shared/formats/settings.js";
import { MEBIBYTE } from "./local-file.js";

export type Config = Settings & { accounts?: "directory" | string[]; accountRole: string; heartbeatDays?: number };

export const defaultConfig: Config = { ...DEFAULT_SETTINGS, accountRole: "ram-audit-reader" };

export const MAX_CONFIG_BYTES = MEBIBYTE;
