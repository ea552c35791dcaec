import type { Leniency, Span } from "../policy.js";

/** `not-a-policy` is sound JSON of some other kind, which a search of a folder may pass over. */
export type Refusal = "malformed" | "limit" | "not-a-policy";

export class PolicySyntaxError extends Error {
  override readonly name = "PolicySyntaxError";
  readonly line: number;
  readonly column: number;
  readonly refusal: Refusal;
  /** The span as its source gave it. */
  readonly at: Pick<Span, "line" | "column">;

  constructor(message: string, at: Pick<Span, "line" | "column">, refusal: Refusal = "malformed") {
    super(message);
    this.at = at;
    this.line = at.line;
    this.column = at.column;
    this.refusal = refusal;
  }
}

/** Text to read, which may be the content of a string in the file. Spans always point into the file. */
export interface Source {
  text: string;
  span(offset: number, length: number): Span;
  /** Where each leniency was first needed; shared with the sources inside this one. */
  leniencies: Map<Leniency, Span>;
}

export function fileSource(text: string): Source {
  const starts = [0];
  const ends: number[] = [];
  const lineBreak = /\r\n?|\n/g;
  while (lineBreak.test(text)) {
    const { lastIndex } = lineBreak;
    ends.push(lastIndex - (text.startsWith("\r\n", lastIndex - 2) && lastIndex > 1 ? 2 : 1));
    starts.push(lastIndex);
  }
  const span = (offset: number, length: number): Span => {
    let low = 0;
    for (let high = starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    const room = Math.max(0, (ends[low] ?? text.length) - offset);
    return { line: low + 1, column: offset - (starts[low] as number) + 1, length: Math.min(length, room) };
  };
  return { text, span, leniencies: new Map() };
}

/** The content, `text`, of the JSON string whose opening quote is at `quote` in `outer`. */
export function stringSource(outer: Source, quote: number, text: string): Source {
  const offsets = new Uint32Array(text.length + 1);
  for (let index = 0, offset = quote + 1; index <= text.length; index++) {
    offsets[index] = offset;
    if (outer.text[offset] !== "\\") offset += 1;
    else offset += outer.text[offset + 1] === "u" ? 6 : 2;
  }
  const outerOffset = (offset: number): number => offsets[Math.min(offset, text.length)] as number;
  return {
    text,
    span: (offset, length) => outer.span(outerOffset(offset), outerOffset(offset + length) - outerOffset(offset)),
    leniencies: outer.leniencies,
  };
}

export function compareSpans(a: Span, b: Span): number {
  return a.line - b.line || a.column - b.column;
}

export function noteLeniency(source: Source, leniency: Leniency, at: Span): void {
  const first = source.leniencies.get(leniency);
  if (!first || compareSpans(at, first) < 0) source.leniencies.set(leniency, at);
}
