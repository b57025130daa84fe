// Agents that connect directly or through a tunnel, and know which connections have not carried anything yet.

import http from "node:http";
import https from "node:https";
import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import type { Tunneler } from "./tunnel.js";

/** The options of a request. Node hands them on to the agent when it needs a connection. */
export interface SendOptions extends http.ClientRequestArgs {
  readonly detached?: boolean | undefined;
  /** What TLS is to run over, in place of a connection of its own. */
  readonly socket?: Socket | undefined;
}

const opening = new WeakSet<Duplex>();

/** Whether anything that was written to a request's socket can have left this machine. */
export function hasOpened(socket: Duplex | null): boolean {
  return socket !== null && !opening.has(socket);
}

/** Whether it speaks TLS is fixed by the address that it is made for, tunnel or no tunnel. */
export function agentFor(
  url: URL,
  tunnel: Tunneler | undefined,
  settings: http.AgentOptions = {},
): http.Agent {
  const isSecure = url.protocol === "https:" || url.protocol === "wss:";
  const agent = isSecure ? new https.Agent(settings) : new http.Agent(settings);
  const dial = agent.createConnection.bind(agent);

  function open(options: SendOptions): Duplex {
    const socket = dial(options) as Duplex;
    opening.add(socket);
    return socket.once(isSecure ? "secureConnect" : "connect", () => opening.delete(socket));
  }

  agent.createConnection = (options: SendOptions, done) => {
    if (!tunnel) return open(options);
    tunnel({ host: options.host ?? "", port: options.port ?? "", detached: options.detached === true })
      .then((socket) => (isSecure ? open({ ...options, socket }) : socket))
      .then(
        (socket) => done?.(null, socket),
        (error: Error) => done?.(error, undefined as never),
      );
    return undefined;
  };
  // Deno sends a request that is marked as reusing a socket again when that breaks, even an order that arrived.
  const reuse = agent.reuseSocket.bind(agent);
  agent.reuseSocket = (socket, request) => {
    reuse(socket, request);
    request.reusedSocket = false;
  };
  return agent;
}
