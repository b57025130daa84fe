// A market's price, with its fills on it.

import uPlot from "uplot";
import type { PageFill, PageMarket } from "../src/report/page-data.js";
import { type Charts, line } from "./charts.js";
import { colour } from "./dom.js";

interface Point {
  readonly time: number;
  readonly price: number;
  readonly fill?: PageFill;
}

export function drawPrice(charts: Charts, figure: HTMLElement, { prices, fills }: PageMarket): void {
  // The prices are thinned out, so the line runs through the fills too, or they would float beside it.
  const points = prices[0]
    .map((time, index): Point => ({ time, price: prices[1][index] ?? 0 }))
    .concat(fills.map((fill) => ({ time: fill[0], price: fill[1], fill })))
    .sort((a, b) => a.time - b.time);

  charts.add(figure, {
    data: [points.map(({ time }) => time), points.map(({ price }) => price)],
    series: [line("price", { width: 1 })],
    describe: (index) => {
      const { price = 0, fill } = points[index] ?? {};
      const at = price.toLocaleString("en-US", { maximumSignificantDigits: 15 });
      return fill ? `${fill[2]} ${fill[3]} at ${at}` : at;
    },
    hooks: {
      drawAxes: [(plot) => drawMarks(plot, points, ["buy", "sell"])],
      draw: [(plot) => drawMarks(plot, points, ["liquidation"])],
    },
  });
}

/** Buys point up at their price and sells down. The more there are in view, the smaller they are drawn. */
function drawMarks(plot: uPlot, points: readonly Point[], kinds: readonly PageFill[2][]): void {
  const { ctx, bbox } = plot;
  const { min = 0, max = 0 } = plot.scales.x ?? {};
  const inView = points.filter(({ time, fill }) => fill && time >= min && time <= max);
  const crowding = inView.length / (bbox.width / uPlot.pxRatio);
  for (const kind of kinds) {
    const isLiquidation = kind === "liquidation";
    const size = uPlot.pxRatio * (isLiquidation || crowding < 0.15 ? 5 : crowding < 0.8 ? 3.5 : 2);
    const height = size * (kind === "buy" ? 1.8 : -1.8);
    // Marks that would cover each other are drawn once, so the work is bounded by the size of the chart.
    const taken = new Set<number>();
    ctx.save();
    ctx.fillStyle = colour(kind);
    for (const { time, price, fill } of inView) {
      if (fill?.[2] !== kind) continue;
      const [x, y] = [plot.valToPos(time, "x", true), plot.valToPos(price, "y", true)];
      const cell = Math.round(x / size) * 65_536 + Math.round(y / size);
      if (taken.has(cell)) continue;
      taken.add(cell);
      ctx.beginPath();
      if (isLiquidation) ctx.arc(x, y, size, 0, 2 * Math.PI);
      else {
        ctx.moveTo(x, y);
        ctx.lineTo(x - size, y + height);
        ctx.lineTo(x + size, y + height);
      }
      ctx.fill();
    }
    ctx.restore();
  }
}
