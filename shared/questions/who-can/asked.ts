// Reads a question as a person types it into the requests that it means.
import type { Account } from "../../account/account.js";
import { type Action, createExpander } from "../../catalog/expand.js";
import { isStorage } from "../../catalog/forms.js";
import { arnMistakeIn } from "../../catalog/malformed-arns.js";
import { serviceOf } from "../../catalog/names.js";
import type { Language } from "../../formats/language.js";
import { clausesWith } from "../../policy/clause.js";
import { hasWildcard, wildcard } from "../../policy/glob.js";
import { arnFields, StringSet } from "../../policy/string-set.js";
import { documentsOf } from "../blind-spots.js";
import { QuestionError } from "../question.js";
import type { RequestPatterns } from "../requests.js";
import { arnWith, withOtherRegionSpelling } from "../spellings.js";
import { actionWarnings, canExist, requestWarnings, storageParts, WARNINGS } from "../warnings.js";

export interface Asked extends Omit<RequestPatterns, "context"> {
  warnings: string[];
  /** The question is taken as it stands, though no real request is like it. */
  cannotExist: boolean;
}

export function readAsked(action: string, resource: string, account: Account, language: Language): Asked {
  if (!/^\*+$|^[^:\s]+:\S+$/.test(action)) {
    throw new QuestionError(`expected an action or a pattern, such as oss:GetObject or oss:Delete*, not "${action}"`);
  }
  const warnings = actionWarnings(action, language);
  const asked = { action, warnings, cannotExist: warnings.length > 0 };
  if (/^\*+$/.test(resource)) return asked;

  const isUrl = resource.startsWith("oss://");
  if (!isUrl && !(resource.startsWith("acs:") && (arnFields(resource)?.path || resource.endsWith("*")))) {
    throw new QuestionError(`expected *, an ARN or oss://BUCKET/KEY as the resource, not "${resource}"`);
  }
  const arns = isUrl ? arnsOfUrl(resource, action, account) : arnsMeant(resource, account);
  const place = storagePlace(arns[0] as string);
  const bucketsOf = (): string[] => arns.map((arn) => storagePlace(arn)?.bucket as string);

  if (place && !place.key)
    return { ...asked, resources: bucketsOf().flatMap((arn) => [arn, `${arn}${place.objects}`]) };
  if (place && isAboutBuckets(action)) {
    warnings.push(WARNINGS[language].askedOfBucket(action, place.bucket));
    return { ...asked, resources: bucketsOf() };
  }
  if (isUrl || hasWildcard(resource)) return { ...asked, resources: arns };
  const arn = arns[0] as string;
  const resources = arns.length > 1 || hasWildcard(arn) ? arns : { arn };
  if (hasWildcard(action)) return { ...asked, resources, only: (each) => canExist(each, resource) };
  const misfits = requestWarnings(action, resource, account.id, language);
  return { action, resources, warnings: misfits, cannotExist: misfits.length > 0 };
}

/** An empty region means any, and an empty account this one. A malformed ARN is read as the rules read it in an Allow. */
function arnsMeant(typed: string, account: Account): string[] {
  const mended = arnMistakeIn(typed, account.id)?.meant ?? typed;
  const fields = arnFields(mended);
  if (!fields) return [mended];
  const region = fields.region || (fields.service === "ram" ? "" : "*");
  const arn = arnWith(mended, { region, account: fields.account || account.id });
  const other = withOtherRegionSpelling(arn);
  return other && (hasWildcard(region) || someAllowTellsApart(other, arn, account)) ? [arn, other] : [arn];
}

/** Otherwise the second spelling could add nobody but those who are denied under the first. */
function someAllowTellsApart(wanted: string, asked: string, account: Account): boolean {
  const regionOf = (arn: string): string => arnFields(arn)?.region ?? "*";
  const allows = documentsOf(account).flatMap(({ parsed }) => clausesWith("Allow", parsed));
  const spelt = new Set(allows.flatMap(({ resources }) => resources.patterns.map(regionOf)));
  return [...spelt].some((pattern) => {
    const regions = new StringSet([wildcard(pattern)]);
    return regions.has(regionOf(wanted)) && !regions.has(regionOf(asked));
  });
}

/** A key that ends in `/` is a folder, and means all that is in it. */
function arnsOfUrl(url: string, action: string, { id, buckets }: Account): string[] {
  const { bucket, key = "" } = storageParts("oss", url.slice("oss://".length));
  if (!bucket || !/^[a-z0-9*?-]+$/.test(bucket))
    throw new QuestionError(`"${url}" does not start with a bucket's name`);
  const objects = key.endsWith("/") ? `${key}*` : key;
  if (serviceOf(action) === "oss-cloudbox") {
    return [`acs:oss-cloudbox:*:*:cloudbox/*/bucket/${bucket}${objects && `/object/${objects}`}`];
  }
  // Policies spell a region both ways.
  const region = buckets?.find(({ name }) => name === bucket)?.region?.replace(/^oss-/, "");
  const places = region ? [`${region}:${id}`, `oss-${region}:${id}`] : ["*:*"];
  return places.map((place) => `acs:oss:${place}:${bucket}${objects && `/${objects}`}`);
}

/** For an ARN or pattern in a bucket: the bucket's own, what follows it for all its objects, and the key if it has one. */
function storagePlace(arn: string): { bucket: string; objects: string; key?: string } | undefined {
  const fields = arnFields(arn);
  if (!fields || !isStorage(fields.service)) return undefined;
  const { box, bucket, key } = storageParts(fields.service, fields.path);
  const start = arn.slice(0, -fields.path.length);
  if (!bucket) return undefined;
  return box
    ? { bucket: `${start}cloudbox/${box}/bucket/${bucket}`, objects: "/object/*", key }
    : { bucket: start + bucket, objects: "/*", key };
}

/** Whether none of the actions can be asked of an object. */
function isAboutBuckets(pattern: string): boolean {
  const actions = isStorage(serviceOf(pattern)) ? createExpander([])(pattern).flat() : [];
  const isOfBucket = ({ form }: Action): boolean => form.paths.every((path) => path.endsWith("{bucket}"));
  const isOfObject = ({ form }: Action): boolean => form.paths.some((path) => path.endsWith("{key}"));
  return actions.some(isOfBucket) && !actions.some(isOfObject);
}
