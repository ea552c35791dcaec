import type { Text } from "../../text/en.js";
import { auditOf } from "../audit.js";
import type { PageData } from "../page-data.js";
import { showViews } from "./views.js";

async function unzip(base64: string): Promise<string> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

/** Swaps the plain record for the interactive views. In a browser that cannot run them, the record comes back. */
export async function start(text: Text): Promise<void> {
  const { type, text: content } = document.getElementById("data") as HTMLScriptElement;
  document.body.classList.add("scripted");
  try {
    const data: PageData = JSON.parse(type === "application/json" ? content : await unzip(content));
    showViews(auditOf(data, text));
  } catch (error) {
    document.body.classList.remove("scripted");
    throw error;
  }
}
