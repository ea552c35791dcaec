// GetObject and PutObject on one bucket.
import { createHash } from "node:crypto";
import { type Keys, verifyOssV4 } from "./signatures.js";
import { ApiError, type Incoming, inRegion, REGION, type Reply, type Routed } from "./wire.js";

export const BUCKET = "audit-reports";

export function routeOss(
  request: Incoming,
  keys: Keys,
  objects: Map<string, Buffer>,
  { hidesMissingObjects = false, versioned = false, bucketRegion = REGION },
): Routed {
  const { method, headers, body } = request;
  const bucket = headers.host?.split(".")[0] ?? "";
  const key = decodeURIComponent(request.url.pathname.slice(1));
  const { accountId, role } = verifyOssV4(request, keys, `/${bucket}/${key}`);
  const api = { GET: "GetObject", PUT: "PutObject" }[method];
  if (!api) throw new ApiError(405, "MethodNotAllowed");

  function answer(): Reply {
    if (bucket !== BUCKET) throw new ApiError(404, "NoSuchBucket");
    if (bucketRegion !== REGION) throw inRegion(bucketRegion);
    if (method === "GET") {
      if (!objects.has(key))
        throw hidesMissingObjects ? new ApiError(403, "AccessDenied") : new ApiError(404, "NoSuchKey");
      return { status: 200, body: objects.get(key) };
    }
    if (headers["content-md5"] !== createHash("md5").update(body).digest("base64"))
      throw new ApiError(400, "InvalidDigest");
    const keepsExisting = headers["x-oss-forbid-overwrite"] === "true" && !versioned;
    if (keepsExisting && objects.has(key)) throw new ApiError(409, "FileAlreadyExists");
    objects.set(key, body);
    return { status: 200, headers: { etag: `"${createHash("md5").update(body).digest("hex")}"` } };
  }

  const needs = { action: `oss:${api}`, resource: `acs:oss:${REGION}:${accountId}:${bucket}/${key}` };
  return { call: { service: "oss", api, params: { bucket, key }, accountId, role, needs }, answer };
}

export function ossError({ status, code, message, endpoint }: ApiError): Reply {
  const elsewhere = endpoint ? `<Endpoint>${endpoint}</Endpoint>` : "";
  const body = `<?xml version="1.0"?><Error><Code>${code}</Code><Message><![CDATA[${message}]]></Message>${elsewhere}</Error>`;
  return { status, headers: { "content-type": "application/xml" }, body };
}
