// The shapes that the reference's text comes in.

const WIDTH = 100;

/** Joins the blocks that are not empty. */
export function blocks(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

/** A table without the columns that are empty in every row. */
export function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "";
  const kept = heads.flatMap((_, column) => (rows.some((row) => row[column]) ? column : []));
  const line = (cells: readonly string[]): string =>
    `| ${kept.map((column) => oneLine(cells[column] ?? "").replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(heads), `|${"---|".repeat(kept.length)}`, ...rows.map(line)].join("\n");
}

export function oneLine(text: string): string {
  return text.replace(/\s*\n\s*/g, " ");
}

/** A doc comment's text, without the line breaks that only fitted it to the source. */
export function prose(text: string): string {
  return text.replace(/(?<=\S)\n(?![\n|-]|$) */g, " ");
}

/** The mark after `ts` tells the test of the docs that this is no program. */
export function signature(code: string): string {
  return `\`\`\`ts signature\n${code}\n\`\`\``;
}

/** A call on one line if it fits, and otherwise with a line for each parameter. */
export function call(head: string, parameters: readonly string[], tail: string): string {
  const line = `${head}(${parameters.join(", ")})${tail}`;
  if (line.length <= WIDTH || parameters.length === 0) return line;
  return `${head}(\n${parameters.map((parameter) => `  ${parameter},\n`).join("")})${tail}`;
}

/** A type alias on one line if it fits, and otherwise with a line for each member of its union. */
export function alias(head: string, members: readonly string[]): string {
  const line = `${head} = ${members.join(" | ")}`;
  if (line.length <= WIDTH) return line;
  return `${head} =${members.map((member) => `\n  ${members.length > 1 ? "| " : ""}${member}`).join("")}`;
}

/** An example that imports nothing is a fragment, which the test of the docs gives an `exchange` to run with. */
export function example(text: string): string {
  const fenced = text.includes("```") ? text : `\`\`\`ts\n${text}\n\`\`\``;
  return /^import /m.test(fenced) ? fenced : fenced.replace(/^```ts$/m, "```ts fragment");
}
