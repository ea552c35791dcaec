// The three signatures, computed from the request as it arrived and without the SDKs' own code.
import { createHash, createHmac } from "node:crypto";
import { ApiError, type Incoming, type Key, REGION } from "./wire.js";

export type Keys = Map<string, Key>;

const sha256 = (data: string | Buffer) => createHash("sha256").update(data).digest("hex");
const hmac = (key: string | Buffer, data: string) => createHmac("sha256", key).update(data).digest();
const rfc3986 = (text: string) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

function headerLines({ headers }: Incoming, names: string[]) {
  return names
    .toSorted()
    .map((name) => `${name}:${String(headers[name]).trim()}\n`)
    .join("");
}

function canonicalQuery({ url }: Incoming) {
  return [...url.searchParams]
    .map(([name, value]) => `${rfc3986(name)}=${rfc3986(value)}`)
    .sort()
    .join("&");
}

function keyOf(keys: Keys, id: string | undefined, token: unknown) {
  const key = keys.get(id ?? "");
  if (!key) throw new ApiError(404, "InvalidAccessKeyId.NotFound");
  if (key.usedFromOutside) throw new ApiError(400, "InvalidAccessKeyId.AccessPolicyDenied");
  if (key.securityToken !== token) throw new ApiError(400, "InvalidSecurityToken.MismatchWithAccessKey");
  if (key.expires && key.expires < Date.now()) throw new ApiError(400, "InvalidSecurityToken.Expired");
  return key;
}

// The message quotes what was signed, token included, so that tests can see whether it travels on.
function demand(expected: string, given: string | undefined, signed: string) {
  if (expected !== given) throw new ApiError(403, "SignatureDoesNotMatch", `The signed request is: ${signed}`);
}

export function verifyAcs3(request: Incoming, keys: Keys) {
  const { method, url, headers, body } = request;
  const [, id, signedHeaders = "", signature] =
    /^ACS3-HMAC-SHA256 Credential=([^,]+),SignedHeaders=([^,]+),Signature=(\w+)$/.exec(headers.authorization ?? "") ??
    [];
  const key = keyOf(keys, id, headers["x-acs-security-token"]);
  const names = Object.keys(headers).filter((name) => /^(host$|content-type$|x-acs-)/.test(name));
  const parts = [
    method,
    url.pathname,
    canonicalQuery(request),
    headerLines(request, names),
    signedHeaders,
    sha256(body),
  ];
  const canonical = parts.join("\n");
  demand(hmac(key.accessKeySecret, `ACS3-HMAC-SHA256\n${sha256(canonical)}`).toString("hex"), signature, canonical);
  return key;
}

export function verifyOssV4(request: Incoming, keys: Keys, path: string, region = REGION) {
  const { method, headers } = request;
  const [, id, day = "", signature] =
    /^OSS4-HMAC-SHA256 Credential=([^/]+)\/(\d{8})\/[^,]+,Signature=(\w+)$/.exec(headers.authorization ?? "") ?? [];
  const key = keyOf(keys, id, headers["x-oss-security-token"]);
  const names = Object.keys(headers).filter((name) => /^(content-type$|content-md5$|x-oss-)/.test(name));
  const uri = rfc3986(path).replaceAll("%2F", "/");
  // A parameter without a value is signed without its equals sign.
  const query = canonicalQuery(request).replace(/=(?=&|$)/g, "");
  const canonical = [method, uri, query, headerLines(request, names), "", "UNSIGNED-PAYLOAD"].join("\n");
  const scope = [day, region, "oss", "aliyun_v4_request"];
  const signingKey = scope.reduce<string | Buffer>(hmac, `aliyun_v4${key.accessKeySecret}`);
  const toSign = ["OSS4-HMAC-SHA256", headers["x-oss-date"], scope.join("/"), sha256(canonical)].join("\n");
  demand(hmac(signingKey, toSign).toString("hex"), signature, canonical);
  return key;
}

export function verifyFc2(request: Incoming, keys: Keys) {
  const { method, url, headers } = request;
  const [, id, signature] = /^FC ([^:]+):(.+)$/.exec(headers.authorization ?? "") ?? [];
  const key = keyOf(keys, id, headers["x-fc-security-token"]);
  const names = Object.keys(headers).filter((name) => name.startsWith("x-fc-"));
  const signed = headerLines(request, names) + url.pathname;
  const toSign = [method, headers["content-md5"], headers["content-type"], headers.date, signed].join("\n");
  demand(hmac(key.accessKeySecret, toSign).toString("base64"), signature, toSign);
  return key;
}
