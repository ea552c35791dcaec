import type { Report } from "../../shared/formats/report.js";
import { bytesOf } from "../pieces.js";
import { auditOf } from "./audit.js";
import { dataBlock, scriptSafe, streamedDataBlock } from "./data-block.js";
import { htmlDocument } from "./document.js";
import start from "./page/start.ts?inline-bundle";
import worker from "./page/what-can-worker.ts?inline-bundle";
import type { PageData } from "./page-data.js";
import { pageData } from "./page-data.js";
import { doorsLine } from "./sections/doors.js";
import { gapsBanner } from "./sections/gaps.js";
import { auditHeader, auditName } from "./sections/header.js";
import { overview } from "./sections/overview.js";
import { record } from "./sections/record.js";
import { sourcesLine } from "./sections/sources.js";
import { h, hWith } from "./tree.js";

/** Without JavaScript, a small report lists every finding, and a large one the start of each list. */
const SMALL_REPORT = 300;
const START_OF_LIST = 20;

export function renderHtml(report: Report): string {
  const data = pageData(report);
  return pageOf(data, dataBlock(data)).join("");
}

/** The same as a file, with room for other work meanwhile. */
export async function htmlFile(report: Report): Promise<Buffer> {
  const data = pageData(report);
  return bytesOf(pageOf(data, await streamedDataBlock(data)));
}

function pageOf(data: PageData, dataBlock: string[]): string[] {
  const audit = auditOf(data);
  const { text } = audit;
  const listed = data.findings.length <= SMALL_REPORT ? SMALL_REPORT : START_OF_LIST;
  return htmlDocument({
    text,
    title: [text.header.title, auditName(audit), audit.clock.day(data.run.time)].join(" · "),
    body: [
      auditHeader(audit),
      h(
        "main",
        gapsBanner(audit),
        sourcesLine(audit),
        doorsLine(audit),
        overview(audit),
        hWith("div", { id: "views" }),
        h("p.note.without-script", text.record.noScript),
        hWith("div", { id: "record" }, record(audit, listed)),
      ),
    ],
    program: { script: `const WHAT_CAN_WORKER = ${scriptSafe(JSON.stringify(worker))};${start}`, dataBlock },
  });
}
