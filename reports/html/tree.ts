import { printable } from "../terminal/printable.js";

type Attributes = Record<string, string | number | boolean | undefined>;

/** An element, to be written as HTML or built in a browser. A string in it is always text, never markup. */
export interface Tree {
  tag: string;
  attributes: Attributes;
  children: Child[];
  /** Gives the element its behaviour once a browser has built it. */
  mount?: (element: HTMLElement) => void;
}

export type Child = Tree | string | false | null | undefined | Child[];

/** `h("p.note.small", ...)` is a `p` with two classes. */
export function h(selector: string, ...children: Child[]): Tree {
  return hWith(selector, {}, ...children);
}

export function hWith(selector: string, attributes: Attributes, ...children: Child[]): Tree {
  const [tag = "", ...classes] = selector.split(".");
  return { tag, attributes: classes.length > 0 ? { class: classes.join(" "), ...attributes } : attributes, children };
}

/** The attributes to write: `true` is one without a value, `false` none at all. */
export function attributesOf({ attributes }: Tree): [string, string][] {
  return Object.entries(attributes).flatMap(([name, value]): [string, string][] =>
    value === undefined || value === false ? [] : [[name, value === true ? "" : String(value)]],
  );
}

/** Shows the characters that would hide or reorder the text around them. */
export function visible(text: string): string {
  return text.replace(/[^\t\r\n]+/g, printable);
}

function escaped(text: string): string {
  return visible(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function toHtml(child: Child): string {
  if (!child) return "";
  if (typeof child === "string") return escaped(child);
  if (Array.isArray(child)) return child.map(toHtml).join("");
  const attributes = attributesOf(child).map(([name, value]) => ` ${name}="${escaped(value)}"`);
  return `<${child.tag}${attributes.join("")}>${toHtml(child.children)}</${child.tag}>`;
}
