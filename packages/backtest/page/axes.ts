import type uPlot from "uplot";
import { colour, fixed, stamp } from "./dom.js";

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

const STYLE: uPlot.Axis = {
  stroke: () => colour("muted"),
  font: "12px system-ui, sans-serif",
  grid: { stroke: () => colour("grid"), width: 1 },
  ticks: { show: false },
};

function timeLabel(time: number, step: number): string {
  const text = stamp(time);
  if (step >= 28 * DAY) return text.slice(0, 7);
  if (step >= DAY || time % DAY === 0) return text.slice(0, 10);
  if (step >= MINUTE) return text.slice(11, 16);
  return text.slice(11, step >= 1000 ? 19 : 23);
}

/** The fewest decimal places that tell marks a step apart. */
function placesOf(step: number): number {
  const [digits = "", exponent] = Number(step.toPrecision(6)).toExponential().split("e");
  return Math.min(Math.max(digits.replace(".", "").length - 1 - Number(exponent), 0), 20);
}

/** A time axis and a value axis. Every chart's has the same width, so that their times line up. */
export function axes(unit: string, width: number): uPlot.Axis[] {
  return [
    {
      ...STYLE,
      space: 84,
      size: 30,
      values: (_plot, times, _axis, _space, step) => times.map((time) => timeLabel(time, step)),
    },
    {
      ...STYLE,
      size: width,
      space: 36,
      values: (_plot, values, _axis, _space, step) =>
        values.map((value) => fixed(value, placesOf(step)) + unit),
    },
  ];
}
