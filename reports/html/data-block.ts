import { gzipSync } from "node:zlib";
import { bytesOf, jsonPieces } from "../pieces.js";

/** Smaller data stays readable in the file: mail gateways distrust a page that unpacks itself. */
const PLAIN_BYTES = 1_500_000;
/** Light compression takes less than half the time, and will do unless the page would come near 5 MB. */
const LIGHT_LEVEL = 3;
const LIGHTLY_PACKED_BYTES = 2_000_000;

/** Without `<`, nothing in JSON can end its element or open a comment. */
export function scriptSafe(json: string): string {
  return json.replaceAll("<", "\\u003c");
}

/** The element that carries a page's data. */
export function dataBlock(data: object): string {
  const json = bytesOf(jsonPieces(data));
  if (json.length <= PLAIN_BYTES)
    return `<script id="data" type="application/json">${scriptSafe(json.toString())}</script>`;
  const light = gzipSync(json, { level: LIGHT_LEVEL });
  const packed = light.length <= LIGHTLY_PACKED_BYTES ? light : gzipSync(json);
  return `<script id="data" type="application/gzip">${packed.toString("base64")}</script>`;
}
