import { cached } from "../../collections/cached.js";
import type { Report } from "../../formats/report.js";
import type { Snapshot } from "../../formats/snapshot.js";
import { lastKnownSurroundings, type Surroundings } from "../from-report.js";

export type { Surroundings };

export const ROOT = "account/root";
export const bucketSubject = (name: string): string => `bucket/${name}`;
export const controlPolicySubject = (name: string): string => `control-policy/${name}`;
export const userSubject = (name: string): string => `user/${name}`;

export function byName<Named extends { name: string }>(all: Named[] = []): Map<string, Named> {
  return new Map(all.map((each) => [each.name, each]));
}

/** Each part as it was last read, on the night of a report or before. */
export function rememberedBy(report: Report | undefined): Surroundings {
  return report ? lastKnownSurroundings(report) : { users: [] };
}

/** Each control policy once, with the levels where it is attached. */
export function controlPoliciesOf(
  directory: Snapshot["directory"],
): { name: string; document: string | null; targets: string[] }[] {
  const found = new Map<string, { name: string; document: string | null; targets: string[] }>();
  for (const { target, policies } of directory?.levels ?? []) {
    for (const { name, document } of policies) {
      cached(found, name, () => ({ name, document, targets: [] })).targets.push(target);
    }
  }
  return [...found.values()];
}
