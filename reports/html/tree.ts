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
  const dot = selector.indexOf(".");
  if (dot < 0) return { tag: selector, attributes, children };
  const classes = selector.slice(dot + 1).replaceAll(".", " ");
  return { tag: selector.slice(0, dot), attributes: { class: classes, ...attributes }, children };
}

/** The attributes to write: `true` is one without a value, `false` none at all. */
export function attributesOf({ attributes }: Tree): [string, string][] {
  const written: [string, string][] = [];
  for (const name in attributes) {
    const value = attributes[name];
    if (value !== undefined && value !== false) written.push([name, value === true ? "" : String(value)]);
  }
  return written;
}

/** Shows the characters that would hide or reorder the text around them. */
export function visible(text: string): string {
  return text.replace(/[^\t\r\n]+/g, printable);
}

/** Printable ASCII without the signs of markup. */
const INERT = /^[ !#-%'-;=?-~]*$/;

function escaped(text: string): string {
  if (INERT.test(text)) return text;
  return visible(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function toHtml(child: Child): string {
  if (!child) return "";
  if (typeof child === "string") return escaped(child);
  if (Array.isArray(child)) return child.reduce<string>((html, each) => html + toHtml(each), "");
  const attributes = attributesOf(child).reduce((html, [name, value]) => `${html} ${name}="${escaped(value)}"`, "");
  return `<${child.tag}${attributes}>${toHtml(child.children)}</${child.tag}>`;
}
