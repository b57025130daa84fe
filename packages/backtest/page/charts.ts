// The page's charts, which share one cursor and one span of time.

import uPlot from "uplot";
import { axes } from "./axes.js";
import { colour, element, stamp } from "./dom.js";

/** The shortest span that can be zoomed into, in milliseconds. */
const LEAST_SPAN = 10;

export interface Chart {
  readonly data: uPlot.AlignedData;
  readonly series: readonly uPlot.Series[];
  /** Follows each number on the value axis. */
  readonly unit?: string;
  readonly range?: uPlot.Scale.Range;
  /** What to say of the point under the cursor. */
  readonly describe: (index: number) => string;
  readonly hooks?: uPlot.Hooks.Arrays;
}

/** A line in one of the style sheet's colours. */
export function line(name: string, more: uPlot.Series = {}): uPlot.Series {
  return { stroke: () => colour(name), width: 1.25, points: { show: false }, ...more };
}

export class Charts {
  private readonly plots: uPlot[] = [];
  private readonly since: number;
  private readonly until: number;
  private readonly axisWidth = Number.parseFloat(
    getComputedStyle(element("#charts")).getPropertyValue("--axis"),
  );
  private min: number;
  private max: number;

  constructor(since: number, until: number) {
    this.since = this.min = since;
    this.until = this.max = Math.max(until, since + LEAST_SPAN);
    const move = (from: number, to: number) => (): void => {
      const span = this.max - this.min;
      this.show(this.min + from * span, this.min + to * span);
    };
    element("#earlier").onclick = move(-0.5, 0.5);
    element("#later").onclick = move(0.5, 1.5);
    element("#zoom-in").onclick = move(0.25, 0.75);
    element("#zoom-out").onclick = move(-0.5, 1.5);
    element("#zoom-all").onclick = () => this.show(this.since, this.until);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
      for (const plot of this.plots) plot.redraw(false);
    });
    this.show(this.min, this.max);
  }

  /** Shows a span of time on every chart, moved to lie within the run. */
  show(from: number, to: number): void {
    const span = Math.min(Math.max(Math.round(to - from), LEAST_SPAN), this.until - this.since);
    this.min = Math.min(Math.max(Math.round(from), this.since), this.until - span);
    this.max = this.min + span;
    const ends = [this.min, this.max].map((time) => stamp(time).slice(0, span < 600_000 ? 19 : 16));
    element("#span").textContent = `${ends.join(" to ")} UTC`;
    for (const plot of this.plots) plot.setScale("x", { min: this.min, max: this.max });
  }

  add(figure: HTMLElement, { data, series, unit = "", range, describe, hooks }: Chart): void {
    const [box, readout] = [element(".plot", figure), element("output", figure)];
    const size = (): { width: number; height: number } => ({
      width: box.clientWidth,
      height: box.clientHeight,
    });
    const read = ({ cursor: { idx } }: uPlot): void => {
      const time = data[0][idx ?? -1];
      readout.textContent = time === undefined ? "" : `${stamp(time).slice(0, 19)} · ${describe(idx ?? 0)}`;
    };
    const zoom = (plot: uPlot): void => {
      const { left, width } = plot.select;
      plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      if (width > 2) this.show(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
    };
    const options: uPlot.Options = {
      ...size(),
      ms: 1,
      tzDate: (time) => uPlot.tzDate(new Date(time), "Etc/UTC"),
      padding: [8, 28, 0, 0],
      legend: { show: false },
      scales: { x: { range: () => [this.min, this.max] }, y: range ? { range } : {} },
      axes: axes(unit, this.axisWidth),
      series: [{}, ...series],
      cursor: {
        y: false,
        drag: { x: true, y: false, setScale: false },
        sync: { key: "time", filters: { pub: (type) => type === "mousemove" || type === "mouseleave" } },
      },
      hooks: { ...hooks, setCursor: [read], setSelect: [zoom] },
    };
    const plot = new uPlot(options, data, box);
    plot.over.addEventListener("dblclick", () => this.show(this.since, this.until));
    new ResizeObserver(() => {
      if (box.clientWidth !== plot.width) plot.setSize(size());
    }).observe(box);
    this.plots.push(plot);
  }
}
