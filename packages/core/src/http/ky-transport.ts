import { isLeft, right } from "fp-ts/lib/Either.js";
import ky, { type Options } from "ky";
import type { Call } from "../contract/call.js";
import type { Lifetime } from "../time/lifetime.js";
import type { Sender, WireReply } from "./node-sender.js";
import {
  ABORTED,
  type HttpRequest,
  MAX_REPLY_BYTES,
  networkFailure,
  SendError,
  type Sent,
  TOO_LARGE,
  type Transport,
  textOf,
  timedOut,
} from "./transport.js";

/**
 * Retries belong above the signer and the rate budget, and ky's timeout ends at the headers, so both are
 * off. A followed redirect would hand a signed request to another address.
 */
const ONCE: Options = { retry: 0, timeout: false, throwHttpErrors: false, redirect: "manual" };

/** A target that a `Request` leaves as it is. */
const STAYS_AS_SIGNED = /^[\w/%.~:,@+-]*(\?[\w/%.~:,@+=&;!$()*[\]-]+)?$/;
const WITHOUT_BODY = [204, 205, 304];

/** ky over the keep-alive sender, which takes the place of `fetch` and keeps the deadline. */
export function kyOverSender({ send }: Sender): Transport {
  return async (request, call) => {
    // An adapter is promised that its query goes out byte for byte, and a Request would escape more of it.
    if (!STAYS_AS_SIGNED.test(request.target) || (request.method === "GET" && request.body !== undefined))
      return send(request, call);
    try {
      const response = await throughKy(request, (input) => fetchBy(send, input as Request, call));
      return replyOf(response, await response.text());
    } catch (error) {
      return networkFailure(error);
    }
  };
}

/** ky over a `fetch` of the user's own. */
export function kyOverFetch(
  fetch: typeof globalThis.fetch,
  timeoutMs: number,
  lifetime: Lifetime,
): Transport {
  return (request, { signal, detached }) =>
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
      const exchange = async (): Promise<Sent> =>
        readUpToLimit(await throughKy(request, fetch, controller.signal));
      exchange().then(finish, (error: unknown) => finish(networkFailure(error)));
    });
}

function throughKy(
  { method, baseUrl, target, headers, body }: HttpRequest,
  fetch: typeof globalThis.fetch,
  signal?: AbortSignal,
): Promise<Response> {
  return ky(baseUrl + target, { ...ONCE, method, headers, body, fetch, signal });
}

async function fetchBy(send: Sender["send"], request: Request, call: Call): Promise<Response> {
  const { origin, pathname, search } = new URL(request.url);
  const headers = Object.fromEntries(request.headers);
  const body = request.body ? await request.text() : undefined;
  const sent = await send(
    { method: request.method, baseUrl: origin, target: pathname + search, headers, body },
    call,
  );
  if (isLeft(sent)) throw new SendError(sent.left);
  return responseOf(sent.right);
}

function responseOf({ status, body, rawHeaders }: WireReply): Response {
  const headers = new Headers();
  for (let index = 0; index < rawHeaders.length; index += 2)
    headers.append(rawHeaders[index] ?? "", rawHeaders[index + 1] ?? "");
  // A Response has no room for the statuses above 599 that some gateways make up for their own failures.
  return new Response(WITHOUT_BODY.includes(status) ? null : body, {
    status: Math.min(status, 599),
    headers,
  });
}

async function readUpToLimit(response: Response): Promise<Sent> {
  if (Number(response.headers.get("content-length")) > MAX_REPLY_BYTES) return TOO_LARGE;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) return TOO_LARGE;
    chunks.push(chunk);
  }
  return replyOf(response, textOf(Buffer.concat(chunks)));
}

function replyOf({ status, headers }: Response, body: string): Sent {
  return right({ status, body, header: (name) => headers.get(name) ?? undefined });
}
