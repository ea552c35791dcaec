// Control characters, line separators, and the marks that reorder text on the screen.
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Anyone's text as one line that cannot drive a terminal: each unsafe character becomes its JSON escape. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
