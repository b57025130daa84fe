// The manual's pages, and the fenced blocks in them.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../packages/tooling/src/workspace.js";

export interface Block {
  readonly language: string;
  /** The words after the language, such as `no-run`. */
  readonly marks: readonly string[];
  readonly text: string;
  /** The name in a first line such as `// trend.ts` or `# paper.yaml`. */
  readonly file: string | undefined;
  readonly line: number;
}

export interface Page {
  readonly path: string;
  readonly text: string;
  readonly blocks: readonly Block[];
}

/** A block marked `fragment` is run with an `exchange` on the paper venue, and a `symbol`. */
function asProgram(fragment: string): string {
  return `import { connect, Decimal, ExchangeError, isFinal, merge } from "perpkit";
const exchange = await connect({ venue: "paper" });
const symbol = "BTC/USDT:USDT";
{\n${fragment}}
await exchange.close();
`;
}

function read(path: string): Page {
  const text = readFileSync(join(ROOT, path), "utf8");
  const blocks = [...text.matchAll(/^```(.*)\n((?:.*\n)*?)```$/gm)].map(({ 1: info, 2: body, index }) => {
    const [language = "", ...marks] = info!.split(" ");
    const file = /^(?:\/\/|#) ([\w./-]*\.\w+)\n/.exec(body!)?.[1];
    const code = marks.includes("fragment") ? asProgram(body!) : body!;
    return { language, marks, text: code, file, line: text.slice(0, index).split("\n").length };
  });
  return { path, text, blocks };
}

export const PAGES: readonly Page[] = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
].map(read);

/** A block marked `signature` shows a declaration, and is no program. The package check runs those `in-project`. */
export function isCode({ language, marks }: Block): boolean {
  const standsAlone = !marks.includes("signature") && !marks.includes("in-project");
  return ["ts", "js", "typescript", "javascript"].includes(language) && standsAlone;
}

function proseOf({ text }: Page): string {
  return text.replace(/^```.*?^```$/gms, "");
}

/** The targets of a page's links, other than those on the web. */
export function linksOf(page: Page): string[] {
  return [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, target]) => target!);
}

/** The names that GitHub gives a page's headings. */
export function anchorsOf(page: Page): string[] {
  const names = [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier ? `${name}-${earlier}` : name;
  });
}
