/** Timers that can all be stopped at once. */
export class Timers {
  readonly #running = new Set<NodeJS.Timeout>();

  after(ms: number, action: () => void): void {
    const timer = setTimeout(() => {
      this.#running.delete(timer);
      action();
    }, ms);
    this.#running.add(timer);
  }

  every(ms: number, action: () => void): NodeJS.Timeout {
    const timer = setInterval(action, ms);
    this.#running.add(timer);
    return timer;
  }

  stop(): void {
    for (const timer of this.#running) clearTimeout(timer);
    this.#running.clear();
  }
}
