// Who of one account has the right itself.
import type { Permissions } from "../../access/permissions.js";
import { type Account, type Bucket, type Identity, standIn } from "../../account/account.js";
import type { Action } from "../../catalog/expand.js";
import type { Language } from "../../formats/language.js";
import type { Request } from "../../policy/request.js";
import { AllowFinder } from "../allow-finder.js";
import { QuestionError } from "../question.js";
import { clauseFor, type RequestPatterns, Requests } from "../requests.js";
import { Describer, type Via, withoutRepeats } from "../via.js";
import { unseenResourceWarnings } from "../warnings.js";
import { readAsked } from "./asked.js";

export interface Typed {
  action: string;
  resource: string;
  context: Request["context"];
  language: Language;
}

/** What a question means in the account that has the resource. */
export interface Meaning {
  owner: Account;
  requests: Requests;
  /** Those on which some of the requests are made; undefined when none is a request to OSS. */
  buckets: Bucket[] | undefined;
  warnings: string[];
  cannotExist: boolean;
}

export interface Holders {
  meaning: Meaning;
  finder: AllowFinder;
  describer: Describer;
  via: Map<Identity, Via[]>;
}

export function meaningIn(permissions: Permissions, { action, resource, context, language }: Typed): Meaning {
  const owner = permissions.account;
  const { warnings, cannotExist, ...patterns } = readAsked(action, resource, owner, language);
  const requests = new Requests({ ...patterns, context });
  const reaches = (actions: string, arns: string[], wanted: (action: Action) => boolean): boolean => {
    const allows = [clauseFor("Allow", [actions], arns)];
    const access = permissions.of(standIn(owner.id, [])).with({ allows, denies: [] });
    return !requests.grants(access, (each) => wanted(each) && requests.includes(each)).next().done;
  };
  if (!cannotExist && !reaches("*", ["*"], () => true)) {
    throw new QuestionError(`no request can be ${action} on ${resource}: the action does not go with such a resource`);
  }
  const reachesPaths = (...paths: string[]): boolean =>
    reaches(
      "oss:*",
      paths.map((path) => `acs:oss:*:*:${path}`),
      ({ service }) => service === "oss",
    );
  const buckets = reachesPaths("*")
    ? (owner.buckets ?? []).filter(({ name }) => reachesPaths(name, `${name}/*`))
    : undefined;
  warnings.push(...unseenResourceWarnings({ action, resource: firstArn(patterns) }, permissions, language));
  return { owner, requests, buckets, warnings, cannotExist };
}

export function holdersIn(permissions: Permissions, meaning: Meaning, context: Request["context"]): Holders {
  const finder = new AllowFinder(permissions, meaning.requests, meaning.owner);
  const describer = new Describer(finder, context);
  const via = new Map<Identity, Via[]>();
  for (const identity of permissions.account.identities) {
    const found = permissions.attempt(undefined, identity.name, () =>
      [...finder.of(identity)].flatMap((matched) => describer.viaFor(identity, matched)),
    );
    if (found?.length) via.set(identity, withoutRepeats(found));
  }
  return { meaning, finder, describer, via };
}

function firstArn({ resources }: Pick<RequestPatterns, "resources">): string {
  return (Array.isArray(resources) ? resources[0] : resources?.arn) ?? "*";
}
