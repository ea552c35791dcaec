import { UNNAMED } from "./glob.js";
import type { Request } from "./request.js";
import { arnFields } from "./string-set.js";

export const EXAMPLE_ACCOUNT = "1000000000000001";

const REGIONS = ["cn-hangzhou", "cn-shanghai", "ap-southeast-1"];
const UNNAMED_RUN = new RegExp(`${UNNAMED}+`, "g");
const FIRST_IDEOGRAPH = 0x4e00;
const IDEOGRAPHS = 20_000;

/** Ways to name a text's unnamed characters, plainest first. Some ideograph is in no pattern, so one always fits. */
function* namings(text: string, words: string[]): Generator<string> {
  if (!text.includes(UNNAMED)) return;
  for (const word of words) yield text.replace(UNNAMED_RUN, word);
  for (const char of "xz0q7_") yield text.replaceAll(UNNAMED, char);
  for (let index = 0; index < IDEOGRAPHS; index++)
    yield text.replaceAll(UNNAMED, String.fromCodePoint(FIRST_IDEOGRAPH + index));
}

function withField(arn: string, index: number, value: string): string {
  return arn.split(":").with(index, value).join(":");
}

/**
 * Turns what a search found, the shortest strings with `UNNAMED` in them, into a request that a person would
 * write, with only the context keys that matter. Each edit is kept only if the request still `proves` the point.
 */
export function readable(found: Request, proves: (request: Request) => boolean): Request {
  let request = found;
  const tryEach = (options: Iterable<string>, edit: (option: string) => Partial<Request>): void => {
    for (const option of options) {
      const edited = { ...request, ...edit(option) };
      if (!proves(edited)) continue;
      request = edited;
      return;
    }
  };
  const tryActions = (options: Iterable<string>): void => tryEach(options, (action) => ({ action }));
  const tryResources = (options: Iterable<string>): void => tryEach(options, (resource) => ({ resource }));
  const isBlank = (text: string): boolean => text.replace(UNNAMED_RUN, "") === "";

  const [service = "", name = ""] = request.action.split(":");
  if (isBlank(service) || isBlank(name)) {
    tryActions([`${isBlank(service) ? "anyservice" : service}:${isBlank(name) ? "AnyAction" : name}`]);
  }
  tryActions(namings(request.action, ["Anything", "Other"]));

  if (isBlank(request.resource)) tryResources([`acs:${request.action.split(":")[0]}:::`]);
  const fields = arnFields(request.resource);
  if (fields) {
    if (isBlank(fields.service)) tryResources([withField(request.resource, 1, request.action.split(":")[0] as string)]);
    if (isBlank(fields.region) && arnFields(request.resource)?.service !== "ram") {
      tryResources(REGIONS.map((region) => withField(request.resource, 2, region)));
    }
    if (isBlank(fields.account)) tryResources([withField(request.resource, 3, EXAMPLE_ACCOUNT)]);
    if (/[/:-]$/.test(request.resource)) tryResources([`${request.resource}example`]);
  }
  tryResources(namings(request.resource, ["example", "other"]));

  for (const [key, value] of Object.entries(found.context)) {
    const { [key]: _, ...others } = request.context;
    if (proves({ ...request, context: others })) request = { ...request, context: others };
    else {
      const options = namings(JSON.stringify(value), ["example", "other"]);
      tryEach(options, (json) => ({ context: { ...request.context, [key]: JSON.parse(json) } }));
    }
  }
  return request;
}
