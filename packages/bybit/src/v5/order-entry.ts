// The route that an order, an amendment or a cancel takes.

import {
  type AdapterContext,
  type AsyncResult,
  type Call,
  type Carrier,
  type Endpoint,
  failedAs,
  isLeft,
  type Pipeline,
  type Socket,
} from "@perpkit/core/adapter";
import { tradeCarrier } from "./streams/trade-socket.js";

/** How long cancels and closes wait, once in each outage, for a socket that may only be reconnecting. */
const GRACE_MS = 500;
/** How long cancels and closes keep to REST after the socket has left one of them in doubt. */
const DISTRUST_MS = 60_000;

type Timing = Pick<AdapterContext<unknown>, "clock" | "sleep">;

export type SendOrder = <Params extends object, A>(
  endpoint: Endpoint<Params, A>,
  params: NoInfer<Params>,
  call: Call,
) => AsyncResult<A>;

/** Orders that add exposure wait for the socket. Cancels and closes take it only while it is ready and answers. */
export function overSocket(api: Pipeline, socket: Socket, { clock, sleep }: Timing): SendOrder {
  const carrier = tradeCarrier(socket, clock);
  let distrustedUntil = Number.NEGATIVE_INFINITY;
  /** When a cancel or a close first found the socket down, unless one has found it ready since. */
  let downSince: number | undefined;

  /** Even a wait of no time succeeds on a ready socket, and sets an idle one connecting. */
  function readyWithin(ms: number, call: Call): AsyncResult<void> {
    const controller = new AbortController();
    const ready = socket.ready({ signal: controller.signal });
    if (ms > 0) void sleep(ms, call).then(() => controller.abort());
    else controller.abort();
    return ready;
  }

  async function readySoon(call: Call): AsyncResult<void> {
    let ready = await readyWithin(0, call);
    if (isLeft(ready)) {
      downSince ??= clock.monotonic();
      ready = await readyWithin(downSince + GRACE_MS - clock.monotonic(), call);
    }
    if (!isLeft(ready)) downSince = undefined;
    return ready;
  }

  return async (endpoint, params, call) => {
    if (endpoint.effect !== "cancel" && !call.closes) return api.send(endpoint, params, call, carrier);
    if (clock.monotonic() < distrustedUntil) return api.send(endpoint, params, call);

    let isUnsent = false;
    const impatient: Carrier = {
      async ready() {
        const ready = await readySoon(call);
        isUnsent = isLeft(ready);
        return ready;
      },
      async send(...request) {
        const sent = await carrier.send(...request);
        isUnsent = isLeft(sent) && !sent.left.sent;
        return sent;
      },
    };
    const result = await api.send(endpoint, params, call, impatient);
    if (failedAs(result, "outcome_unknown")) {
      distrustedUntil = clock.monotonic() + DISTRUST_MS;
      return result;
    }
    // A socket that has lost its login refuses the request, which proves as well that nothing was done.
    return isUnsent || failedAs(result, "auth") ? api.send(endpoint, params, call) : result;
  };
}
