// Web pages, word processors and input methods leave characters that cannot be seen, or that look like ASCII. To YAML
// and to a name they are ordinary text, so a key that holds one is another key, and what stands under it is lost.

const SPACES = String.raw`\v\f\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000`;
const ZERO_WIDTH = String.raw`\x7f\p{Default_Ignorable_Code_Point}`;
/** For a character class with the flag `u`. */
export const INVISIBLE = SPACES + ZERO_WIDTH;

/** The characters of each key look like those of its value, one for one. Full-width forms need no table. */
const TABLE = {
  "‐‑‒–—―−﹣•": "---------",
  "∶꞉﹕、【】‘’“”": ":::,[]''\"\"",
  аеіорсѕухАВЕКМНОРСТХ: "aeiopcsyxABEKMHOPCTX",
  οΑΒΕΗΙΚΜΝΟΡΤΧ: "oABEHIKMNOPTX",
};
const PLAIN = new Map(
  Object.entries(TABLE).flatMap(([odd, plain]) => [...odd].map((char, place) => [char, plain.charAt(place)] as const)),
);
export const LOOK_ALIKE = new RegExp(String.raw`[${INVISIBLE}\uff01-\uff5e${[...PLAIN.keys()].join("")}]`, "gu");
const SPACE = new RegExp(`[${SPACES}]`, "u");
const UNSEEN = new RegExp(`[${ZERO_WIDTH}]`, "u");

const NAMES: Record<string, string> = {
  "\xa0": "a no-break space",
  "\u202f": "a narrow no-break space",
  "\u3000": "a full-width space",
  "\u200b": "a zero-width space",
  "\ufeff": "a byte-order mark",
  "：": "a full-width colon",
  "－": "a full-width dash",
};

/** A text as it looks: with each look-alike replaced by its ASCII character, and without those of no width. */
export function asItLooks(text: string): string {
  return text.replace(LOOK_ALIKE, (char) => {
    if (UNSEEN.test(char)) return "";
    return SPACE.test(char) ? " " : (PLAIN.get(char) ?? char.normalize("NFKC"));
  });
}

/** Names a look-alike, and says what to do about it. */
export function describeLookAlike(char: string): string {
  const plain = asItLooks(char);
  const code = `U+${(char.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0")}`;
  if (plain === "") return `${NAMES[char] ?? "an invisible character"} (${code}): delete it`;
  if (plain === " ") return `${NAMES[char] ?? "an unusual space"} (${code}): replace it with a plain space`;
  return `${NAMES[char] ?? `the character ${char}`} (${code}): replace it with a plain ${plain}`;
}

/**
 * Why a name is not the one that it looks like, if it is not. A name in Chinese may hold Chinese punctuation, so it
 * counts only when the look-alike comes before it, as indentation does.
 */
export function whyMisleading(name: string): string | undefined {
  const [found] = name.matchAll(LOOK_ALIKE);
  if (!found) return undefined;
  const isIndentation = found.index === 0 && asItLooks(found[0]).trim() === "";
  const looksPlain = /^[\t\n -~]*$/.test(asItLooks(name));
  return isIndentation || looksPlain ? `this holds ${describeLookAlike(found[0])}` : undefined;
}
