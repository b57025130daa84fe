import type { ClientRequest } from "node:http";
import type { Socket } from "node:net";
import type { Network } from "../http/network.js";
import { networkCode, SendError, USER_AGENT } from "../http/transport.js";
import { importLazily } from "../util/import-lazily.js";
import { MAX_FRAME_BYTES } from "./frames.js";
import type { RawSocket } from "./raw-socket.js";

const importWs = importLazily("ws", () => import("ws"));

/** The built-in way to open a socket. `ws` is loaded only when one is needed. */
export async function builtInOpener(network: Network): Promise<(url: string) => RawSocket> {
  const { WebSocket } = await importWs();
  return (url) => {
    let wire: Socket | undefined;
    let isHeld = true;
    const hold = (held: boolean): void => {
      isHeld = held;
      if (held) wire?.ref();
      else wire?.unref();
    };
    // `ws` has no `unref`, and shows its TCP socket only through the request that opens it.
    const finishRequest = (request: ClientRequest): void => {
      request.once("socket", (socket) => {
        wire = socket;
        hold(isHeld);
      });
      request.end();
    };
    const options = {
      agent: network.socketAgent(url),
      headers: { "User-Agent": USER_AGENT },
      finishRequest,
      maxPayload: MAX_FRAME_BYTES,
      perMessageDeflate: false,
    };
    return Object.assign(new WebSocket(url, options), { ref: () => hold(true), unref: () => hold(false) });
  };
}

/** Why a socket failed, in words that hold nothing of its address or headers. */
export function reasonOf(error: Error): string {
  if (error instanceof SendError) return error.message.replace(/\.( Check proxy\.)?$/, "");
  const status = /^Unexpected server response: (\d{3})$/.exec(error.message)?.[1];
  if ("code" in error && error.code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH")
    return `a frame was larger than ${MAX_FRAME_BYTES} bytes`;
  return status ? `HTTP ${status}` : networkCode(error);
}
