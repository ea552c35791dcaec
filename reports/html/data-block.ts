import { createGzip, gzipSync } from "node:zlib";
import { bytesOf, jsonPieces, writeInChunks } from "../pieces.js";

/** Smaller data stays readable in the file: mail gateways distrust a page that unpacks itself. */
const PLAIN_BYTES = 1_500_000;
/** Light compression takes less than half the time, and will do unless the page would come near 5 MB. */
const LIGHT_LEVEL = 3;
const LIGHTLY_PACKED_BYTES = 2_000_000;
const PACKED_AT_ONCE = 2 ** 18;

/** Without `<`, nothing in JSON can end its element or open a comment. */
export function scriptSafe(json: string): string {
  return json.replaceAll("<", "\\u003c");
}

/** The element that carries a page's data, in pieces. */
export function dataBlock(data: object): string[] {
  const json = bytesOf(jsonPieces(data));
  if (json.length <= PLAIN_BYTES) return element("json", scriptSafe(json.toString()));
  const light = gzipSync(json, { level: LIGHT_LEVEL });
  return packedBlock(light.length <= LIGHTLY_PACKED_BYTES ? light : gzipSync(json));
}

/** The same. Large data is packed on another thread as it is written, and is never in memory whole. */
export async function streamedDataBlock(data: object): Promise<string[]> {
  const gzip = createGzip({ level: LIGHT_LEVEL, chunkSize: PACKED_AT_ONCE });
  const parts: Buffer[] = [];
  gzip.on("data", (part: Buffer) => parts.push(part));
  const ended = new Promise((resolve, reject) => gzip.on("end", resolve).on("error", reject));
  await writeInChunks(jsonPieces(data), (chunk) => new Promise((resolve) => gzip.write(chunk, resolve)));
  gzip.end();
  await ended;
  const light = Buffer.concat(parts);
  return gzip.bytesWritten > PLAIN_BYTES && light.length <= LIGHTLY_PACKED_BYTES ? packedBlock(light) : dataBlock(data);
}

function packedBlock(packed: Buffer): string[] {
  return element("gzip", packed.toString("base64"));
}

function element(type: string, content: string): string[] {
  return [`<script id="data" type="application/${type}">`, content, "</script>"];
}
