import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { ROOT } from "../../packages/tooling/src/workspace.js";

const HOOK = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from "node:fs";
  export function load(url, context, next) {
    writeSync(1, url + "\\n");
    return next(url, context);
  }`)}`;

/** The workspace packages whose code a program runs on its way to a venue, by the built files' source maps. */
function packagesLoadedFor(venue: string): string[] {
  const program = `
    import { register } from "node:module";
    register(${JSON.stringify(HOOK)});
    const { connect } = await import("${pathToFileURL(join(ROOT, "dist/index.js"))}");
    const fetch = async () => new Response("", { status: 404 });
    await connect({ venue: "${venue}", baseUrl: "http://127.0.0.1:2", fetch }).catch(() => {});`;
  const urls = execFileSync(process.execPath, ["--input-type=module", "--eval", program], {
    encoding: "utf8",
  });
  const sources: string[] = urls
    .split("\n")
    .filter((url) => url.startsWith("file:"))
    .map((url) => `${fileURLToPath(url)}.map`)
    .filter(existsSync)
    .flatMap((map) => JSON.parse(readFileSync(map, "utf8")).sources);
  return [...new Set(sources.flatMap((source) => /packages\/(\w+)\/src/.exec(source)?.[1] ?? []))].sort();
}

it.each(["bybit", "binance", "okx"])("a program that uses %s loads no other venue's code", (venue) => {
  expect(packagesLoadedFor(venue)).toEqual([venue, "connect", "core"].sort());
});
