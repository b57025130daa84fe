import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { readEnvFile } from "./env-file.js";

const folder = mkdtempSync(join(tmpdir(), "perpkit-env-"));
const file = join(folder, ".env");
afterAll(() => rmSync(folder, { recursive: true }));

function read(contents: string | Buffer): any {
  writeFileSync(file, contents);
  return readEnvFile(file);
}

const PEM = "-----BEGIN PRIVATE KEY-----\nMC4C+/==\n-----END PRIVATE KEY-----";
const TEXT = `# keys
BARE=007=$x\${y} # why
export  SPACED = a b
SINGLE='a #b\\n"' # why
DOUBLE="a#\\"b\\\\n\\d"

EMPTY=
PEM="${PEM}"
ESCAPED="${PEM.replaceAll("\n", "\\n")}"
`;

test.each<[string, string | Buffer]>([
  ["clean", TEXT],
  ["with CRLF and a byte-order mark", `\uFEFF${TEXT.replaceAll("\n", "\r\n")}`],
  ["in UTF-16", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
])("a file saved %s gives each value as it was meant", (_, contents) => {
  expect(Object.fromEntries(read(contents).right)).toEqual({
    BARE: "007=$x${y}",
    SPACED: "a b",
    SINGLE: 'a #b\\n"',
    DOUBLE: 'a#"b\\n\\d',
    EMPTY: "",
    PEM,
    ESCAPED: PEM,
  });
});

test.each<[string | Buffer, string]>([
  ["KEY=hunter#2", '1: KEY holds a "#".'],
  ["KEY=#hunter", '1: KEY holds a "#".'],
  ['A=1\nKEY="hunter\nB=2', "2: KEY opens a quote that is never closed."],
  ['KEY="hunter\nB="2"', "1: KEY goes on after its closing quote."],
  ["KEY=“hunter”", "1: KEY has curly quotes."],
  [`KEY=${PEM}`, "1: KEY is a PEM key without quotes."],
  ["KEY=hunter\nKEY=hunter2", "2: KEY is already set on line 1."],
  ["KEY: hunter", "1: Write NAME=value"],
  [Buffer.from("KEY=hunteré", "latin1"), "1: KEY holds a character that is not UTF-8."],
])("%j is refused, without its value", (contents, expected) => {
  const { message } = read(contents).left;
  expect(message).toContain(`${file}:${expected}`);
  expect(message).not.toMatch(/hunter|MC4C/);
});
