// A large file as one string would be megabytes, and two bytes a character as soon as a single name is Chinese.
// Small pieces die young instead.
import { Buffer } from "node:buffer";

/** A text that is made as it is read, and can be read once. */
export type Pieces = Generator<string>;

const ITEMS_AT_ONCE = 16;
const SMALL_FILE = 2 ** 18;
/** Memory that is never written to costs next to nothing, and copying does. */
const LARGE_FILE = 2 ** 24;
const CHUNK = 2 ** 19;
const MAX_BYTES_PER_UNIT = 3;

/** What `JSON.stringify` gives, in pieces. Only a list that is the data, or one of its values, is cut. */
export function* jsonPieces(data: object): Pieces {
  if (Array.isArray(data)) return yield* listPieces(data);
  const entries = Object.entries(data).filter(([, value]) => value !== undefined);
  yield "{";
  for (const [index, [key, value]] of entries.entries()) {
    yield `${index > 0 ? "," : ""}${JSON.stringify(key)}:`;
    if (Array.isArray(value)) yield* listPieces(value);
    else yield JSON.stringify(value);
  }
  yield "}";
}

function* listPieces(items: unknown[]): Pieces {
  yield "[";
  for (let start = 0; start < items.length; start += ITEMS_AT_ONCE) {
    if (start > 0) yield ",";
    yield JSON.stringify(items.slice(start, start + ITEMS_AT_ONCE)).slice(1, -1);
  }
  yield "]";
}

/** The pieces in UTF-8. */
export function bytesOf(pieces: Iterable<string>): Buffer {
  let bytes = Buffer.allocUnsafe(SMALL_FILE);
  let length = 0;
  for (const piece of pieces) {
    const needed = length + piece.length * MAX_BYTES_PER_UNIT;
    if (needed > bytes.length) {
      const full = bytes;
      bytes = Buffer.allocUnsafe(Math.max(2 * needed, LARGE_FILE));
      full.copy(bytes, 0, 0, length);
    }
    length += bytes.write(piece, length);
  }
  return bytes.subarray(0, length);
}

/** The same in parts. The next is made while `write` has one, and a part's memory is used again once it is written. */
export async function writeInChunks(
  pieces: Iterable<string>,
  write: (chunk: Buffer) => Promise<unknown>,
): Promise<void> {
  let writing: Promise<unknown> | undefined;
  try {
    for (const chunk of chunksOf(pieces)) {
      await writing;
      writing = write(chunk);
    }
  } finally {
    await writing;
  }
}

function* chunksOf(pieces: Iterable<string>): Generator<Buffer> {
  let [bytes, other] = [Buffer.allocUnsafe(CHUNK), Buffer.allocUnsafe(CHUNK)];
  let length = 0;
  for (const piece of pieces) {
    const most = piece.length * MAX_BYTES_PER_UNIT;
    if (length + most > CHUNK) {
      yield bytes.subarray(0, length);
      [bytes, other] = [other, bytes];
      length = 0;
    }
    if (most > CHUNK) yield Buffer.from(piece);
    else length += bytes.write(piece, length);
  }
  yield bytes.subarray(0, length);
}
