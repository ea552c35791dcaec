import { translated } from "../language.js";

/** The first few distinct items, and how many are left. One left over is shown rather than counted. */
function firstFew(items: string[], few = 3): [shown: string[], more: number] {
  const distinct = items.length > 1 ? [...new Set(items)] : items;
  return distinct.length <= few + 1 ? [distinct, 0] : [distinct.slice(0, few), distinct.length - few];
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Latin text takes a space before the Chinese that follows it. */
export function spaced(text: string): string {
  return /\p{Script=Han}$/u.test(text) ? text : `${text} `;
}

/** The parts that sentences are made of. */
export const PHRASES = translated({
  list: {
    en: (items: string[], few?: number): string => {
      const [shown, more] = firstFew(items, few);
      const parts = more > 0 ? [...shown, `${more} more`] : shown;
      return parts.length > 1 ? `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}` : (parts[0] ?? "");
    },
    zh: (items: string[], few?: number): string => {
      const [shown, more] = firstFew(items, few);
      return shown.join("、") + (more > 0 ? ` 等 ${shown.length + more} 项` : "");
    },
  },
  /** Joins sentences, dropping repeats and counting those past the first few. */
  sentences: {
    en: (texts: string[]): string => {
      const [shown, more] = firstFew(texts);
      return [...shown, ...(more > 0 ? [`There are ${more} more like this.`] : [])].join(" ");
    },
    zh: (texts: string[]): string => {
      const [shown, more] = firstFew(texts);
      return shown.join("") + (more > 0 ? `另有 ${more} 处类似情况。` : "");
    },
  },
  /** Ends a sentence, with a suggestion if there is one. */
  perhaps: {
    en: (nearest: string | undefined): string => (nearest ? `; did you mean ${nearest}?` : "."),
    zh: (nearest) => (nearest ? `，是否应为 ${nearest}？` : "。"),
  },
  actionList: {
    en: (actions: string[]): string => (actions.includes("*") ? "any action" : en.list(actions)),
    zh: (actions): string => (actions.includes("*") ? "所有操作" : zh.list(actions)),
  },
});

export const en = PHRASES.en;
export const zh = PHRASES.zh;
