import type { Decimal, MarginMode, TriggerSource } from "@perpkit/core";
import type { Engine } from "../../engine/engine.js";
import type { EngineOrder } from "../../engine/rows.js";

export type AlgoType = "trigger" | "conditional" | "oco" | "move_order_stop";

/** One half of a TP/SL. It has no `price` if it executes at market. */
export interface Stop {
  readonly kind: "tp" | "sl";
  readonly triggerPrice: Decimal;
  readonly by: TriggerSource;
  readonly price: Decimal | undefined;
}

/** An algo order, which is one of the engine's trigger orders or, as an `oco`, two. The first gives it its id. */
export interface Algo {
  readonly type: AlgoType;
  readonly ids: readonly string[];
  readonly clientId: string | undefined;
  readonly activation?: Decimal | undefined;
}

export interface Attached {
  readonly clientId: string | undefined;
  readonly stops: readonly Stop[];
}

/** What the venue knows of an order and the engine does not. */
export interface Note {
  readonly mode: MarginMode;
  readonly leverage: Decimal;
  readonly tag: string;
  readonly algo?: Algo | undefined;
  readonly attached?: Attached | undefined;
  /** What the latest amendments made of it, by which a late push tells them from the venue's own. */
  readonly amendments?: readonly { readonly reqId: string; readonly order: EngineOrder }[] | undefined;
  readonly timedOut?: boolean | undefined;
}

export class Notes {
  readonly #engine: Engine;
  readonly #byId = new Map<string, Note>();
  readonly #algoIds = new Map<string, string>();
  #waiting: (() => void)[] | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** An order that did not come through this front has its market's present settings. */
  of({ id, symbol }: EngineOrder): Note {
    const { marginMode: mode, leverage } = this.#engine.settings(symbol);
    return this.#byId.get(id) ?? { mode, leverage, tag: "" };
  }

  add(order: EngineOrder, note: Partial<Note>): void {
    this.#byId.set(order.id, { ...this.of(order), ...note });
    if (note.algo?.clientId !== undefined) this.#algoIds.set(note.algo.clientId, note.algo.ids[0] ?? "");
  }

  algoOf(order: EngineOrder): Algo {
    const { id, trailing, reduceOnly, leg, positionStop, clientOrderId } = order;
    const isStop = positionStop !== undefined || (reduceOnly && leg === undefined);
    const type = trailing ? "move_order_stop" : isStop ? "conditional" : "trigger";
    return this.#byId.get(id)?.algo ?? { type, ids: [id], clientId: clientOrderId };
  }

  /** The id of the latest algo order with a client id. */
  algoId(clientOrderId: string): string | undefined {
    return (
      this.#algoIds.get(clientOrderId) ??
      this.#engine.order({ clientOrderId }, ({ trigger }) => trigger !== undefined)?.id
    );
  }

  /** Runs a write. The engine reports an order before it returns its id, so what reads notes must wait for the end. */
  writing<A>(write: () => A): A {
    if (this.#waiting) return write();
    const waiting: (() => void)[] = [];
    this.#waiting = waiting;
    try {
      return write();
    } finally {
      try {
        for (const action of waiting) action();
      } finally {
        this.#waiting = undefined;
      }
    }
  }

  /** Runs an action now, or after the write that is under way. */
  whenWritten(action: () => void): void {
    if (this.#waiting) this.#waiting.push(action);
    else action();
  }
}
