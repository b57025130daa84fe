import type { WireReply } from "./front.js";
import type { Gateway } from "./gateway.js";
import type { Hop, Network } from "./network.js";
import { Timers } from "./timers.js";

const RESET = Object.assign(new Error("read ECONNRESET"), { code: "ECONNRESET" });

const atOnce: Hop = (arrive) => arrive();

/** Serves a Request. A reset rejects with a TypeError, as in `fetch`, and whatever hangs ends when the signal aborts. */
export async function respond(gateway: Gateway, network: Network, request: Request): Promise<Response> {
  const { method, signal } = request;
  const { toVenue, toClient } = network.isInstant ? { toVenue: atOnce, toClient: atOnce } : network;
  const { pathname: path, search } = new URL(request.url);
  const wire = { method, path, query: search.slice(1), body: request.body ? await request.text() : "" };
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    const settle = (response: Response): void => {
      signal.removeEventListener("abort", abort);
      resolve(response);
    };
    signal.addEventListener("abort", abort, { once: true });
    const reset = (): void => {
      signal.removeEventListener("abort", abort);
      reject(new TypeError("fetch failed", { cause: RESET }));
    };
    toVenue(() =>
      gateway.serve(
        { ...wire, headers: Object.fromEntries(request.headers) },
        {
          timers: new Timers(gateway.timing),
          reply: (reply) => toClient(() => settle(new Response(reply.body, reply))),
          stall: (start) => toClient(() => settle(new Response(neverEnding(start, signal), start))),
          reset: () => toClient(reset),
        },
      ),
    );
  });
}

function neverEnding({ body }: WireReply, signal: AbortSignal): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start(controller) {
      controller.enqueue(new TextEncoder().encode(body));
      signal.addEventListener("abort", () => controller.error(signal.reason), { once: true });
    },
  });
}
