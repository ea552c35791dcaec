import type { ParsedTexts } from "../../account/document-reader.js";
import { readAccount } from "../../account/from-snapshot.js";
import type { Finding } from "../../formats/finding.js";
import type { Change, NewsItem, Report } from "../../formats/report.js";
import type { Snapshot } from "../../formats/snapshot.js";
import type { Audit } from "../../rules/audit.js";
import { withUnlisted } from "../from-report.js";
import { rememberedBy } from "../sources/remembered.js";
import type { Coverage } from "../sources/sources.js";
import { followAdministrators } from "./administrators.js";
import { Baseline } from "./baseline.js";
import { changesBetween } from "./changes.js";
import { Growth } from "./growth.js";
import { newsOfAdministrators, newsOfTrust } from "./news.js";
import { sourceChanges } from "./sources/changes.js";
import { applyStatuses, type Statuses } from "./statuses.js";
import { Unread } from "./unread.js";
import { newsOfDenies } from "./weakened-denies.js";

export interface SinceLastNight extends Statuses {
  changes: Change[];
  news: NewsItem[];
  lastKnownAdministrators?: string[];
}

/** Gives tonight's findings their statuses, and says what else has happened since the previous run. */
export function compareNights(
  found: Finding[],
  audit: Audit,
  coverage: Coverage,
  stored: { report: Report; snapshot?: Snapshot },
  texts: ParsedTexts,
): SinceLastNight {
  const { account, language } = audit;
  const previous = stored.report;
  const remembered = rememberedBy(previous);
  const earlier =
    stored.snapshot &&
    readAccount({ ...withUnlisted(stored.snapshot, previous), buckets: remembered.buckets }, previous, texts);
  const growth = earlier && new Growth(earlier, account);
  const nights = {
    previous,
    audit,
    growth,
    unread: new Unread(audit.permissions, coverage.lacks),
    baseline: new Baseline(stored, audit, coverage),
  };

  const administrators = followAdministrators(audit, nights);
  const outside = sourceChanges(remembered, coverage.snapshot, account.id, language);
  const changes = [...(earlier ? changesBetween(earlier, account) : []), ...administrators.changes, ...outside.changes];
  return {
    ...applyStatuses(found, { ...nights, changes }),
    changes,
    news: [
      ...newsOfAdministrators(changes, audit),
      ...newsOfTrust(changes, audit),
      ...(growth ? newsOfDenies(changes, growth, [earlier, account], language) : []),
      ...outside.news,
    ],
    ...(administrators.lastKnown && { lastKnownAdministrators: administrators.lastKnown }),
  };
}
