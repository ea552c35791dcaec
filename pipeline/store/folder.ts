import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { link, mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { chunksOf } from "../../reports/pieces.js";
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
      await writeFile(draft, dataOf(content), { flush: true });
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

function dataOf(content: Content): Parameters<typeof writeFile>[1] {
  if (typeof content === "string" || Buffer.isBuffer(content)) return content;
  return isInPieces(content) ? chunksOf(content) : createReadStream(content.path);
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
