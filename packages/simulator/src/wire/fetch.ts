import type { WireReply } from "./front.js";
import type { Gateway } from "./gateway.js";
import { Timers } from "./timers.js";

const RESET = Object.assign(new Error("read ECONNRESET"), { code: "ECONNRESET" });

/** Serves a Request. A reset rejects with a TypeError, as in `fetch`, and whatever hangs ends when the signal aborts. */
export async function respond(gateway: Gateway, request: Request): Promise<Response> {
  const { method, signal } = request;
  const { pathname: path, search } = new URL(request.url);
  const wire = { method, path, query: search.slice(1), body: await request.text() };
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    const settle = (response: Response): void => {
      signal.removeEventListener("abort", abort);
      resolve(response);
    };
    signal.addEventListener("abort", abort, { once: true });
    gateway.serve(
      { ...wire, headers: Object.fromEntries(request.headers) },
      {
        timers: new Timers(),
        reply: (reply) => settle(new Response(reply.body, reply)),
        stall: (start) => settle(new Response(neverEnding(start, signal), start)),
        reset: () => {
          signal.removeEventListener("abort", abort);
          reject(new TypeError("fetch failed", { cause: RESET }));
        },
      },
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
