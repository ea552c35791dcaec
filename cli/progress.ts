import type { Progress } from "../pipeline/collect/reading.js";

const ERASE_LINE = "\r\x1b[K";
const REDRAW_AFTER = 100;

/** A counter that rewrites one line of a terminal, and writes nothing to a pipe or file. */
export function progressLine(
  stream: { isTTY?: boolean; write(text: string): unknown },
  label: string,
): { progress: Progress; clear(): void } {
  const counts = { found: 0, read: 0 };
  let drawnAt = 0;
  return {
    progress(step) {
      counts[step] += 1;
      const due = Date.now() - drawnAt >= REDRAW_AFTER || counts.read === counts.found;
      if (!stream.isTTY || process.env.TERM === "dumb" || !due) return;
      drawnAt = Date.now();
      stream.write(`${ERASE_LINE}${counts.read} of ${counts.found} ${label}`);
    },
    clear() {
      if (drawnAt > 0) stream.write(ERASE_LINE);
      drawnAt = 0;
    },
  };
}
