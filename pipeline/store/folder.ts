import { randomUUID } from "node:crypto";
import { closeSync, createReadStream, mkdirSync, openSync, write } from "node:fs";
import { link, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { promisify } from "node:util";
import type { Content, Store } from "./store.js";

export function openFolderStore(root: string): Store {
  const locate = (key: string): string => resolve(root, key);

  async function viaDraft<T>(
    key: string,
    content: Content,
    place: (draft: string, path: string) => Promise<T>,
  ): Promise<T> {
    const path = locate(key);
    const draft = `${path}.${randomUUID()}.tmp`;
    mkdirSync(dirname(path), { recursive: true });
    try {
      if (typeof content === "string") await writeThrough(draft, Buffer.from(content));
      else if (Buffer.isBuffer(content)) await writeThrough(draft, content);
      else await writeFile(draft, createReadStream(content.path), { flush: true });
      return await place(draft, path);
    } finally {
      await rm(draft, { force: true });
    }
  }

  return {
    locate,
    read: (key) =>
      readFile(locate(key)).catch((error: NodeJS.ErrnoException) => {
        if (error.code === "ENOENT") return undefined;
        throw error;
      }),
    write: (key, content) => viaDraft(key, content, rename),
    create: (key, content) => viaDraft(key, content, linkUnlessPresent),
  };
}

/** One call takes the bytes to the disk, so it goes on while this thread renders the next file. */
async function writeThrough(path: string, bytes: Buffer): Promise<void> {
  const file = openSync(path, "as");
  try {
    for (let at = 0; at < bytes.length; ) at += (await promisify(write)(file, bytes, at)).bytesWritten;
  } finally {
    closeSync(file);
  }
}

async function linkUnlessPresent(draft: string, path: string): Promise<boolean> {
  try {
    await link(draft, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    // Some file systems have no hard links.
    await rename(draft, path);
  }
  return true;
}
