// The parts of the page. All but the charts and the round trips can be read without its script.

import { TRIP_COLUMNS } from "./chart-data.js";
import { figureGroups } from "./figures.js";
import { amount, digits, percent, price, ratio, signed } from "./format.js";
import { html, type Markup } from "./markup.js";
import type { BacktestReport } from "./report.js";

/** The class that colours a figure by its sign. */
function tone(figure: string): string {
  if (figure.startsWith("+")) return "gain";
  return figure.startsWith("-") ? "loss" : "";
}

export function sentences(id: string, title: string, items: readonly string[]): Markup | false {
  const list = items.map((item) => html`<li>${item}</li>`);
  return items.length > 0 && html`<section id="${id}"><h2>${title}</h2><ul>${list}</ul></section>`;
}

export function headline(report: BacktestReport): Markup {
  const { currency, buyAndHold } = report;
  const tiles = [
    [
      "Net profit",
      `${signed(amount(report.netPnl, currency))} ${currency}`,
      `${signed(percent(report.totalReturn))}, buy and hold ${signed(percent(buyAndHold?.totalReturn))}`,
    ],
    [
      "Max drawdown",
      percent(report.maxDrawdownFraction.toNumber()),
      `${amount(report.maxDrawdown, currency)} ${currency}`,
    ],
    ["Sharpe", ratio(report.sharpe), `Sortino ${ratio(report.sortino)}`],
    ["Round trips", digits(report.roundTrips.length), `Win rate ${percent(report.winRate)}`],
  ] as const;
  return html`<dl class="tiles">${tiles.map(
    ([label, figure, note]) =>
      html`<div class="tile"><dt>${label}</dt><dd class="figure ${tone(figure)}">${figure}</dd><dd>${note}</dd></div>`,
  )}</dl>`;
}

export function charts({ currency, markets }: BacktestReport): Markup {
  const key = (name: string, label: string): Markup => html`<span class="key ${name}">${label}</span>`;
  const chart = (id: string, title: string, ...keys: (Markup | false)[]): Markup =>
    html`<figure id="${id}"><figcaption><b>${title}</b>${keys}<output aria-live="off"></output></figcaption>
<div class="plot" role="img" aria-label="Chart: ${title}"></div></figure>`;
  const prices = markets.map(({ symbol, liquidations }, index) =>
    chart(
      `price-${index}`,
      symbol,
      key("buy", "Buy"),
      key("sell", "Sell"),
      liquidations > 0 && key("liquidation", "Liquidation"),
    ),
  );
  return html`<section id="charts">
<div class="bar"><span id="span"></span><span>
<button id="earlier" aria-label="Earlier">←</button> <button id="later" aria-label="Later">→</button>
<button id="zoom-out" aria-label="Zoom out">−</button> <button id="zoom-in" aria-label="Zoom in">+</button>
<button id="zoom-all">All</button></span></div>
<noscript><p>The charts and the round trips need JavaScript.</p></noscript>
${chart("equity", `Equity, ${currency}`, key("equity", "Strategy"), key("held", "Buy and hold"))}
${chart("drawdown", "Drawdown")}
${prices}
<p>Drag across a chart to zoom, and double-click to see it all. Over a long run the lines keep only the highs
and lows of a few thousand spans; every fill is marked at its own time and price.</p>
</section>`;
}

export function statistics(report: BacktestReport): Markup {
  const groups = figureGroups(report).map(({ title, figures }) => {
    const pairs = figures.map(
      ([label, value]) =>
        html`<div class="pair"><dt>${label}</dt><dd class="${tone(value)}">${value}</dd></div>`,
    );
    return html`<section><h2>${title}</h2><dl>${pairs}</dl></section>`;
  });
  return html`<div class="groups">${groups}</div>`;
}

/** A table whose last column is coloured by its sign. */
function table(columns: readonly string[], rows: readonly (readonly string[])[]): Markup {
  const head = columns.map((column) => html`<th scope="col">${column}</th>`);
  const body = rows.map((row) => {
    const last = row.at(-1) ?? "";
    const cells = row.slice(0, -1).map((cell) => html`<td>${cell}</td>`);
    return html`<tr>${cells}<td class="${tone(last)}">${last}</td></tr>`;
  });
  return html`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export function byMarket({ markets, currency }: BacktestReport): Markup | false {
  const columns = [
    "Market",
    "Fills",
    "Round trips",
    "Turnover",
    "Fees paid",
    "Funding",
    "Realized",
    "Unrealized",
  ];
  const rows = markets.map((market) => [
    market.symbol,
    ...[market.fillCount, market.roundTripCount].map((count) => digits(count)),
    ...[market.turnover, market.fees].map((value) => amount(value, currency)),
    ...[market.funding, market.realizedPnl, market.unrealizedPnl, market.netPnl].map((value) =>
      signed(amount(value, currency)),
    ),
  ]);
  const split = table([...columns, "Net profit"], rows);
  return rows.length > 1 && html`<section id="markets"><h2>By market, ${currency}</h2>${split}</section>`;
}

export function stillOpen({ positions }: BacktestReport): Markup | false {
  const rows = positions.map(({ symbol, side, quantity, entryPrice, unrealizedPnl, currency }) => [
    symbol,
    side,
    digits(quantity),
    price(entryPrice),
    `${signed(amount(unrealizedPnl, currency))} ${currency}`,
  ]);
  const open = table(["Market", "Side", "Quantity", "Entry", "Unrealized profit"], rows);
  return rows.length > 0 && html`<section id="positions"><h2>Still open</h2>${open}</section>`;
}

export function roundTrips(report: BacktestReport): Markup {
  if (report.roundTrips.length === 0)
    return html`<section id="trips"><h2>Round trips</h2><p>No position was opened and closed.</p></section>`;
  const orders = ["oldest", "newest", "best", "worst", "longest"].map(
    (order) => html`<option value="${order}">${order} first</option>`,
  );
  return html`<section id="trips"><div class="bar"><h2>Round trips</h2><span id="page"></span><span>
<select id="order" aria-label="Order">${orders}</select>
<button id="previous" aria-label="Previous page">←</button> <button id="next" aria-label="Next page">→</button>
</span></div>${table(TRIP_COLUMNS, [])}</section>`;
}
