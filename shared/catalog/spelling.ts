import { boundedCache, cached } from "../collections/cached.js";
import { hasWildcard } from "../policy/glob.js";
import { nearest } from "../policy/nearest.js";
import { normalKey } from "../policy/request.js";
import { actionBehindApi, actionBehindS3Name } from "./api-names.js";
import { PROTECTED_ACTIONS, VERBS } from "./classes.js";
import { actionsOf, isListed, isListedAtLarge, KNOWN_SERVICES, properName, serviceOf } from "./names.js";
import { words } from "./notation.js";
import { rewordedFrom } from "./reworded.js";

/** Why a name matches no action, and the action or pattern to write in its place. */
export interface ActionMistake {
  kind: "api-name" | "s3-name" | "product-name" | "spelling" | "wording";
  meant: string;
}

/** Products whose name is not the prefix that RAM uses. */
const PREFIXES = new Map(
  Object.entries({
    log: "sls",
    ots: "tablestore",
    kvstore: "redis r-kvstore",
    dds: "mongodb",
    cr: "acr",
    cs: "ack",
    cen: "cbn",
    hdm: "das",
    odps: "maxcompute",
    alidns: "dns",
    dysms: "dysmsapi",
    "yundun-cert": "cas",
  }).flatMap(([prefix, products]) => words(products).map((product) => [product, prefix])),
);

/** Real services and actions that are a letter or a word from a known one. */
const LOOKALIKES = new Set(
  words(`polardbx drds pcdn scdn dypns dyvms resourcemanager:destoryresourcedirectory
  cs:describeclusternamespaces cs:scalecluster rds:modifydbinstance`),
);

/** Finding a mistake compares a name with a whole service, and policies repeat their names. */
const mistakes = boundedCache<ActionMistake | null>();

const LONG_PREFIX = 7;
const END_OF_WORD = /^[a-z][A-Z]?$/;
const ALL_VERBS = Object.values(VERBS).flat();
const VERB = new RegExp(`^(Batch)?(${ALL_VERBS.join("|")})`, "i");

/** What is wrong with an action's name or pattern. The catalog is incomplete, so this errs towards silence. */
export function actionMistakeIn(action: string): ActionMistake | undefined {
  return cached(mistakes, action, () => findMistake(action) ?? null) ?? undefined;
}

function findMistake(action: string): ActionMistake | undefined {
  if (properName(action) || !action.includes(":")) return undefined;
  const squeezed = action.replace(/\s/g, "");
  if (squeezed !== action) return { kind: "spelling", meant: corrected(squeezed) };

  const service = serviceOf(action);
  const name = action.slice(service.length + 1);
  if (service === "s3") return { kind: "s3-name", meant: corrected(`oss:${name}`) };
  const prefix = PREFIXES.get(service);
  if (prefix) return { kind: "product-name", meant: corrected(`${prefix}:${name}`) };

  const [needed, ofOss] = [actionBehindApi(action), actionBehindS3Name(action)];
  if (needed) return { kind: "api-name", meant: needed };
  if (ofOss) return { kind: "s3-name", meant: ofOss };
  const meant = isListed(service) ? nameMeant(service, name) : inServiceMeant(service, name);
  return meant ? { kind: "spelling", meant } : reworded(service, name);
}

function reworded(service: string, name: string): ActionMistake | undefined {
  const [, stem = "", star] = /^(\w+)(\*?)$/.exec(name) ?? [];
  const action = `${service}:${stem}`;
  const isReal = (key: string): boolean => key.startsWith(action.toLowerCase());
  if (!stem || LOOKALIKES.has(action.toLowerCase()) || (star && [...actionsOf(service).keys()].some(isReal)))
    return undefined;
  const meant = rewordedFrom(action);
  return meant ? { kind: "wording", meant: meant + star } : undefined;
}

/** The action or pattern that a name is most likely a mistake for. */
export function actionMeant(action: string): string | undefined {
  return actionMistakeIn(action)?.meant;
}

function corrected(action: string): string {
  return actionMeant(action) ?? properName(action) ?? action;
}

function nameMeant(service: string, name: string): string | undefined {
  const stem = /^(\w+)\*$/.exec(name)?.[1];
  if (stem) return stemMeant(service, stem);
  return hasWildcard(name) ? undefined : nearMiss(service, name, actionsOf(service).values());
}

/** A mistake before a star, as in `ecs:Descibe*` or `oss:DeleteBuket*`. */
function stemMeant(service: string, stem: string): string | undefined {
  const start = `${service}:${stem.toLowerCase()}`;
  const actions = actionsOf(service);
  if ([...actions.keys()].some((key) => key.startsWith(start)) || nearest(stem, ALL_VERBS, 0)) return undefined;
  // Each known name, cut after those of its words that end within a letter of the stem's end.
  const starts = new Set<string>();
  for (const action of actions.values()) {
    for (let end = start.length - 1; end <= Math.min(start.length + 1, action.length); end++) {
      if (END_OF_WORD.test(action.slice(end - 1, end + 1))) starts.add(action.slice(0, end));
    }
  }
  const meant = nearMiss(service, stem, starts);
  return meant && !differInNumber(`${service}:${stem}`, meant) ? `${meant}*` : undefined;
}

function nearMiss(service: string, name: string, known: Iterable<string>): string | undefined {
  const action = `${service}:${name}`;
  if (LOOKALIKES.has(action.toLowerCase())) return undefined;
  const meant = nearest(action, known, 1);
  if (!meant || isSibling(name, meant.slice(service.length + 1))) return undefined;
  // Services often have both `DeleteTemplate` and `DeleteTemplates`, and a short table may hold only one.
  const isWellKnown = isListedAtLarge(service) || PROTECTED_ACTIONS.includes(meant);
  return isWellKnown || !differInNumber(action, meant) ? meant : undefined;
}

function differInNumber(a: string, b: string): boolean {
  return a.toLowerCase().replace(/s$/, "") === b.toLowerCase().replace(/s$/, "");
}

/** `SetX` beside `GetX`, or `XV3` beside `XV2`, is another action and no mistake. */
function isSibling(name: string, known: string): boolean {
  const [verb, knownVerb] = [name, known].map((each) => VERB.exec(each)?.[0].toLowerCase());
  const withoutDigits = (text: string): string => text.toLowerCase().replace(/\d/g, "");
  return (
    (verb !== undefined && knownVerb !== undefined && verb !== knownVerb) ||
    withoutDigits(name) === withoutDigits(known)
  );
}

/** A mistake in the prefix, as in `osss:GetObject` or `esc:DeleteInstance`. */
function inServiceMeant(service: string, name: string): string | undefined {
  if (hasWildcard(service) || LOOKALIKES.has(service)) return undefined;
  // Short real prefixes are often a letter apart, as `ecs`, `ens` and `ess` are, so only a swap counts there.
  const letters = (text: string): string => [...text].sort().join("");
  const own = letters(service);
  const isAnagram = (known: string): boolean =>
    known.length === service.length && known.includes(service.charAt(0)) && letters(known) === own;
  const candidates = service.length > 3 ? KNOWN_SERVICES : KNOWN_SERVICES.filter(isAnagram);
  const meant = nearest(service, candidates, 1);
  if (!meant) return undefined;
  if (!hasWildcard(name)) return properName(`${meant}:${name}`);
  // With no name to confirm it, only a long prefix is told from a service that the catalog lacks.
  return meant.length >= LONG_PREFIX || isAnagram(meant) ? `${meant}:${name}` : undefined;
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
