// Lays the sections out as pages, under an index.

import { isWire } from "./hover.js";
import { Links } from "./links.js";
import { blocks, table } from "./markdown.js";
import { inOrder, PAGES, pageOf } from "./pages.js";
import { Sections } from "./sections.js";
import type { Item, Surface } from "./surface.js";

const NOTICE =
  "<!-- Generated from the doc comments in the source by `npm run api`. Edit those, not this. -->";

const READING = `## Reading these pages

- Your editor shows the same text when you hover over a name.
- A field with \`?\` may be left out. A field of a result whose type has \`undefined\` is absent when it does not apply or the venue does not say; it is never 0 or \`""\` instead.
- Prices and amounts are exact [decimals](decimal.md). Times are epoch milliseconds, rates are fractions (0.0001 is 0.01%) and ids are strings.
- A quantity is in its market's *quantity unit*: base currency on a linear market such as \`BTC/USDT:USDT\`, and quote face value on an inverse one such as \`BTC/USD:BTC\`.
- A *leg* is the long or the short of one market.
- Every call that fails rejects with an [\`ExchangeError\`](errors.md#exchangeerror).
- Results are read-only. The pages leave out the word \`readonly\` before each field.`;

/** The text of each file of the reference, by its name. */
export function referenceOf(surface: Surface): Map<string, string> {
  const links = new Links();
  const writer = new Sections(surface, links);
  const sections = new Map<Item, string>();
  // What is not exported gets a section only if another links to it, which may in turn link to more.
  for (let due = surface.items.filter(({ mentionedBy }) => !mentionedBy); due.length > 0; ) {
    for (const item of due) sections.set(item, writer.of(item));
    due = surface.items.filter((item) => !sections.has(item) && links.isLinked(item));
  }

  const files = new Map<string, string>();
  const names: string[] = [];
  for (const page of PAGES) {
    const items = inOrder(
      page,
      [...sections.keys()].filter((item) => pageOf(item) === page),
    );
    const exported = items.filter((item) => !item.mentionedBy && !isWire(item));
    const list = (shown: readonly Item[]): string =>
      shown.map((item) => links.link(item.name, item)).join(", ");
    const text = blocks(
      NOTICE,
      `# ${page.title}`,
      `[API reference](README.md) · import from \`${page.entry}\``,
      page.intro,
      exported.length > 3 && `On this page: ${list(exported)}`,
      ...items.map((item) => sections.get(item)),
    );
    files.set(`${page.name}.md`, `${text}\n`);
    names.push(`**${page.title}:** ${list(exported.toSorted((a, b) => a.name.localeCompare(b.name, "en")))}`);
  }

  const index = blocks(
    NOTICE,
    "# API reference",
    "Everything that perpkit exports. To write a strategy, start with [Exchange](exchange.md).",
    table(
      ["Page", "Import from", "What it has"],
      PAGES.map(({ name, title, entry, holds }) => [`[${title}](${name}.md)`, `\`${entry}\``, holds]),
    ),
    READING,
    "## Every name",
    ...names,
  );
  return links.resolve(files.set("README.md", `${index}\n`));
}
