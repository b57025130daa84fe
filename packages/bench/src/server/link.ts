// A TCP relay that puts distance between two ends on loopback. It loses nothing and has no limit on bandwidth.

import { connect, createServer, type Server, type Socket } from "node:net";
import { type Distance, type Flow, machineMs } from "../contract.js";
import { HOST } from "./http.js";

/** Passes on what one socket receives, and then its end, each in order and no sooner than `dueAt` says. */
function relay(from: Socket, to: Socket, dueAt: () => number, onDelivery?: (bytes: number) => void): void {
  let queue = Promise.resolve();
  const later = (deliver: () => void): void => {
    const at = dueAt();
    queue = queue.then(async () => {
      // A timer may fire up to a millisecond early.
      while (machineMs() < at) await new Promise((resolve) => setTimeout(resolve, at - machineMs()));
      if (to.writable) deliver();
    });
  };
  from.on("data", (chunk) =>
    later(() => {
      onDelivery?.(chunk.length);
      to.write(chunk);
    }),
  );
  from.on("close", () => later(() => to.end()));
  from.on("error", () => from.destroy());
}

/** Relays to a port, and adds what it carries to `flow`. */
export function createLink(port: number, { roundTripMs, idleMs }: Distance, flow: Flow): Server {
  const oneWayMs = roundTripMs / 2;
  return createServer({ noDelay: true }, (client) => {
    flow.firstAt ??= machineMs();
    flow.connections++;
    // Loopback has connected the client at once, so its first bytes wait out the handshake that it was spared.
    const establishedAt = machineMs() + roundTripMs;
    const venue = connect({ host: HOST, port, noDelay: true });
    venue.setTimeout(idleMs, () => venue.destroy());
    relay(client, venue, () => Math.max(machineMs(), establishedAt) + oneWayMs);
    relay(
      venue,
      client,
      () => machineMs() + oneWayMs,
      (bytes) => {
        flow.downloaded += bytes;
      },
    );
  });
}
