import { type Emit, isLeft, isRecord, ok, type Pipeline, type Socket } from "@perpkit/core/adapter";
import { setDisconnectCancel } from "../endpoints/orders.js";

const TOPICS: ReadonlyMap<unknown, string> = new Map([
  ["DERIVATIVES", "dcp.future"],
  ["SPOT", "dcp.spot"],
]);
/** For the product that Bybit assumes when none is named. */
const OPTIONS_TOPIC = "dcp.option";

/**
 * Bybit cancels on disconnection only when a socket that was subscribed to the product's topic has gone. So once
 * the window is set through this pipeline, the topic is held until the Exchange closes.
 */
export function armingDisconnectCancel(api: Pipeline, socket: Socket, emit: Emit): Pipeline {
  const held = new Set<string>();

  function hold(name: string): void {
    if (held.has(name)) return;
    held.add(name);
    const ignore = (): void => {};
    socket.subscribe(
      { name, kind: "events", reader: () => () => ok(undefined) },
      {
        // A program that has finished must be let go, as that is what Bybit waits for.
        detached: true,
        next: ignore,
        live: ignore,
        stale: ignore,
        fail({ message }) {
          held.delete(name);
          const reason = `Orders will not be canceled on disconnection. ${message}`;
          emit({ type: "connection", name, state: "closed", reason });
        },
      },
    );
  }

  return {
    ...api,
    async send(endpoint, params, call, carrier) {
      const result = await api.send(endpoint, params, call, carrier);
      const mayBeSet = !isLeft(result) || result.left.kind === "outcome_unknown";
      if (mayBeSet && endpoint.path === setDisconnectCancel.path && isRecord(params))
        hold(TOPICS.get(params.product) ?? OPTIONS_TOPIC);
      return result;
    },
  };
}
