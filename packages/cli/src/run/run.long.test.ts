import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bid, LINEAR, perpkit, serve, start } from "../cli.fixture.js";
import { Screen } from "../output/screen.js";
import { project, rising } from "../process.fixture.js";
import { alerter } from "./alerts.js";

const strategy = (body: string) => ({
  "s.ts": `const symbol = "${LINEAR}";\nexport default async (exchange, { signal, params }) => {\n${body}\n};`,
});
const BARS = 'exchange.watchCandles(symbol, { interval: "1m", closed: true, signal })';

test("one unchanged file runs on a backtest, on paper and over the wire", async () => {
  const { run } = project(
    strategy(`console.log("thinking");
      process.stdout.write("still thinking\\n");
      await exchange.sleep(10);
      await exchange.moveToPosition(symbol, params.size);
      return exchange.getNetPosition(symbol);`),
  );
  const { file, engine } = await serve("bybit");
  for (const [venue, config] of Object.entries({
    backtest: "backtest.yaml",
    paper: "paper.yaml",
    bybit: file,
  })) {
    const result = await run("s.ts", config, "--json", "-p", "size=0.25");
    expect(result).toMatchObject({ code: 0, err: expect.stringContaining("thinking\nstill thinking\n") });
    expect(result.json()).toMatchObject({ venue, result: "0.25" });
  }
  expect(engine.positions().map(({ quantity }) => String(quantity))).toEqual(["0.25"]);
});

test("a backtest leaves a summary, a report and its fills", async () => {
  const { run, path } = project(
    strategy(`for await (const { close } of ${BARS}) {
        if (close.eq(101)) await exchange.moveToPosition(symbol, 2);
        if (close.eq(106)) await exchange.moveToPosition(symbol, 0);
      }
      await exchange.getAccount({ signal });
      await exchange.sleep(1);`),
  );
  const { code, out, err } = await run("s.ts", "backtest.yaml", "--fills", "fills.csv");
  // Bought at the open of 102 and sold at that of 107.
  expect([code, err]).toEqual([0, ""]);
  expect(out).toMatch(/\+10\.00 USDT/);
  expect(out).not.toMatch(/partial/i);
  expect(out).toMatch(/Report: .*s\.report\.html\n$/);
  expect(readFileSync(path("s.report.html"), "utf8")).toContain("+10.00");
  expect(readFileSync(path("fills.csv"), "utf8")).toMatch(/,buy,102,2,.*\r\n.*,sell,107,2,/);
});

test.each([
  ["throws", 'throw new Error("boom")', 1, "failed", "boom"],
  ["returns early", "return", 0, "returned_early", "before the end of the history"],
  ["calls process.exit", "process.exit()", 0, "returned_early", "before the end of the history"],
  ["exits with a code", "process.exit(3)", 1, "failed", "process.exit(3)"],
  ["exits from a callback", "queueMicrotask(() => process.exit(3))", 1, "failed", "process.exit(3)"],
  ["hangs", "await new Promise(() => {})", 1, "failed", "can never settle"],
  ["drops a rejection", 'Promise.reject(new Error("stray"))', 1, "failed", "stray"],
])("a strategy that %s still gets a report, marked as partial", async (_, act, code, status, words) => {
  const { run, path } = project(
    strategy(`exchange.sleep(${act.startsWith("await") ? 1 : 1e9});
      for await (const { close } of ${BARS}) {
        if (close.eq(101)) await exchange.moveToPosition(symbol, 2);
        if (close.eq(104)) ${act};
      }`),
  );
  const result = await run("s.ts", "backtest.yaml", "--json", "--report", "out.html");
  expect([result.code, result.json().status, result.json().partial]).toEqual([code, status, true]);
  expect(result.json().report).toMatchObject({ fills: [{ price: "102" }] });
  expect(result.json().report.warnings[0]).toContain(words);
  expect(readFileSync(path("out.html"), "utf8")).toContain("(partial)");
});

test("a strategy that ends with process.exit leaves a whole report, and runs no further", async () => {
  const body = `for await (const _ of ${BARS});
    (await import("node:process")).exit(0);
    console.log("went on");`;
  const result = await project(strategy(body)).run("s.ts", "backtest.yaml", "--json");
  expect([result.code, result.err, result.json()]).toMatchObject([
    0,
    "",
    { status: "finished", partial: false },
  ]);
});

test("a strategy that waits for its signal is stopped by the end of the history", async () => {
  const waits = `void (async () => { for await (const _ of ${BARS}); })();
    await new Promise((resolve) => signal.addEventListener("abort", resolve));
    return "cleaned up";`;
  const result = await project(strategy(waits)).run("s.ts", "backtest.yaml", "--json", "--no-report");
  expect(result.json()).toMatchObject({
    status: "finished",
    result: "cleaned up",
    partial: false,
    files: {},
  });
});

test.each([
  "while (!signal.aborted) await exchange.sleep(60_000).catch(() => {});",
  `while (!signal.aborted) for await (const _ of ${BARS});`,
  `for (;;) for await (const _ of ${BARS});`,
  "for (;;) await exchange.sleep(60_000).catch(() => {});",
])("a loop meant to run for ever ends with the history: %s", async (loop) => {
  const result = await project(strategy(loop)).run("s.ts", "backtest.yaml", "--json");
  expect([result.code, result.json()]).toMatchObject([0, { status: "finished", report: { rows: 10 } }]);
});

test.each([
  `for await (const _ of ${BARS});`,
  "while (!signal.aborted) await exchange.sleep(3_600_000).catch(() => {});",
])("a broken history file ends the run as a bad config: %s", async (loop) => {
  const broken = { "candles.csv": `${rising(20_000)}\n1836889600000,5,4,6,5,1\n` };
  const { run } = project({ ...strategy(loop), ...broken });
  expect(await run("s.ts", "backtest.yaml")).toMatchObject({
    code: 2,
    err: expect.stringMatching(/candles\.csv.*20,?002/),
  });
});

test("Ctrl-C on a backtest gives the report so far", async () => {
  const slow = `console.log("started");
    for await (const _ of ${BARS}) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);`;
  const { launch, path } = project({ ...strategy(slow), "candles.csv": rising(3000) });
  const { child, shown, done } = launch("run", "s.ts", "-c", "backtest.yaml");
  await shown("started");
  child.kill("SIGINT");
  expect(await done).toMatchObject({
    code: 130,
    out: expect.stringContaining("Partial result. The run was interrupted"),
  });
  expect(existsSync(path("s.report.html"))).toBe(true);
});

test.each([
  ["SIGINT", "await exchange.sleep(1e9, { signal })", 130],
  ["SIGTERM", 'await new Promise((resolve) => signal.addEventListener("abort", resolve))', 0],
] as const)("%s lets a strategy clean up with a working exchange", async (name, wait, code) => {
  const { file, engine } = await serve("bybit");
  const { child, shown, done } = project(
    strategy(`await exchange.placeOrder(${JSON.stringify(bid(LINEAR))});
      console.log("placed");
      try { ${wait}; } finally { await exchange.cancelAllOrders({ symbol }); }`),
  ).launch("run", "s.ts", "-c", file);
  await shown("placed");
  child.kill(name);
  expect(await done).toMatchObject({ code, err: expect.not.stringContaining("error") });
  expect(engine.orders().map(({ status }) => status)).toEqual(["canceled"]);
});

test("a second Ctrl-C ends even an endless loop", async () => {
  const { child, shown, done } = project(
    strategy(`console.log("started");
      await exchange.sleep(1e9, { signal }).catch(() => console.log("spinning"));
      for (;;);`),
  ).launch("run", "s.ts", "-c", "paper.yaml");
  await shown("started");
  child.kill("SIGTERM");
  await shown("spinning");
  child.kill("SIGINT");
  expect((await done).signal).toBe("SIGINT");
});

test("a timer that a strategy leaves behind neither holds the process nor spoils the JSON", async () => {
  const result = await project(strategy('setInterval(() => console.log("tick"), 50);')).run(
    "s.ts",
    "paper.yaml",
    "--json",
  );
  expect([result.code, result.json().status]).toEqual([0, "finished"]);
});

test.each([
  ["backtest.yaml", ["--report", "none/r.html"], "Its folder does not exist"],
  ["backtest.yaml", ["--fills", "."], "It is a folder"],
  ["backtest.yaml", ["--fills", "candles.csv"], "one of this run's own files"],
  ["paper.yaml", ["--fills", "f.csv"], "are for a backtest"],
  ["paper.yaml", ["-p", "size"], "Write name=value"],
  ["paper.yaml", ["-p", "a=1", "-p", "a=2"], "a is given twice"],
])("%s with %j is refused before the strategy is loaded", async (config, options, message) => {
  const { run, path } = project({ "s.ts": 'console.log("loaded");' });
  expect(await run("s.ts", config, ...options)).toMatchObject({
    code: 2,
    out: "",
    err: expect.stringContaining(message),
  });
  expect(existsSync(path("s.report.html"))).toBe(false);
});

test("danger is shown without a terminal too, and not over and over", () => {
  let text = "";
  const output = { write: (chunk: string) => (text += chunk) };
  const alert = alerter(new Screen({ stdout: {}, stderr: output } as never, true));
  const stop = {
    type: "client_stop",
    symbol: LINEAR,
    side: "long",
    stop: "stop_loss",
    message: "Refused.",
    time: 0,
  };
  for (const step of ["set", "failed", "failed", "abandoned"]) alert({ ...stop, step } as never);
  for (const state of ["armed", "lapsed", "armed"])
    alert({ type: "dead_man_switch", state, reason: "Slept.", time: 0 } as never);
  expect(text.trimEnd().split("\n")).toEqual([
    "1970-01-01 00:00:00 BTC/USDT:USDT long may lack its stop_loss. Refused.",
    "1970-01-01 00:00:00 Refused.",
    "1970-01-01 00:00:00 The dead man's switch has lapsed. Slept.",
    "1970-01-01 00:00:00 The dead man's switch is armed again.",
  ]);
});

test("the other commands answer for the start of a backtest, or refuse", async () => {
  const config = ["-c", project().path("backtest.yaml")];
  expect((await perpkit("markets", "--json", ...config)).json()).toMatchObject([
    { symbol: LINEAR, tickSize: "0.1" },
  ]);
  expect((await perpkit("balance", "--json", ...config)).json()).toMatchObject([{ total: "100000" }]);
  expect((await perpkit("ticker", LINEAR, "--json", ...config)).json()).toMatchObject({ last: "100" });
  expect((await perpkit("doctor", ...config)).code).toBe(0);
  const others = [["orders"], ["positions"], ["fills"], ["cancel-all", "-y"], ["flatten", "-y"]];
  for (const args of [...others, ["book", LINEAR], ["record", LINEAR], ["history", LINEAR, "--since", "1d"]])
    expect(await start([...args, ...config], true).done).toMatchObject({
      code: 2,
      err: expect.stringContaining("perpkit run"),
    });
});

test("no other command arms the dead man's switch", async () => {
  const { cli, simulator } = await serve("bybit", {}, { cancelAfterMs: 3000 });
  expect((await cli("positions")).code).toBe(0);
  expect(simulator.requests.filter(({ path }) => /dcp|disconnected/.test(path))).toEqual([]);
});
