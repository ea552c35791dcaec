import type { Pieces } from "../../reports/pieces.js";

/** A file on this machine, with its length in bytes and its MD5 in base 64. */
export interface LocalFile {
  path: string;
  length: number;
  md5: string;
}

export type Content = string | Buffer | LocalFile | Pieces;

export function isInPieces(content: Content): content is Pieces {
  return typeof content === "object" && "next" in content;
}

/** Where reports are kept. Keys are relative to its root; a file appears whole or not at all. */
export interface Store {
  /** The path or oss:// address of a key, for a person to find it by. */
  locate(key: string): string;
  /** Undefined when there is no such file. */
  read(key: string): Promise<Buffer | undefined>;
  write(key: string, content: Content): Promise<void>;
  /** Writes unless the file exists, and says whether it did. */
  create(key: string, content: Content): Promise<boolean>;
  /** Only a folder has this: no role may delete from a bucket. */
  remove?(key: string): Promise<void>;
}
