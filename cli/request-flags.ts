import { InputError } from "../pipeline/input/input-error.js";
import { cached } from "../shared/collections/cached.js";
import { normalKey, type Request } from "../shared/policy/request.js";

/** Each pair is KEY=VALUE. A key that is given several times has several values. */
export function contextOf(pairs: string[] = []): Request["context"] {
  const given = new Map<string, { spelling: string; values: string[] }>();
  for (const pair of pairs) {
    const equals = pair.indexOf("=");
    if (equals < 1) throw new InputError(`--context takes KEY=VALUE, not "${pair}"`);
    const spelling = pair.slice(0, equals);
    cached(given, normalKey(spelling), () => ({ spelling, values: [] })).values.push(pair.slice(equals + 1));
  }
  return Object.fromEntries(
    [...given.values()].map(({ spelling, values }) => [spelling, values.length > 1 ? values : (values[0] as string)]),
  );
}
