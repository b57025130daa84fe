// Packs every package, lints the tarballs, and uses each from an empty folder as a newcomer would.

import assert from "node:assert";
import { lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkDoctor } from "./check-doctor.js";
import { run } from "./run.js";
import { libraries, manifestOf, ROOT } from "./workspace.js";

const MAX_INSTALL_BYTES = 15_000_000;
const TOOLS = join(ROOT, "packages/tooling/node_modules/.bin");
const scratch = mkdtempSync(join(tmpdir(), "perpkit-packages-"));

const TRADE = `
  const exchange = await connect({ venue: "paper" });
  const order = await exchange.placeOrder({ symbol: "BTC/USDT:USDT", side: "buy", type: "market", quantity: "0.01" });
  console.log(String((await exchange.waitForOrder(order)).filled));
  await exchange.close();`;

/** Runs a backtest of two bars, and says whether its report has the chart library in it. */
function backtestFrom(connect: string, backtest: string): string {
  return `
    import { writeFileSync } from "node:fs";
    import { connect } from "${connect}";
    import { reportHtml } from "${backtest}";
    writeFileSync("bars.csv", "time,open,high,low,close\\n1735689600,9,9,9,9\\n1735689660,9,9,9,9\\n");
    const history = [{ symbol: "BTC/USDT:USDT", candles: "bars.csv" }];
    const exchange = await connect({ venue: "backtest", history });
    await exchange.sleep(60000);
    await exchange.close();
    console.log(reportHtml(exchange.native.report()).includes("uPlot"));`;
}

function checkReport(folder: string, connect: string, backtest: string): void {
  assert.equal(run(folder, "node", "--input-type=module", "--eval", backtestFrom(connect, backtest)), "true");
}

function pack(folder: string): string {
  const { name } = manifestOf(folder);
  const tarball = join(scratch, `${name.replace(/\W+/g, "")}.tgz`);
  if (folder === ROOT)
    return join(scratch, run(folder, "npm", "pack", "--silent", "--pack-destination", scratch));
  // Only pnpm turns workspace ranges into versions.
  run(ROOT, "npm", "run", "--silent", "pnpm", "--", "--dir", folder, "pack", "--out", tarball);
  return tarball;
}

function lint(tarball: string, hasTypes: boolean): void {
  run(ROOT, join(TOOLS, "publint"), "run", "--strict", tarball);
  // The profile leaves out resolvers from before require() could load ES modules.
  if (hasTypes) run(ROOT, join(TOOLS, "attw"), "--profile", "esm-only", tarball);
}

function install(label: string, ...specs: string[]): string {
  const folder = join(scratch, label);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--prefer-offline", ...specs);
  return folder;
}

function withImports(library: string): string[] {
  const names = Object.keys(manifestOf(join(ROOT, "packages", library)).dependencies ?? {});
  const ours = names
    .filter((name) => name.startsWith("@perpkit/"))
    .map((name) => name.slice("@perpkit/".length));
  return [...new Set([library, ...ours.flatMap(withImports)])];
}

function checkLibraries(): void {
  const tarballs = new Map(libraries().map((library) => [library, pack(join(ROOT, "packages", library))]));
  for (const [library, tarball] of tarballs) {
    const { name, exports } = manifestOf(join(ROOT, "packages", library));
    lint(tarball, exports !== undefined);
    const folder = install(library, ...withImports(library).map((each) => tarballs.get(each) ?? ""));
    if (!exports) assert.match(run(folder, "npx", "perpkit", "--help"), /doctor/);
    else assert.notEqual(run(folder, "node", "--print", `Object.keys(require("${name}")).length`), "0");
    if (library === "connect") checkReport(folder, name, "@perpkit/backtest");
    console.log(`${name} packs, lints clean and loads by itself`);
  }
}

async function checkAllInOne(label: string, spec: string): Promise<void> {
  const folder = install(label, spec);
  assert.equal(
    run(folder, "node", "--input-type=module", "--eval", `import { connect } from "perpkit";${TRADE}`),
    "0.01",
  );
  assert.equal(
    run(folder, "node", "--eval", `const { connect } = require("perpkit"); (async () => {${TRADE}})()`),
    "0.01",
  );
  checkReport(folder, "perpkit", "perpkit/backtest");
  run(folder, "npx", "perpkit", "demo");
  await checkDoctor(folder);

  const files = readdirSync(join(folder, "node_modules"), { recursive: true, encoding: "utf8" });
  const bytes = files
    .map((file) => lstatSync(join(folder, "node_modules", file)))
    .reduce((sum, stat) => sum + (stat.isFile() ? stat.size : 0), 0);
  assert.ok(bytes <= MAX_INSTALL_BYTES, `The install has ${bytes} bytes.`);
  console.log(`perpkit works from its ${label}: ${(bytes / 1e6).toFixed(1)} MB with its dependencies`);
}

try {
  const tarball = pack(ROOT);
  lint(tarball, true);
  await checkAllInOne("tarball", tarball);
  await checkAllInOne("git URL", `git+${pathToFileURL(ROOT)}`);
  checkLibraries();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
