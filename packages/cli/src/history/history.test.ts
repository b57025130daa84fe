import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { configFile, LINEAR, perpkit, scratch, serve, start } from "../cli.fixture.js";
import { project, START } from "../process.fixture.js";

const HOUR = 3_600_000;
const CANDLES = "bybit-BTC-USDT-USDT-1m.csv";
const at = (hour: number) => new Date(START + hour * HOUR).toISOString();

/** A keyless venue with 100 hours of past. The price is 60,000 plus the hour, and funding settles every eighth. */
async function venue() {
  const served = await serve("bybit", { startTime: START }, { apiKey: undefined, apiSecret: undefined });
  for (let hour = 0; hour < 100; hour++) {
    served.engine.setPrice(LINEAR, 60_000 + hour);
    if (hour % 8 === 4) served.engine.settleFunding(LINEAR, "0.0001");
    served.engine.advance(HOUR);
  }
  served.engine.advance(30_000);
  const out = scratch();
  const args = (since: number, until?: number) => [
    ...["history", LINEAR, "-c", served.file, "--interval", "1m", "--out", out, "--since", at(since)],
    ...(until === undefined ? [] : ["--until", at(until)]),
  ];
  const rows = (name = CANDLES) => readFileSync(join(out, name), "utf8").split("\n").slice(1, -1);
  /** Each minute is there once, whole, and with its hour's price. */
  const expectHours = (since: number, until: number) =>
    expect(rows().map((row) => row.replace(/^(\d+)(?:,[\d.]+){3},([\d.]+),[\d.]+$/, "$1 $2"))).toEqual(
      Array.from(
        { length: (until - since) * 60 },
        (_, n) => `${START + since * HOUR + n * 60_000} ${60_000 + since + Math.floor(n / 60)}`,
      ),
    );
  return { ...served, out, args, rows, expectHours };
}

test("it saves closed candles and funding without keys, and prints a config that backtests on them", async () => {
  const { args, rows, expectHours } = await venue();
  const { code, out } = await perpkit(...args(80));
  expect(code).toBe(0);
  expectHours(80, 100);
  expect(rows("bybit-BTC-USDT-USDT-funding.csv")).toEqual(
    [84, 92].map((hour) =>
      expect.stringMatching(new RegExp(`^${(START + hour * HOUR) / 1e5}\\d{5},0\\.0001$`)),
    ),
  );
  expect(out).toContain("    tickSize: 0.1\n    quantityStep: 0.001\n");

  const hold = `export default async (exchange) => { await exchange.moveToPosition("${LINEAR}", 1); await exchange.sleep(1e9); }`;
  const { report } = (await project({ "s.ts": hold, "b.yaml": out }).run("s.ts", "b.yaml", "--json")).json();
  expect(report).toMatchObject({ rows: 1200, isComplete: true });
  // A long of 1 pays 0.01% of about 60,090 twice.
  expect(Number(report.funding)).toBeCloseTo(-12.02, 1);
});

test("a later, an earlier and a narrower range keep one unbroken file", async () => {
  const { args, out, expectHours } = await venue();
  await perpkit(...args(40, 50));
  const later = start(args(60, 70), true);
  expect(await later.done).toMatchObject({
    err: expect.stringContaining("%"),
    out: expect.stringContaining(`since: ${at(60)}`),
  });
  expectHours(40, 70);
  await perpkit(...args(10, 20));
  expectHours(10, 70);
  const again = (await perpkit(...args(30, 35), "--json")).json();
  expect(again).toMatchObject({
    candles: { added: 0 },
    funding: { added: 0 },
    config: { since: at(30), until: at(35) },
  });
  expect(readdirSync(out).filter((name) => !/\.(csv|origin)$/.test(name))).toEqual([]);
});

test.each([
  ["its end", CANDLES, undefined],
  ["earlier rows", `.${CANDLES}.earlier`, 90],
])("a download of %s that was killed in mid-line goes on", async (_, growing, had) => {
  const { args, out, faults, expectHours } = await venue();
  if (had) await perpkit(...args(had));
  faults.set({ rate: 1, kinds: ["delay"], delayMs: 300 });
  const { child, done } = project().launch(...args(0));
  const path = join(out, growing);
  await vi.waitUntil(() => existsSync(path) && statSync(path).size > 1000, { timeout: 30_000, interval: 5 });
  child.kill("SIGKILL");
  expect((await done).signal).toBe("SIGKILL");
  const kept = readFileSync(path, "utf8").slice(0, -9);
  writeFileSync(path, kept);
  faults.set({ rate: 0 });

  const { candles } = (await perpkit(...args(0), "--json")).json();
  expectHours(0, 100);
  expect(candles.added).toBe((had ?? 100) * 60 - (kept.split("\n").length - 2));
});

test("it never adds to a file of another system, or to one that it did not write", async () => {
  const { args, out, rows, server } = await venue();
  await perpkit(...args(98, 99));
  const before = rows();
  const other = configFile({
    ...server.config("bybit"),
    baseUrl: (await venue()).server.config("bybit").baseUrl,
  });
  expect(await perpkit(...args(98), "-c", other)).toMatchObject({
    code: 2,
    err: expect.stringContaining("holds 1m candles of"),
  });
  rmSync(join(out, `.${CANDLES}.origin`));
  expect(await perpkit(...args(98))).toMatchObject({
    code: 2,
    err: expect.stringContaining("nothing shows"),
  });
  expect(rows()).toEqual(before);
});

test("a range or an interval that the venue lacks is named", async () => {
  const { args } = await venue();
  expect(await perpkit(...args(1), "--interval", "7m")).toMatchObject({
    code: 2,
    err: expect.stringContaining("1m, 3m"),
  });
  expect(await perpkit(...args(5, 4))).toMatchObject({
    code: 2,
    err: expect.stringContaining("before --until"),
  });
  expect(await perpkit(...args(-9000, -8999))).toMatchObject({
    code: 1,
    err: expect.stringContaining("no closed 1m candles"),
  });
});

test("it warns where the venue has forgotten the first funding rates of the range", async () => {
  const { engine, cli } = await serve(
    "okx",
    { startTime: START },
    { apiKey: undefined, apiSecret: undefined },
  );
  engine.setPrice(LINEAR, 60_001);
  engine.advance(100 * 24 * HOUR);
  engine.settleFunding(LINEAR, "0.0001");
  engine.advance(HOUR);
  const { code, err } = await cli(
    "history",
    LINEAR,
    "--interval",
    "1d",
    "--since",
    at(0),
    "--out",
    scratch(),
  );
  expect(err).toContain("okx keeps funding rates for 89 days, so the backtest pays none before");
  expect(code).toBe(0);
});
