import { hasWildcard } from "../policy/glob.js";
import { nearest } from "../policy/nearest.js";
import { normalKey } from "../policy/request.js";
import { VERBS } from "./classes.js";
import { isStorage } from "./forms.js";
import { actionsOf, isListed, KNOWN_SERVICES, properName, serviceOf } from "./names.js";
import { STORAGE_API_NAMES } from "./storage.js";

const API_NAMES = new Map(
  Object.entries(STORAGE_API_NAMES).flatMap(([action, names]) => names.map((name) => [name.toLowerCase(), action])),
);

/** Product names that differ from the prefix that RAM uses. */
const PRODUCT_NAMES = new Map([
  ["sls", "log"],
  ["tablestore", "ots"],
  ["redis", "kvstore"],
]);

const ALL_VERBS = Object.values(VERBS).flat();
const VERB = new RegExp(`^(Batch)?(${ALL_VERBS.join("|")})`, "i");

/** The action that an API operation such as `oss:HeadObject` needs. */
export function actionBehindApi(action: string): string | undefined {
  const service = serviceOf(action);
  const needed = isStorage(service) && API_NAMES.get(action.slice(service.length + 1).toLowerCase());
  return needed ? `${service}:${needed}` : undefined;
}

/** The known action that a name is most likely a slip for. The catalog is incomplete, so this errs towards silence. */
export function actionMeant(action: string): string | undefined {
  if (properName(action)) return undefined;
  const service = serviceOf(action);
  const name = action.slice(service.length + 1);
  if (hasWildcard(action)) return isListed(service) ? patternMeant(service, name) : undefined;
  if (!isListed(service)) {
    const meant = serviceMeant(service);
    return meant ? properName(`${meant}:${name}`) : undefined;
  }
  const meant = nearest(action, actionsOf(service).values(), 1);
  return meant && !isSibling(name, meant.slice(service.length + 1)) ? meant : undefined;
}

/** A slip in the verb before a star, as in `ecs:Descibe*`. */
function patternMeant(service: string, name: string): string | undefined {
  const stem = /^(\w+)\*$/.exec(name)?.[1];
  const starts = (text: string): boolean =>
    [...actionsOf(service).keys()].some((key) => key.startsWith(`${service}:${text.toLowerCase()}`));
  const verb = stem && !starts(stem) && nearest(stem, ALL_VERBS, 1);
  return verb && !nearest(stem, ALL_VERBS, 0) && starts(verb) ? `${service}:${verb}*` : undefined;
}

function serviceMeant(service: string): string | undefined {
  // Real services can be a letter apart and share names: `ecs`, `ens` and `ess`; `polardb` and `polardbx`.
  if (service.length <= 3 || service === "polardbx") return PRODUCT_NAMES.get(service);
  return PRODUCT_NAMES.get(service) ?? nearest(service, KNOWN_SERVICES, 1);
}

/** `SetX` beside `GetX`, or `XV3` beside `XV2`, is another action and no slip. */
function isSibling(name: string, known: string): boolean {
  const [verb, knownVerb] = [name, known].map((each) => VERB.exec(each)?.[0].toLowerCase());
  const withoutDigits = (text: string): string => text.toLowerCase().replace(/\d/g, "");
  return (
    (verb !== undefined && knownVerb !== undefined && verb !== knownVerb) ||
    withoutDigits(name) === withoutDigits(known)
  );
}

const STORAGE_KEYS = "Prefix Delimiter x-oss-acl x-oss-object-acl BucketTag/ ExistingObjectTag/ RequestObjectTag/";
const CONDITION_KEYS = Object.entries({
  acs: `CurrentTime SecureTransport SourceIp MFAPresent SourceVpc VpcSourceIp UserAgent Referer AccessId Service
    PrincipalARN PrincipalRDId PrincipalRDPath ResourceTag/ RequestTag/`,
  ram: "ServiceName ServiceNames TrustedPrincipalTypes",
  sts: "ExternalId SourceIdentity",
  oidc: "iss aud sub",
  saml: "recipient",
  oss: STORAGE_KEYS,
  "oss-cloudbox": STORAGE_KEYS,
}).flatMap(([prefix, names]) => names.split(/\s+/).map((name) => `${prefix}:${name}`));
const KNOWN_KEYS = new Set(CONDITION_KEYS.map(normalKey));

/** The known condition key that `key` is a near miss of. */
export function keyMeant(key: string): string | undefined {
  const slash = key.indexOf("/") + 1;
  const [head, tag] = slash > 0 ? [key.slice(0, slash), key.slice(slash)] : [key, ""];
  if (KNOWN_KEYS.has(normalKey(head))) return undefined;
  const meant = nearest(head, CONDITION_KEYS, head.length > 9 ? 2 : 1) ?? nearest(`acs:${head}`, CONDITION_KEYS, 0);
  if (!meant) return undefined;
  // Services have keys of their own that echo the global ones, such as `rds:ResourceTag/team`.
  const prefix = serviceOf(head);
  return prefix !== serviceOf(meant) && KNOWN_SERVICES.includes(prefix) ? undefined : meant + tag;
}

export function isTagKey(key: string): boolean {
  return /:(resourcetag|tag|buckettag|existingobjecttag)\//i.test(key);
}
