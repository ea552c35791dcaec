import type { Connection } from "../cloud/connection.js";
import { InputError } from "../input/input-error.js";
import { openBucketStore } from "./bucket.js";
import { openFolderStore } from "./folder.js";

/** Where reports are kept. Keys are relative to its root; a file appears whole or not at all. */
export interface Store {
  /** The path or oss:// address of a key, for a person to find it by. */
  locate(key: string): string;
  /** Undefined when there is no such file. */
  read(key: string): Promise<Buffer | undefined>;
  write(key: string, text: string): Promise<void>;
  /** Writes unless the file exists, and says whether it did. */
  create(key: string, text: string): Promise<boolean>;
}

export function openStore(place: string, connection: Connection): Store {
  if (place.startsWith("oss://")) return openBucketStore(place, connection);
  if (place === "" || /^[a-z][a-z0-9+.-]+:\//i.test(place)) {
    throw new InputError(`"${place}" is no place for reports: expected a folder or oss://BUCKET/PREFIX`);
  }
  return openFolderStore(place);
}
