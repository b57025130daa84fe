import { createHash } from "node:crypto";
import { pageAssets } from "./assets.js";
import { chartData } from "./chart-data.js";
import { cautions, period } from "./figures.js";
import { html, json, Markup } from "./markup.js";
import type { BacktestReport } from "./report.js";
import { byMarket, charts, headline, roundTrips, sentences, statistics, stillOpen } from "./sections.js";

/** How the report's page is headed. */
export interface ReportHtmlOptions {
  /** Heads the page. It is shown as text, whatever it holds. Defaults to "Backtest". */
  readonly title?: string | undefined;
}

/** A report as one HTML page that needs no other file and no network. */
export function reportHtml(report: BacktestReport, { title = "Backtest" }: ReportHtmlOptions = {}): string {
  const { script, style } = pageAssets();
  // Only these two may run, and nothing may be fetched, even if some text were ever taken for markup.
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  const symbols = report.markets.map(({ symbol }) => symbol).join(", ");
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(style)}</style>
</head>
<body>
<header><h1>${title}</h1><p>${symbols} · ${period(report)}</p></header>
<main>
${sentences("warnings", "Warnings", cautions(report))}
${headline(report)}
${charts(report)}
${statistics(report)}
${sentences("assumptions", "Assumptions", report.assumptions)}
${byMarket(report)}
${stillOpen(report)}
${roundTrips(report)}
</main>
<footer>Simulated by perpkit on history, and drawn with uPlot. All times are UTC.</footer>
<script type="application/json" id="data">${json(chartData(report))}</script>
<script>${new Markup(script)}</script>
</body>
</html>
`.source;
}

function hashOf(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}
