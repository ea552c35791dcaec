// Analyses and renders accounts of a tenth of RAM's quotas, the quotas and ten times them, each in a fresh process.
import { execFileSync } from "node:child_process";
import { csvPieces } from "../../reports/csv.js";
import { renderHtml } from "../../reports/html/report.js";
import { analyze } from "../../shared/analyzer/analyze.js";
import { syntheticAccount } from "./synthetic-account.js";

/** With trustedNetworks, most policies also get a network Deny written out and proved. */
const SETTINGS = { default: {}, trustedNetworks: { trustedNetworks: ["203.0.0.0/16", "198.51.100.0/24"] } };

function measure(scale, settings) {
  const snapshot = syntheticAccount(scale);
  const start = performance.now();
  const report = analyze(snapshot, {
    runId: "20261221T180000Z",
    time: snapshot.collectedAt,
    settings,
  });
  const analysed = performance.now();
  const [json, html] = [JSON.stringify(report), renderHtml(report), [...csvPieces(report)].join("")].map(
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
    JSON.stringify(measure(Number(process.argv[2]), SETTINGS[process.argv[3] ?? "default"]), (_, value) =>
      typeof value === "number" ? Number(value.toFixed(2)) : value,
    ),
  );
} else {
  const scales = [0.1, 1, 10];
  const inFreshProcess = (...args) =>
    JSON.parse(execFileSync(process.execPath, [process.argv[1], ...args], { encoding: "utf8" }));
  const medianRun = (runs, ...args) =>
    Array.from({ length: runs }, () => inFreshProcess(...args)).sort((a, b) => a["total s"] - b["total s"])[runs >> 1];
  const rows = scales.map((scale) => medianRun(scale > 1 ? 1 : 3, String(scale)));
  console.table({
    ...Object.fromEntries(rows.map((row, index) => [`${scales[index]} x quotas`, row])),
    "quotas, trustedNetworks": medianRun(3, "1", "trustedNetworks"),
  });
  for (const index of [1, 2]) {
    const growth = (figure) => (rows[index][figure] / rows[index - 1][figure]).toFixed(1);
    console.log(
      `${scales[index - 1]} to ${scales[index]}: ${growth("total s")} times the time, ${growth("peak MB")} times the memory`,
    );
  }
}
