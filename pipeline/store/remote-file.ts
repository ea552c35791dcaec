import { connectLocally } from "../cloud/connection.js";
import { readObject } from "./bucket.js";

/** Reads an object with the command line's credentials. */
export function readRemoteFile(ossUrl: string): Promise<Uint8Array> {
  return readObject(ossUrl, connectLocally(process.env));
}
