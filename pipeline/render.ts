// The files of a run, besides report.json.

import { csvPieces } from "../reports/csv.js";
import { htmlFile, renderHtml } from "../reports/html/report.js";
import { renderSummaryHtml } from "../reports/html/summary.js";
import type { Report } from "../shared/formats/report.js";
import type { Snapshot } from "../shared/formats/snapshot.js";
import type { Summary } from "../shared/formats/summary.js";
import { jsonFile, RUN_FILES, type RunFiles } from "./store/run-folder.js";
import type { Content } from "./store/store.js";

export function renderAccount(report: Report, snapshot: Snapshot): RunFiles {
  return {
    [RUN_FILES.snapshot]: () => jsonFile(snapshot),
    [RUN_FILES.csv]: () => csvPieces(report),
    [RUN_FILES.page]: () => htmlFile(report),
  };
}

/** The run's own page is at hand, unless an earlier delivery stored the run. */
export function latestAccountPage(report: Report, ownPage?: Content): Content {
  return ownPage ?? renderHtml(report);
}

export function renderSummary(summary: Summary, csv: Content): RunFiles {
  return { [RUN_FILES.csv]: () => csv, [RUN_FILES.page]: () => renderSummaryHtml(summary, "../../") };
}

/** It lies one folder above the run's own page, so its links differ. */
export function latestSummaryPage(summary: Summary): Content {
  return renderSummaryHtml(summary, "../");
}
