import type { IncomingMessage, Server } from "node:http";
import type { Socket } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import type { Tally } from "../contract.js";
import { accept } from "./v5.js";
import { checkSignature } from "./venue.js";

interface Frame {
  readonly op: string;
  readonly args: readonly unknown[];
  readonly req_id?: string;
  readonly reqId?: string;
}

const CONNECTION_ID = "d1c5v0hqo29q7gqe4kt0-3k";

/** Starts the pushes of a topic. `wire` is the connection under `socket`. */
export type Subscribe = (socket: WebSocket, wire: Socket, topic: string) => void;

/** Serves Bybit's public, private and trade sockets. */
export function serveSockets(server: Server, tally: Tally, subscribe: Subscribe): void {
  new WebSocketServer({ server }).on("connection", (socket, request) =>
    serveSocket(socket, request, tally, subscribe),
  );
}

function serveSocket(
  socket: WebSocket,
  { socket: wire, url: path }: IncomingMessage,
  tally: Tally,
  subscribe: Subscribe,
): void {
  let isLoggedIn = false;
  const send = (frame: object): void => socket.send(JSON.stringify(frame));

  function handle({ op, args, req_id, reqId }: Frame): void {
    const success = { retCode: 0, retMsg: "OK", op, connId: CONNECTION_ID };
    if (op === "order.create") {
      tally.requests++;
      if (!isLoggedIn) throw new Error("An order came before the login.");
      const data = accept(args[0] as Record<string, unknown>);
      send({ reqId, ...success, data, retExtInfo: {}, header: limitHeaders() });
    } else if (op === "auth") {
      checkSignature(args[0], args[2], `GET/realtime${args[1]}`);
      isLoggedIn = true;
      send(path === "/v5/trade" ? success : { success: true, ret_msg: "", op, conn_id: CONNECTION_ID });
    } else {
      send({ success: true, ret_msg: op === "ping" ? "pong" : "", conn_id: CONNECTION_ID, req_id, op });
      if (op === "subscribe") for (const topic of args) subscribe(socket, wire, String(topic));
    }
  }

  socket.on("error", () => socket.terminate());
  socket.on("message", (text) => {
    try {
      handle(JSON.parse(String(text)));
    } catch (error) {
      tally.fault ??= String(error);
      socket.terminate();
    }
  });
}

/** What Bybit adds to a reply, over REST and the trade socket alike. */
export function limitHeaders(): Record<string, string> {
  const now = String(Date.now());
  return {
    "X-Bapi-Limit": "10",
    "X-Bapi-Limit-Status": "9",
    "X-Bapi-Limit-Reset-Timestamp": now,
    Traceid: "5b0e7c2a9d41f3866e1a07c4b92d58f3",
    Timenow: now,
  };
}
