import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { reportHtml } from "perpkit/backtest";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { buildReport } from "../../packages/backtest/src/report/build.js";
import {
  BTC,
  busyRun,
  D,
  fill,
  marketOf,
  points,
  runWith,
  T0,
  tradedRun,
} from "../../packages/backtest/src/report/run.fixture.js";
import type { Run } from "../../packages/backtest/src/report/run.js";
import { startBrowser, WITHOUT_CHROMIUM } from "./browser.js";

it("carries the licence of its chart library", () => {
  expect(reportHtml(buildReport(runWith()))).toMatch(/includes uPlot\.\s+The MIT License/);
});

describe.skipIf(WITHOUT_CHROMIUM)("a report in chromium", () => {
  let browser: Browser;
  let folder: string;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "perpkit-report-"));
    browser = await startBrowser();
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  /** Opens a run's report far from UTC. The test fails on any error, message or request beyond the file's own. */
  async function open(run: Run, { title, ...options }: BrowserContextOptions & { title?: string } = {}) {
    const url = pathToFileURL(join(folder, "report.html"));
    writeFileSync(url, reportHtml(buildReport(run), { title }));
    const page = await browser.newPage({ timezoneId: "Asia/Tokyo", locale: "de-DE", ...options });
    const seen: string[] = [];
    page.on("request", (request) => seen.push(request.url()));
    page.on("pageerror", (error) => seen.push(String(error)));
    page.on("console", (message) => seen.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      expect(seen).toEqual([url.href]);
    });
    await page.goto(url.href);
    return page;
  }

  /** How many pixels of a chart are near one of the style sheet's colours. */
  function painted(page: Page, chart: string, colour: string): Promise<number> {
    return page.$eval(
      `${chart} canvas`,
      (canvas: HTMLCanvasElement, name) => {
        const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`).trim();
        const wanted = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d")!;
        copy.drawImage(canvas, 0, 0);
        const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
        let count = 0;
        for (let at = 0; at < data.length; at += 4)
          if (data[at + 3]! > 100 && wanted.every((part, index) => Math.abs(data[at + index]! - part) < 6))
            count++;
        return count;
      },
      colour,
    );
  }

  async function hover(page: Page, chart: string, fraction: number) {
    const over = page.locator(`${chart} .u-over`);
    await over.hover({ position: { x: (await over.boundingBox())!.width * fraction, y: 40 } });
  }

  const cells = (page: Page, row: number) =>
    page.locator(`#trips tbody tr:nth-child(${row}) td`).allTextContents();

  it("draws the charts, and shows the figures", async () => {
    const page = await open(
      tradedRun({ warnings: ["Two bars are missing."], assumptions: ["Dates are UTC."] }),
    );
    expect(await painted(page, "#equity", "equity")).toBeGreaterThan(500);
    expect(await painted(page, "#equity", "held")).toBeGreaterThan(500);
    expect(await painted(page, "#drawdown", "loss")).toBeGreaterThan(500);
    expect(await painted(page, "#price-0", "price")).toBeGreaterThan(500);
    // Four buys and a sell, of about 45 pixels each.
    expect(await painted(page, "#price-0", "buy")).toBeGreaterThan(100);
    expect(await painted(page, "#price-0", "sell")).toBeGreaterThan(20);
    expect(await painted(page, "#price-0", "liquidation")).toBe(0);

    const pairs = await page.$$eval(".pair", (all) =>
      all.map((pair) => [...pair.children].map((part) => part.textContent)),
    );
    expect(Object.fromEntries(pairs)).toMatchObject({
      "Net profit": "+30.75 USDT",
      "Fees paid": "9.00 USDT",
      "Funding paid": "0.25 USDT",
      "Max drawdown": "11.75 USDT",
      "Buy-and-hold return": "+25.00%",
      "Round trips": "2",
      Sharpe: "n/a",
    });
    expect((await cells(page, 1)).join("|")).toBe(
      "2025-01-01 01:00|3 h|BTC/USDT:USDT|long|3|110|125|6.00|-0.50|+38.50 USDT",
    );
    expect(await page.textContent("main > :first-child")).toBe("WarningsTwo bars are missing.");
    expect(await page.textContent("#assumptions li")).toBe("Dates are UTC.");
  });

  it("moves the cursor and zooms on every chart at once, in UTC", async () => {
    const page = await open(tradedRun());
    await hover(page, "#equity", 0.4);
    expect(await page.locator("output").allTextContents()).toEqual([
      expect.stringContaining("2025-01-01 04:00:00 · 1,037.50 USDT"),
      "2025-01-01 04:00:00 · 0.00%",
      "2025-01-01 04:00:00 · sell 4 at 125",
    ]);
    await page.mouse.down();
    await hover(page, "#equity", 0.6);
    await page.mouse.up();
    expect(await page.textContent("#span")).toMatch(
      /^2025-01-01 0(3:59|4:00) to 2025-01-01 0(5:59|6:00) UTC$/,
    );
    await hover(page, "#price-0", 0.02);
    expect(await page.textContent("#price-0 output")).toBe("2025-01-01 04:00:00 · sell 4 at 125");

    await page.dblclick("#drawdown .u-over");
    expect(await page.textContent("#span")).toBe("2025-01-01 00:00 to 2025-01-01 10:00 UTC");
    await page.click("#trips tbody tr:nth-child(2) a");
    expect(await page.textContent("#span")).toBe("2025-01-01 03:00 to 2025-01-01 06:00 UTC");
  });

  it("shows users' text as text", async () => {
    const text = `</script></title><!--<script>"'&amp;<img src=x onerror=console.log(1)>$&`;
    const market = marketOf(text, text);
    const run = runWith({
      currency: market.settle,
      markets: [market, BTC].map((each) => ({ market: each, prices: points([1, 2]), settleValue: D(1) })),
      fills: [fill(1, "buy 1 at 1", {}, market), fill(2, "sell 2 at 2, closed 1, pnl 1", {}, market)],
      warnings: [text],
      assumptions: [text],
    });
    const page = await open(run, { title: text });
    expect(await page.title()).toBe(text);
    expect(await page.locator("h1, li").allTextContents()).toEqual([text, text, text]);
    expect(await cells(page, 1)).toContain(market.symbol);
    expect(await page.textContent("#markets td")).toBe(market.symbol);
    expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 2]);
  });

  it("fits a narrow screen, and follows the theme", async () => {
    const fills = [
      fill(1, "buy 9 at 100"),
      fill(2, "sell 9 at 90, closed 9, pnl -90", { cause: "liquidation" }),
    ];
    const page = await open(runWith({ fills }));
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.setViewportSize({ width: 360, height: 700 });
    await expect
      .poll(() => page.$eval("canvas", ({ width }) => width), { timeout: 20_000 })
      .toBeLessThan(360);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background()).not.toBe(light);
    await expect
      .poll(() => painted(page, "#price-0", "liquidation"), { timeout: 20_000 })
      .toBeGreaterThan(50);
    expect(await page.textContent("#warnings li")).toBe("A position was liquidated once.");
  });

  it("shows a year's round trips a page at a time", async () => {
    const page = await open(busyRun(4182));
    expect(await painted(page, "#price-0", "buy")).toBeGreaterThan(1000);
    await page.click("#next");
    expect(await page.textContent("#page")).toBe("21 to 40 of 2,091");
    await page.selectOption("#order", "worst");
    expect((await cells(page, 1)).at(-1)).toBe(await page.textContent("dt:text('Worst round trip') + dd"));
  });

  it("opens for a run that has not begun", async () => {
    const page = await open(
      runWith({ until: T0, equity: [], markets: [{ market: BTC, prices: [], settleValue: D(1) }] }),
    );
    await hover(page, "#equity", 0.5);
    expect(await page.locator("canvas").count()).toBe(3);
    expect(await page.textContent("#trips p")).toBe("No position was opened and closed.");
  });
});
