// The lengths that OKX's dead man's switch can have.

export const COUNTDOWN_RULE = "whole seconds, from 10000 to 120000 ms";

export function takesCountdown(ms: number): boolean {
  return ms % 1000 === 0 && ms >= 10_000 && ms <= 120_000;
}
