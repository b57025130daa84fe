import { EventEmitter } from "node:events";
import type { VenueClock } from "../time/venue-clock.js";
import type { RawSocket } from "./raw-socket.js";
import { reasonOf } from "./web-socket.js";

/** Who hears of what happens on one raw socket. */
export interface Listener {
  /** Once this is false, the socket's late events are ignored. */
  isCurrent(): boolean;
  onOpen(): void;
  onMessage(data: Buffer): void;
  /** A ping of the WebSocket protocol has come, and the socket itself has answered it. */
  onPing(): void;
  onDown(reason: string): void;
}

/** Passes a socket's events on. Each is also a chance to notice a sleep, which makes the socket a past one. */
export function listen(socket: RawSocket, venueClock: VenueClock, listener: Listener): void {
  const { isCurrent, onOpen, onMessage, onPing, onDown } = listener;
  const whileCurrent =
    <A>(hear: (value: A) => void) =>
    (value: A): void => {
      if (isCurrent()) venueClock.notice();
      if (isCurrent()) hear(value);
    };
  const onError = (error: Error): void => onDown(reasonOf(error));
  const onClose = (code: number): void => onDown(`closed with code ${code}`);
  socket.on("open", whileCurrent<void>(onOpen));
  socket.on("message", whileCurrent(onMessage));
  socket.on("error", whileCurrent(onError));
  socket.on("close", whileCurrent(onClose));
  // A socket of a user's own making may throw at an event that it does not know.
  if (socket instanceof EventEmitter) (socket as EventEmitter).on("ping", whileCurrent(onPing));
}
