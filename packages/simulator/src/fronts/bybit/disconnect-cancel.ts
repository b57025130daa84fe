import type { EngineOrder } from "../../engine/rows.js";
import type { Catalog } from "../../wire/catalog.js";
import type { FrontContext } from "../../wire/front.js";
import type { Peer } from "../../wire/peer.js";

const PRODUCT = "DERIVATIVES";
const USUAL_SECONDS = 10;
const APPLY_MS = 10_000;

interface Change {
  readonly product: string;
  readonly seconds: number;
  readonly dueAt: number;
}

/** The account's disconnect-cancel: a window for each product, and the sockets that hold off the derivatives'. */
export class DisconnectCancel {
  /** The ids of the orders that it has canceled. */
  readonly canceled: Set<string> = new Set();
  readonly #context: FrontContext;
  readonly #catalog: Catalog;
  readonly #isEnabled: boolean | undefined;
  readonly #windows = new Map<string, number>();
  readonly #holders = new Set<Peer>();
  #changes: Change[] = [];
  #stopCountdown: (() => void) | undefined;

  /** If `isEnabled` is unset, setting a window enables the account. */
  constructor(context: FrontContext, catalog: Catalog, isEnabled: boolean | undefined) {
    this.#isEnabled = isEnabled;
    this.#context = context;
    this.#catalog = catalog;
    if (isEnabled) this.#windows.set(PRODUCT, USUAL_SECONDS);
  }

  /** No source shows a refusal for a product that is not enabled, so the request passes and does nothing. */
  set(product: string, seconds: number): void {
    const { engine } = this.#context;
    if (this.#isEnabled === undefined) this.#windows.set(product, seconds);
    else if (this.#windows.has(product))
      this.#changes.push({ product, seconds, dueAt: engine.now() + APPLY_MS });
  }

  /** The windows in force, in seconds, by product. */
  [Symbol.iterator](): Iterator<[string, number]> {
    return this.#inForce().entries();
  }

  /** Takes in a socket's state after each of its frames. A client that is back must also have resumed its pings. */
  heard(peer: Peer, isSubscribed: boolean, hasPinged: boolean): void {
    if (isSubscribed) this.#holders.add(peer);
    else this.#holders.delete(peer);
    if (!isSubscribed || !hasPinged) return;
    this.#stopCountdown?.();
    this.#stopCountdown = undefined;
  }

  /** The window runs from the first disconnection. A socket that is silent but open still counts as alive. */
  closed(peer: Peer): void {
    const seconds = this.#inForce().get(PRODUCT);
    if (!this.#holders.delete(peer) || this.#holders.size > 0 || seconds === undefined) return;
    this.#stopCountdown ??= peer.afterlife.after(seconds * 1000, () => this.#fire());
  }

  #inForce(): Map<string, number> {
    const now = this.#context.engine.now();
    for (const { product, seconds, dueAt } of this.#changes)
      if (dueAt <= now) this.#windows.set(product, seconds);
    this.#changes = this.#changes.filter(({ dueAt }) => dueAt > now);
    return this.#windows;
  }

  /** The documents say "all active orders", and do not spare triggers or a position's stops. */
  #fire(): void {
    const { engine, entry } = this.#context;
    this.#stopCountdown = undefined;
    const where = ({ symbol }: EngineOrder): boolean => this.#catalog.name(symbol) !== "";
    for (const order of entry.openOrders({ where })) {
      // One cancel can end another order, such as a stop that waits on it.
      if (entry.order(order)?.endReason !== undefined) continue;
      this.canceled.add(order.id);
      engine.cancelOrder(order);
    }
  }
}
