export function element(selector: string, within: ParentNode = document): HTMLElement {
  const found = within.querySelector<HTMLElement>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** A colour of the style sheet, as the light or dark theme has it now. */
export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/** Such as `2025-01-31 23:59:59.999`, in UTC. */
export function stamp(time: number): string {
  return new Date(time).toISOString().slice(0, -1).replace("T", " ");
}

export function fixed(value: number, places: number): string {
  return value.toLocaleString("en-US", { minimumFractionDigits: places, maximumFractionDigits: places });
}
