import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { link, mkdir, open, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { writeInChunks } from "../../reports/pieces.js";
import type { Content, Store } from "./store.js";
import { isInPieces } from "./store.js";

export function openFolderStore(root: string): Store {
  const locate = (key: string): string => resolve(root, key);

  async function viaDraft<T>(
    key: string,
    content: Content,
    place: (draft: string, path: string) => Promise<T>,
  ): Promise<T> {
    const path = locate(key);
    const draft = `${path}.${randomUUID()}.tmp`;
    await mkdir(dirname(path), { recursive: true });
    try {
      await writeDurably(draft, content);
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
    remove: (key) => rm(locate(key), { force: true }),
  };
}

async function writeDurably(path: string, content: Content): Promise<void> {
  const file = await open(path, "w");
  try {
    if (typeof content === "string" || Buffer.isBuffer(content)) await writeFile(file, content);
    else if (isInPieces(content)) await writeInChunks(content, (chunk) => writeFile(file, chunk));
    else await writeFile(file, createReadStream(content.path));
    await file.sync();
  } finally {
    await file.close();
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
