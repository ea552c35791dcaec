import { createHash } from "node:crypto";
import style from "./styles/all.css?inline-bundle";
import { type Child, h, toHtml } from "./tree.js";
import type { PageText } from "./words/page-text.js";

interface Page {
  text: PageText;
  title: string;
  body: Child;
  program?: { script: string; dataBlock: string[] };
}

function hashSource(code: string): string {
  return `'sha256-${createHash("sha256").update(code).digest("base64")}'`;
}

/** One file that may load nothing, and may run only its own script and style sheet. */
export function htmlDocument({ text, title, body, program }: Page): string[] {
  const policy = [
    "default-src 'none'",
    `style-src ${hashSource(style)}`,
    ...(program ? [`script-src ${hashSource(program.script)}`, "worker-src blob:"] : []),
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const head = `<!doctype html>
<html lang="${text.tag}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<link rel="icon" href="data:,">
${toHtml(h("title", title))}
<style>${style}</style>
`;
  const script = program ? ["<script>", program.script, "</script>"] : [];
  return [
    head,
    ...script,
    "\n</head>\n<body>\n",
    toHtml(body),
    "\n",
    ...(program?.dataBlock ?? []),
    "\n</body>\n</html>\n",
  ];
}
