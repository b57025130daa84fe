// The arithmetic of a late position. The true position is a starting position plus every known trade. A reading
// shows the start plus the trades before some moment of its span, so each reading bounds the start.

import { Decimal } from "../decimal.js";
import type { Span } from "./timeline.js";

export interface Range {
  readonly low: Decimal;
  readonly high: Decimal;
}

/** A change in the net position, at some moment of its span. */
export interface Step extends Span {
  readonly delta: Decimal;
}

export function exactly(value: Decimal): Range {
  return { low: value, high: value };
}

export function overlap(a: Range, b: Range): Range | undefined {
  const [low, high] = [Decimal.max(a.low, b.low), Decimal.min(a.high, b.high)];
  return low.lte(high) ? { low, high } : undefined;
}

export function hull(a: Range, b: Range | undefined): Range {
  return b ? { low: Decimal.min(a.low, b.low), high: Decimal.max(a.high, b.high) } : a;
}

export function shifted({ low, high }: Range, by: Decimal): Range {
  return { low: low.add(by), high: high.add(by) };
}

export function total(steps: readonly Step[]): Decimal {
  return Decimal.sum(steps.map(({ delta }) => delta));
}

/** The steps that a reading may show, or may not. */
export function inQuestion<S extends Step>(steps: readonly S[], span: Span): S[] {
  return steps.filter(({ from, to }) => to >= span.from && from <= span.to);
}

/** Where the position started, if it stood at `net` at some moment of the span. */
export function startRange(net: Decimal, span: Span, steps: readonly Step[]): Range {
  const rest = net.sub(total(steps.filter(({ to }) => to < span.from)));
  const open = inQuestion(steps, span);
  if (open.length === 0) return exactly(rest);
  const reversed = open.map((step) => ({ ...step, delta: step.delta.neg() }));
  return { low: rest.sub(mostShown(open, span)), high: rest.add(mostShown(reversed, span)) };
}

/** The most that steps can add up to at one moment of a span: rises as early as they can be, and falls as late. */
function mostShown(steps: readonly Step[], span: Span): Decimal {
  const timed = steps
    .map(({ delta, from, to }) => ({ delta, at: delta.isPositive() ? from : to }))
    .filter(({ at }) => at <= span.to)
    .sort((a, b) => a.at - b.at || b.delta.cmp(a.delta));
  let sum = Decimal.ZERO;
  let most = sum;
  for (const { delta, at } of timed) {
    sum = sum.add(delta);
    most = at < span.from ? sum : Decimal.max(most, sum);
  }
  return most;
}
