import type { ReadGap } from "../../shared/formats/snapshot.js";
import type { Action } from "./actions.js";

/** How hard a call is tried. */
export interface Effort {
  /** When to give up, in milliseconds since 1970. */
  deadline?: number;
  /** It may well not work here, so it is waited for only briefly. */
  brief?: boolean;
  /** Of a list, only the first page is wanted. */
  firstPage?: boolean;
}

/** What a gap says of an error. */
export type Failure = Pick<ReadGap, "cause" | "detail" | "action">;

/** What is being asked of the cloud, as an error or a gap names it. */
export interface Call extends Effort {
  /** The API's name. Calls of one API share a pace. */
  api: string;
  /** The RAM action that allows it. */
  action?: Action;
  target?: string;
  /** Calls to another region fail and are throttled apart. */
  region?: string;
}

interface Facts {
  kind: ReadGap["cause"];
  detail: string;
  code?: string;
  action?: Action;
  checkedAction?: string;
  retryAfter?: number;
}

/**
 * A failed call. It never carries the service's message or the SDK's error: a signature error quotes the signed
 * request, token and all, and a parse error quotes the reply.
 */
export class CloudError extends Error {
  override readonly name = "CloudError";
  readonly kind: Facts["kind"];
  readonly detail: string;
  readonly code?: string;
  readonly action?: Action;
  /** The action that RAM says it refused, where that is another. Some of ours are presumed from their API's name. */
  readonly checkedAction?: string;
  readonly retryAfter?: number;

  constructor({ kind, detail, code, action, checkedAction, retryAfter }: Facts) {
    super(action ? `${detail}; it needs ${action}` : detail);
    this.kind = kind;
    this.detail = detail;
    this.code = code;
    this.action = action;
    this.checkedAction = checkedAction;
    this.retryAfter = retryAfter;
  }

  /** The service has answered, and would answer the same again. */
  get isFinal(): boolean {
    return this.kind === "denied" || this.kind === "other";
  }
}

/** A reply that arrived but cannot be believed. */
export class BadReply extends Error {}

/** Ends an attempt that nothing answers, under the name that the SDKs give their own timeouts. */
export class NoAnswer extends Error {
  override readonly name = "RequestTimeoutError";
}

/** The fields of the four SDKs' errors that are safe to repeat. */
interface SdkError {
  name?: string;
  code?: unknown;
  status?: number;
  statusCode?: number;
  requestId?: unknown;
  retryAfter?: number;
  /** Where OSS says that a bucket of another region is to be addressed. */
  endpoint?: unknown;
  data?: { statusCode?: number; RequestId?: unknown; AccessDeniedDetail?: { AuthAction?: unknown } };
}

const THROTTLED = /Throttl|TooManyRequests|QpsLimitExceeded|SlowDown/;
const PASSING = /^(ServiceUnavailable|InternalError|RequestTimeout$|SignatureNonceUsed)/;
const BAD_CREDENTIALS =
  /^(InvalidAccessKeyId|InvalidSecurityToken|SecurityToken|SignatureDoesNotMatch|SignatureNotMatch)/;
const DENIED = /^(NoPermission|Forbidden|AccessDenied)/;

const ADVICE: [code: RegExp, advice: string][] = [
  [/^InvalidAccessKeyId\.AccessPolicyDenied$/, "the AccessKey's network policy does not admit this machine's address"],
  [BAD_CREDENTIALS, "the credentials are wrong or have expired"],
  [/^(InvalidTimeStamp|RequestTimeTooSkewed)/, "this machine's clock is wrong"],
  [/^Inactive$/, "RAM is not activated in this account"],
  [/^UserDisable$/, "OSS is not activated in this account, or is suspended for arrears or by a ban"],
  [/^(NoSuchBucket|FunctionNotFound|ServiceNotFound)$/, "check the name and ALIBABA_CLOUD_REGION_ID"],
];

export function describeCall({ api, target }: Call): string {
  return target ? `${api} ${target}` : api;
}

export function classify(thrown: unknown, call: Call): CloudError {
  const failure = (kind: Facts["kind"], what: string, more?: Partial<Facts>): CloudError =>
    new CloudError({ kind, detail: `${describeCall(call)}: ${what}`, ...more });
  if (thrown instanceof BadReply) return failure("bad-reply", thrown.message);

  const error: SdkError = thrown instanceof Error ? thrown : {};
  const status = error.statusCode ?? error.data?.statusCode ?? error.status ?? 0;
  const code = word(error.code);
  if (status <= 0) {
    if (/Timeout/.test(error.name ?? "")) return failure("unavailable", "no answer in time");
    if (code) return failure("unavailable", `the connection failed (${code})`);
    return failure("bad-reply", "the reply is not what the API documents");
  }

  const requestId = word(error.requestId ?? error.data?.RequestId);
  const advice = adviceOn(code, word(error.endpoint), call);
  const what = `HTTP ${status}${code && ` ${code}`}${requestId && ` (request ${requestId})`}`;
  const kind = advice ? "other" : kindOf(status, code);
  const authAction = /^[\w-]{1,40}:\w{1,80}$/.exec(String(error.data?.AccessDeniedDetail?.AuthAction))?.[0];
  const checkedAction = authAction === call.action ? undefined : authAction;
  const remark = advice ?? (checkedAction && `RAM checked the action ${checkedAction}`);
  return failure(kind, remark ? `${what}: ${remark}` : what, {
    code,
    checkedAction,
    action: kind === "denied" ? call.action : undefined,
    retryAfter: error.retryAfter,
  });
}

/** What to do about an error that no permission would mend. */
function adviceOn(code: string, rightEndpoint: string, { api }: Call): string | undefined {
  const isOfStore = api.endsWith("Object");
  if (rightEndpoint) {
    const region = /oss-([a-z0-9-]+?)(-internal)?\./.exec(rightEndpoint)?.[1] ?? "that one";
    const remedy = `set ALIBABA_CLOUD_REGION_ID to ${region} (a function must be deployed there), or RAM_AUDIT_ENDPOINT_OSS to ${rightEndpoint}`;
    return `the bucket is in another region: ${isOfStore ? remedy : `its endpoint is ${rightEndpoint}`}`;
  }
  if (code === "PublicEndpointForbidden") {
    return isOfStore
      ? "set RAM_AUDIT_ENDPOINT_OSS to the bucket's internal endpoint or custom domain"
      : "set RAM_AUDIT_ENDPOINT_BUCKETS to an endpoint that is not public, such as oss-{region}-internal.aliyuncs.com";
  }
  return ADVICE.find(([pattern]) => pattern.test(code))?.[1];
}

// The status of a throttling error is not documented, so codes come first.
function kindOf(status: number, code: string): Facts["kind"] {
  if (THROTTLED.test(code) || status === 429) return "throttled";
  if (PASSING.test(code) || status >= 500) return "unavailable";
  if (DENIED.test(code) || status === 403) return "denied";
  return status < 400 ? "bad-reply" : "other";
}

// The SDKs turn a missing code into the text "undefined".
function word(value: unknown): string {
  return typeof value === "string" && value !== "undefined" && /^[\w.-]{1,80}$/.test(value) ? value : "";
}

export function hasCode(error: unknown, code: RegExp): boolean {
  return error instanceof CloudError && code.test(error.code ?? "");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function failureOf(error: unknown): Failure {
  if (!(error instanceof CloudError)) return { cause: "other", detail: messageOf(error) };
  const { kind: cause, detail, action } = error;
  return { cause, detail, ...(action && { action }) };
}

export function isRefusal(error: unknown): error is CloudError & { kind: "denied" } {
  return error instanceof CloudError && error.kind === "denied";
}

/** Gives a failed call as a value. Any other error is thrown on. */
export function settled<T>(call: Promise<T>): Promise<T | CloudError> {
  return call.catch((error: unknown) => {
    if (error instanceof CloudError) return error;
    throw error;
  });
}
