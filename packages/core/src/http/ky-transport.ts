import { right } from "fp-ts/lib/Either.js";
import ky, { type Options } from "ky";
import type { Lifetime } from "../time/lifetime.js";
import {
  ABORTED,
  MAX_REPLY_BYTES,
  networkFailure,
  type Sent,
  TOO_LARGE,
  type Transport,
  timedOut,
} from "./transport.js";

/**
 * Retries belong above the signer and the rate budget, and ky's timeout ends at the headers, so both are
 * off. A followed redirect would hand a signed request to another address.
 */
const ONCE: Options = { retry: 0, timeout: false, throwHttpErrors: false, redirect: "manual" };

/**
 * The default transport: ky over the keep-alive sender. Headers and bodies pass beside ky's Request and
 * Response rather than through them, because copying and streaming them would double the cost of a call.
 */
export function kyOverSender(sender: Transport): Transport {
  const placeholder = new Response(null);
  // ky goes on to `fetch` if the global Response has been replaced since, as some web frameworks do.
  const fetch = async (): Promise<Response> => placeholder;
  return async (request, waiting) => {
    let sent: Sent = ABORTED;
    // A hook that answers spares the clone of the Request that ky makes before it calls `fetch`. As it never
    // throws and always answers 200, ky's own retries and timeout have nothing to act on.
    const send = async (): Promise<Response> => {
      sent = await sender(request, waiting);
      return placeholder;
    };
    try {
      await ky(request.baseUrl + request.target, {
        method: request.method,
        hooks: { beforeRequest: [send] },
        fetch,
      });
      return sent;
    } catch (error) {
      return networkFailure(error);
    } finally {
      // A Request's signal is weakly held, which keeps this closure until a full collection. The reply need not stay.
      sent = ABORTED;
    }
  };
}

/** ky over a `fetch` of the user's own, which gets an ordinary, complete Request. */
export function kyOverFetch(
  fetch: typeof globalThis.fetch,
  timeoutMs: number,
  lifetime: Lifetime,
): Transport {
  return ({ method, baseUrl, target, headers, body }, { signal, detached }) =>
    new Promise((resolve) => {
      const controller = new AbortController();
      // The deadline settles the call itself, in case this fetch ignores its signal.
      const finish = (sent: Sent): void => {
        cancelTimer();
        stopListening();
        resolve(sent);
        if (sent._tag === "Left") controller.abort();
      };
      const cancelTimer = lifetime.clock.after(timeoutMs, () => finish(timedOut(timeoutMs)), { detached });
      const stopListening = lifetime.onEnd(signal, () => finish(ABORTED));
      const options = { ...ONCE, method, headers, body, fetch, signal: controller.signal };
      const exchange = async (): Promise<Sent> => read(await ky(baseUrl + target, options));
      exchange().then(finish, (error: unknown) => finish(networkFailure(error)));
    });
}

async function read(response: Response): Promise<Sent> {
  if (Number(response.headers.get("content-length")) > MAX_REPLY_BYTES) return TOO_LARGE;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) return TOO_LARGE;
    chunks.push(chunk);
  }
  const header = (name: string): string | undefined => response.headers.get(name) ?? undefined;
  return right({ status: response.status, body: String(Buffer.concat(chunks)), header });
}
