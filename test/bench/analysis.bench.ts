// Analyses and renders accounts of a tenth of RAM's quotas, the quotas and ten times them, each in a fresh process.
import { execFileSync } from "node:child_process";
import { renderCsv } from "../../reports/csv.js";
import { renderHtml } from "../../reports/html/report.js";
import { analyze } from "../../shared/analyzer/analyze.js";
import { syntheticAccount } from "./synthetic-account.js";

function measure(scale) {
  const snapshot = syntheticAccount(scale);
  const start = performance.now();
  const report = analyze(snapshot, {
    runId: "20261221T180000Z",
    time: snapshot.collectedAt,
    settings: { trustedNetworks: ["203.0.0.0/16", "198.51.100.0/24"] },
  });
  const analysed = performance.now();
  const [json, html] = [JSON.stringify(report), renderHtml(report), renderCsv(report)].map(
    (text) => Buffer.byteLength(text) / 1e6,
  );
  if (!report.run.complete) throw new Error(`incomplete: ${report.gaps[0].message}`);
  return {
    findings: report.findings.length,
    "analyse s": (analysed - start) / 1000,
    "total s": (performance.now() - start) / 1000,
    "peak MB": process.resourceUsage().maxRSS / 1024,
    "JSON MB": json,
    "HTML MB": html,
  };
}

if (process.argv[2]) {
  console.log(
    JSON.stringify(measure(Number(process.argv[2])), (_, value) =>
      typeof value === "number" ? Number(value.toFixed(2)) : value,
    ),
  );
} else {
  const scales = [0.1, 1, 10];
  const rows = scales.map((scale) =>
    JSON.parse(execFileSync(process.execPath, [process.argv[1], String(scale)], { encoding: "utf8" })),
  );
  console.table(Object.fromEntries(rows.map((row, index) => [`${scales[index]} x quotas`, row])));
  for (const index of [1, 2]) {
    const growth = (figure) => (rows[index][figure] / rows[index - 1][figure]).toFixed(1);
    console.log(
      `${scales[index - 1]} to ${scales[index]}: ${growth("total s")} times the time, ${growth("peak MB")} times the memory`,
    );
  }
}
