import type { Audit } from "../audit.js";
import { fragment } from "../route.js";
import { type Child, h, hWith } from "../tree.js";
import { subjectLink } from "./labels.js";

const AT_FIRST = 8;

/** The doors that only the summary can judge, so that having no finding here does not pass for being sound. */
export function doorsLine({ doors = [], run, text }: Audit): Child {
  const links = doors.map((door) => subjectLink(door));
  const later = links.slice(AT_FIRST);
  const href = `../../summary/${encodeURIComponent(run.id)}/report.html${fragment({ view: "paths" })}`;
  return (
    doors.length > 0 &&
    hWith(
      "section.sources",
      { id: "doors" },
      h(
        "p.pointers",
        h("span", text.labelled(text.judgedInSummary, "")),
        links.slice(0, AT_FIRST),
        hWith("a.with-script", { id: "summary-link", href }, h("strong", text.summary.open)),
      ),
      later.length > 0 && h("details", h("summary", text.andMore(later.length)), h("p.pointers", later)),
    )
  );
}
