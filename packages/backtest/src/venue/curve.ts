import type { Decimal } from "@perpkit/core";
import type { Point } from "../report/run.js";

const MOST_SPANS = 4000;

interface Extremes {
  low: Point;
  high: Point;
}

/** A line of any length in bounded memory. It keeps its ends, and the lowest and highest point of each span. */
export class Curve {
  #spans: Extremes[] = [];
  #first: Point | undefined;
  #spanLength = 1;
  #room = 0;

  add(time: number, value: Decimal): void {
    const span = this.#room-- > 0 ? this.#spans[this.#spans.length - 1] : undefined;
    if (!span) this.#begin({ time, value });
    else if (value.gt(span.high.value)) span.high = { time, value };
    else if (value.lt(span.low.value)) span.low = { time, value };
  }

  /** The line up to a last point, with one point for each moment. */
  pointsTo(last: Point): Point[] {
    const inner = this.#spans.flatMap(({ low, high }) => (low.time < high.time ? [low, high] : [high, low]));
    const points = [this.#first ?? last, ...inner, last];
    return points.filter(
      ({ time }, index) =>
        index === 0 || (time > (points[0] as Point).time && time !== points[index + 1]?.time),
    );
  }

  #begin(point: Point): void {
    this.#first ??= point;
    if (this.#spans.length === MOST_SPANS) {
      const spans = this.#spans;
      this.#spans = spans.flatMap((span, index) =>
        index % 2 ? [joined(spans[index - 1] as Extremes, span)] : [],
      );
      this.#spanLength *= 2;
    }
    this.#spans.push({ low: point, high: point });
    this.#room = this.#spanLength - 1;
  }
}

function joined(first: Extremes, next: Extremes): Extremes {
  return {
    low: next.low.value.lt(first.low.value) ? next.low : first.low,
    high: next.high.value.gt(first.high.value) ? next.high : first.high,
  };
}
