// HTML in which every value is text unless it is markup already.

import { printable } from "./format.js";

export class Markup {
  readonly source: string;

  /** Takes its source on trust, so it is never given users' text. */
  constructor(source: string) {
    this.source = source;
  }
}

type Content = Markup | string | number | false | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false) return "";
  if (typeof content === "object") return content.map(sourceOf).join("");
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(parts.map((part, index) => part + sourceOf(values[index] ?? false)).join(""));
}

/** JSON that can stand inside a script element, which nothing in it can end. */
export function json(value: unknown): Markup {
  return new Markup(JSON.stringify(value).replaceAll("<", "\\u003c"));
}
