import { UNNAMED } from "./glob.js";
import type { Request } from "./request.js";
import type { ArnFields } from "./string-set.js";
import { arnFields } from "./string-set.js";

export const EXAMPLE_ACCOUNT = "1000000000000001";

type Context = Request["context"];

const REGIONS = ["cn-hangzhou", "cn-shanghai", "ap-southeast-1"];
const UNNAMED_RUN = new RegExp(`${UNNAMED}+`, "g");
const FIRST_IDEOGRAPH = 0x4e00;
const IDEOGRAPHS = 20_000;

const BLANK = new RegExp(`^${UNNAMED}*$`);

/** Ways to name a text's unnamed characters, plainest first. Some ideograph is in no pattern, so one always fits. */
function* namings(text: string, words: string[]): Generator<string> {
  for (const word of words) yield text.replace(UNNAMED_RUN, word);
  for (const char of "xz0q7_") yield text.replaceAll(UNNAMED, char);
  for (let index = 0; index < IDEOGRAPHS; index++)
    yield text.replaceAll(UNNAMED, String.fromCodePoint(FIRST_IDEOGRAPH + index));
}

/** The first naming that `fits`, or the text as it is. */
function named(text: string, words: string[], fits: (naming: string) => boolean): string {
  if (!text.includes(UNNAMED)) return text;
  for (const naming of namings(text, words)) {
    // Until it is read anew it takes two bytes a character, as `UNNAMED` did, and so would all the JSON around it.
    if (fits(naming)) return JSON.parse(JSON.stringify(naming));
  }
  return text;
}

function readableAction(found: string, fits: (action: string) => boolean): string {
  const [service = "", name = ""] = found.split(":");
  const [noService, noName] = [BLANK.test(service), BLANK.test(name)];
  const filled = (noService || noName) && `${noService ? "anyservice" : service}:${noName ? "AnyAction" : name}`;
  return named(filled && fits(filled) ? filled : found, ["Anything", "Other"], fits);
}

function readableResource(found: string, action: string, fits: (resource: string) => boolean): string {
  const service = (): string => action.split(":")[0] as string;
  let resource = BLANK.test(found) && fits(`acs:${service()}:::`) ? `acs:${service()}:::` : found;
  const fields = arnFields(resource);
  if (fields) {
    const partition = resource.slice(0, resource.indexOf(":"));
    const fill = (field: keyof ArnFields, values: string[]): void => {
      const before = fields[field];
      for (const value of values) {
        fields[field] = value;
        const edited = `${partition}:${fields.service}:${fields.region}:${fields.account}:${fields.path}`;
        if (!fits(edited)) continue;
        resource = edited;
        return;
      }
      fields[field] = before;
    };
    if (BLANK.test(fields.service)) fill("service", [service()]);
    if (fields.service !== "ram" && BLANK.test(fields.region)) fill("region", REGIONS);
    if (BLANK.test(fields.account)) fill("account", [EXAMPLE_ACCOUNT]);
    if (/[/:-]$/.test(resource)) fill("path", [`${fields.path}example`]);
  }
  return named(resource, ["example", "other"], fits);
}

function readableContext(found: Context, fits: (context: Context) => boolean): Context {
  let context = found;
  for (const key of Object.keys(found)) {
    const { [key]: value, ...others } = context;
    const withValue = (json: string): Context => ({ ...context, [key]: JSON.parse(json) });
    context = fits(others)
      ? others
      : withValue(named(JSON.stringify(value), ["example", "other"], (json) => fits(withValue(json))));
  }
  return context;
}

/**
 * Turns what a search found, the shortest strings with `UNNAMED` in them, into a request that a person would
 * write, with only the context keys that matter. Each edit is kept only if the request still `proves` the point.
 */
export function readable({ action, resource, context }: Request, proves: (request: Request) => boolean): Request {
  action = readableAction(action, (each) => proves({ action: each, resource, context }));
  resource = readableResource(resource, action, (each) => proves({ action, resource: each, context }));
  context = readableContext(context, (each) => proves({ action, resource, context: each }));
  return { action, resource, context };
}
