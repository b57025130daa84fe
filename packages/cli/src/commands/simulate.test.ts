import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { LINEAR, perpkit, scratch, serve, start, WIRE_VENUES } from "../cli.fixture.js";

async function simulate(...args: string[]) {
  const folder = join(scratch(), "new");
  const running = start(["simulate", "--json", "--out", folder, ...args]);
  await running.shown("configs");
  return {
    ...running,
    url: JSON.parse(running.seen.out).url,
    file: (venue: string) => join(folder, `${venue}.yaml`),
  };
}

test.each(WIRE_VENUES)("doctor passes on the config that it writes for %s", async (venue) => {
  const { file } = await simulate();
  const { code, out } = await perpkit("doctor", "-c", file(venue));
  expect(out).toMatch(/^\d\d passed, 0 failed, 0 warnings/m);
  expect(code).toBe(0);
});

test("prices move, and the clock can be wrong", async () => {
  const { file } = await simulate("--tick", "20", "--clock-skew", "-3600000");
  const ticker = async () => (await perpkit("ticker", LINEAR, "--json", "-c", file("bybit"))).json();
  await vi.waitUntil(async () => (await ticker()).last !== "60000", 20_000);
  expect((Date.now() - (await ticker()).time) / 3_600_000).toBeCloseTo(1, 1);
});

test("the same seed gives the same faults", async () => {
  const statuses = async (seed: string) => {
    const { url } = await simulate("--seed", seed, "--faults", "0.5", "--fault-kinds", "error_before");
    const seen = [];
    while (seen.length < 20) seen.push((await fetch(`${url}/v5/market/time`)).status);
    return seen;
  };
  const first = await statuses("7");
  expect(new Set(first)).toEqual(new Set([200, 502]));
  expect(await statuses("7")).toEqual(first);
  expect(await statuses("8")).not.toEqual(first);
});

test("it replaces its own files, and nobody else's", async () => {
  const { file } = await simulate();
  const folder = join(file("bybit"), "..");
  await start(["simulate", "--out", folder]).shown("Serving");
  writeFileSync(file("futuresopenapi"), "mine");
  expect(await perpkit("simulate", "--out", folder)).toMatchObject({ code: 2, out: "" });
  expect(readFileSync(file("futuresopenapi"), "utf8")).toBe("mine");
});

test("a port in use is named", async () => {
  const { port } = new URL((await serve("bybit")).server.url);
  expect(await perpkit("simulate", "--port", port)).toMatchObject({
    code: 2,
    err: expect.stringContaining("EADDRINUSE"),
  });
});
