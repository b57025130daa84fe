import { ExchangeError } from "@perpkit/core";
import { LONGEST_MS } from "../time/timing.js";

/** How far the venue's answers run behind its books, in milliseconds. */
export interface Lag {
  /**
   * For order lists, lookups, history and fills. A new order reaches the book half this long after it is
   * acknowledged, and reads show it this long after. Defaults to 0.
   */
  readonly ordersMs?: number | undefined;
  /** For positions, balances and the ledger. Defaults to 0. */
  readonly positionsMs?: number | undefined;
  /** For every private push. By default a push is as late as a read of the same thing. */
  readonly pushesMs?: number | undefined;
}

const FIELDS = ["ordersMs", "positionsMs", "pushesMs"];

function invalid(message: string): never {
  throw new ExchangeError("config", message);
}

export function checkLag(lag: Lag): void {
  if (typeof lag !== "object" || lag === null || Array.isArray(lag))
    invalid(
      `lag must be an object such as { ordersMs: 500, positionsMs: 2000 }, not ${JSON.stringify(lag)}.`,
    );
  for (const [name, ms] of Object.entries(lag)) {
    if (!FIELDS.includes(name)) invalid(`lag has no field ${name}. The fields are: ${FIELDS.join(", ")}.`);
    if (ms === undefined || (Number.isInteger(ms) && ms >= 0 && ms <= LONGEST_MS)) continue;
    const given = typeof ms === "string" ? `"${ms}"` : String(ms);
    invalid(`lag.${name} must be whole milliseconds from 0 to ${LONGEST_MS}, not ${given}.`);
  }
}
