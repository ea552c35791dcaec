import { auditOf } from "../audit.js";
import type { PageData } from "../page-data.js";
import { showViews } from "./views.js";

async function unzip(base64: string): Promise<string> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"))).text();
}

/** `latest.html` is a copy of a run's page that lies one folder higher. */
function correctSummaryLink(): void {
  const link = document.getElementById("summary-link");
  if (!link || !location.pathname.endsWith("/latest.html")) return;
  link.setAttribute("href", (link.getAttribute("href") as string).replace("../", ""));
}

/** Swaps the plain record for the interactive views. In a browser that cannot run them, the record comes back. */
async function start(): Promise<void> {
  // This runs before the body is read, so the record is never laid out in vain.
  const { classList } = document.documentElement;
  classList.add("scripted");
  await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  correctSummaryLink();
  try {
    const { type, text: content } = document.getElementById("data") as HTMLScriptElement;
    const data: PageData = JSON.parse(type === "application/json" ? content : await unzip(content));
    showViews(auditOf(data));
  } catch (error) {
    classList.remove("scripted");
    throw error;
  }
}

start();
