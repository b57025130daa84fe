import type { EngineEvent } from "../../engine/rows.js";
import type { Peer } from "../../wire/peer.js";
import { AccountEvents } from "./account-events.js";
import { type Binance, isOwn } from "./context.js";
import type { UserEvent } from "./listen-key.js";
import { OrderEvents } from "./order-events.js";

/**
 * Sends a family's account events for as long as a listen key lives, and returns the way to stop. Presenting the
 * key is the only login there is: a refused one closes the socket, and a delayed one holds its frames back.
 */
export function userStream(
  front: Binance,
  peer: Peer,
  key: string,
  send: (event: UserEvent) => void,
): () => void {
  const binance = { ...front, shown: front.pushed };
  const { engine, listenKey } = binance;
  const [orders, account] = [new OrderEvents(binance), new AccountEvents(binance)];
  const fault = peer.loginFault();
  let held: UserEvent[] | undefined = fault && [];
  let isOpen = true;

  if (fault?.kind === "refuse_login") peer.timers.after(0, () => peer.close());
  else if (fault) {
    peer.timers.after(fault.delayMs, () => {
      for (const event of held ?? []) send(event);
      held = undefined;
    });
  }

  function report({ e, ...fields }: UserEvent): void {
    if (listenKey.leftMs(key) === 0) return;
    const event = { e, E: engine.now(), T: engine.now(), ...fields };
    if (held) held.push(event);
    else send(event);
  }

  function eventsOf(event: EngineEvent): UserEvent[] {
    if (event.type === "order") return isOwn(binance, event.order) ? orders.changed(event.order) : [];
    if (event.type === "fill") return isOwn(binance, event.fill) ? orders.filled(event.fill) : [];
    if (event.type === "position")
      return isOwn(binance, event) ? account.position(engine.market(event.symbol)) : [];
    return event.type === "balance" ? account.balance(event.balance.currency) : [];
  }

  const stopPushing = binance.pushed.subscribe((event) => eventsOf(event).forEach(report));
  listenKey.listeners.add(report);
  function stop(): void {
    isOpen = false;
    stopPushing();
    listenKey.listeners.delete(report);
  }

  function watchKey(): void {
    if (!isOpen) return;
    const leftMs = listenKey.leftMs(key);
    if (leftMs > 0) peer.timers.after(Math.ceil(leftMs), watchKey);
    else {
      stop();
      send({ e: "listenKeyExpired", E: engine.now(), listenKey: key });
    }
  }
  watchKey();
  return stop;
}
