/** Marks a socket whose absence the venue acts on, as a dead man's switch does. */
export interface Lifeline {
  /** How long the socket may be down. */
  readonly windowMs: number;
  /** Called after each frame from the venue. */
  onHeard?(): void;
}

/** Venues count connections, so attempts never settle at a quicker pace than this. */
const LEAST_PAUSE_MS = 1000;
/** The window has been missed, but whatever is placed from now on has no cover until the socket is back. */
const LATE_PAUSE_MS = 5000;
const LEAST_STEP_MS = 1500;

/** The longest pause between attempts to connect. */
export function pauseMs(windowMs: number, isInTime: boolean): number {
  return isInTime ? Math.min(Math.max(LEAST_PAUSE_MS, windowMs / 10), LATE_PAUSE_MS) : LATE_PAUSE_MS;
}

/** How long opening or subscribing may hang, so that there is time left for another try. */
export function stepMs(windowMs: number): number {
  return Math.max(LEAST_STEP_MS, Math.round(windowMs / 3));
}
