// What passes between the stand-in's server and its services.
import type { IncomingHttpHeaders } from "node:http";

export interface Incoming {
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface Reply {
  status: number;
  headers?: Record<string, string>;
  body?: string | Buffer;
}

export interface Key {
  accessKeyId: string;
  accessKeySecret: string;
  securityToken?: string;
  accountId: string;
  /** The role that was assumed to get it. */
  role?: string;
  expires?: number;
  /** Its network policy does not admit the caller. */
  usedFromOutside?: boolean;
}

/** One line of the call log. */
export interface LoggedCall {
  service: "ram" | "ims" | "resourcemanager" | "cloudsso" | "sts" | "oss" | "fc";
  api: string;
  /** The query's parameters; for OSS `bucket` and `key`, for Function Compute `function` and `type`, for CloudSSO also the host's `region`. */
  params: Record<string, string>;
  accountId: string;
  role?: string;
  /** What RAM would be asked to allow. Absent for a call that anyone may make. */
  needs?: { action: string; resource: string };
  /** The error code that was answered, or the fault that was injected. */
  failure?: string;
}

/** A request whose signature has been checked. */
export interface Routed {
  call: LoggedCall;
  answer(): Reply | Promise<Reply>;
}

export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message = code,
    /** Where OSS says that the bucket is to be addressed. */
    readonly endpoint?: string,
  ) {
    super(message);
  }
}

export const REGION = "cn-hangzhou";

/** OSS refuses a bucket of another region with the code of a real refusal. */
export function inRegion(region: string) {
  const message = "The bucket you are attempting to access must be addressed using the specified endpoint.";
  return new ApiError(403, "AccessDenied", message, `oss-${region}.aliyuncs.com`);
}

export function json(body: object, status = 200): Reply {
  const text = JSON.stringify({ RequestId: "5A1B-0000", ...body });
  return { status, headers: { "content-type": "application/json;charset=utf-8" }, body: text };
}
