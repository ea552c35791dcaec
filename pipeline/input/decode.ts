import { InputError } from "./input-error.js";

/** A file's text, from UTF-8, UTF-16 or GBK, without a byte-order mark and with every line ending in \n. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const text = decodeBytes(bytes);
  if (text === undefined) throw new InputError(`${name}: ${NOT_TEXT}`);
  return text;
}

export const NOT_TEXT = "this is not text in UTF-8, UTF-16 or GBK: save it as UTF-8";

export function decodeBytes(bytes: Uint8Array): string | undefined {
  for (const encoding of candidateEncodings(bytes)) {
    try {
      const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
      if (!text.includes("\0")) return text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
    } catch {
      // Not this encoding: try the next.
    }
  }
  return undefined;
}

function candidateEncodings(bytes: Uint8Array): string[] {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return ["utf-16le"];
  if (first === 0xfe && second === 0xff) return ["utf-16be"];
  if (first === 0xef && second === 0xbb && third === 0xbf) return ["utf-8"];
  // JSON and YAML are mostly ASCII, whose high byte in UTF-16 is zero; the other encodings have no zero bytes.
  let oddZerosOverEven = 0;
  for (const [index, byte] of bytes.subarray(0, 1024).entries()) {
    if (byte === 0) oddZerosOverEven += index % 2 === 1 ? 1 : -1;
  }
  if (oddZerosOverEven !== 0) return [oddZerosOverEven > 0 ? "utf-16le" : "utf-16be"];
  // GB 18030 is a superset of GBK.
  return ["utf-8", "gb18030"];
}
