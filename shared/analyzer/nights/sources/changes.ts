import { cached } from "../../../collections/cached.js";
import type { Language } from "../../../formats/language.js";
import type { Change, NewsItem } from "../../../formats/report.js";
import type { Surroundings } from "../../sources/remembered.js";
import { MESSAGES } from "../messages.js";
import { bucketDifferences } from "./buckets.js";
import { controlPolicyDifferences } from "./control-policies.js";
import { credentialDifferences } from "./credentials.js";
import type { Difference } from "./difference.js";

/** One change for each bucket, control policy or user. Both sides hold what was last read, so a gap is no change. */
export function sourceChanges(
  before: Surroundings,
  after: Surroundings,
  accountId: string,
  language: Language,
): { changes: Change[]; news: NewsItem[] } {
  const words = MESSAGES[language];
  const groups = [
    bucketDifferences(before, after, accountId, words),
    controlPolicyDifferences(before, after, accountId, words),
    credentialDifferences(before, after, words),
  ].flatMap(bySubject);
  const joined = (texts: (string | undefined)[]): string => texts.filter(Boolean).join(words.between);

  const changes = groups.map(([first, ...rest]): Change => {
    const { weakened: _, ...change } = first;
    const summary = joined([first, ...rest].map((each) => each.summary));
    const verdict = rest.every((each) => each.verdict === first.verdict) ? first.verdict : "different";
    return { ...change, verdict, ...(summary && { summary }) };
  });
  const news = groups.flatMap((group): NewsItem[] => {
    const [{ subject }] = group;
    const weakened = joined(group.map((each) => each.weakened));
    return weakened ? [{ kind: "guard", subject, summary: words.about(subject, weakened) }] : [];
  });
  return { changes, news };
}

function bySubject(differences: Difference[]): [Difference, ...Difference[]][] {
  const groups = new Map<string, Difference[]>();
  for (const difference of differences) cached(groups, difference.subject, () => []).push(difference);
  return [...groups.values()] as [Difference, ...Difference[]][];
}
