// Bybit cancels an account's orders once every socket that was subscribed to a product's topic has been gone for
// the product's window.

import {
  type Adapter,
  type AdapterContext,
  type AsyncResult,
  type Call,
  done,
  fail,
  isLeft,
  isRecord,
  map,
  ok,
  type Pipeline,
  type Result,
  type SocketProtocol,
  type Subscription,
} from "@perpkit/core/adapter";
import { getDisconnectCancel } from "../endpoints/account.js";
import { setDisconnectCancel } from "../endpoints/orders.js";

const PRODUCT = "DERIVATIVES";
const TOPIC = "dcp.future";
const TOPICS: ReadonlyMap<unknown, string> = new Map([
  [PRODUCT, TOPIC],
  ["SPOT", "dcp.spot"],
]);
/** For the product that Bybit assumes when none is named. */
const OPTIONS_TOPIC = "dcp.option";
const [LEAST_SECONDS, MOST_SECONDS] = [3, 300];
/** Bybit advises looking again after 10 seconds. */
const APPLY_MS = 20_000;
const LOOK_MS = 1000;
const NOT_ENABLED =
  "Bybit has not enabled disconnect-cancel for this account's derivatives. It does so for institutional accounts, on request.";

function compare(shown: number | undefined, seconds: number): Result<void> {
  if (shown === undefined) return fail("unsupported", NOT_ENABLED);
  if (shown === seconds) return done;
  const message = `Bybit shows a window of ${shown} s, and not the ${seconds} s that were set. The account has one window, so see whether another program sets it.`;
  return fail("rejected", message);
}

/** Disconnect-cancel as the dead man's switch. */
export function disconnectCancelCalls(
  api: Pipeline,
  lifeline: SocketProtocol,
  { clock, sleep, deadManSwitch }: AdapterContext<object>,
): Pick<Adapter, "armDeadManSwitch"> {
  /** The window in force, in seconds. */
  async function read(call: Call): AsyncResult<number | undefined> {
    return map(
      await api.send(getDisconnectCancel, {}, call),
      (rows) => rows.find(({ product, dcpStatus }) => product === PRODUCT && dcpStatus === "ON")?.timeWindow,
    );
  }

  async function check(seconds: number, call: Call): AsyncResult<void> {
    const shown = await read(call);
    return isLeft(shown) ? shown : compare(shown.right, seconds);
  }

  async function apply(seconds: number, call: Call): AsyncResult<void> {
    const before = await read(call);
    if (isLeft(before)) return before;
    if (before.right === seconds) return done;
    const set = await api.send(setDisconnectCancel, { product: PRODUCT, timeWindow: seconds }, call);
    if (isLeft(set) && before.right === undefined && set.left.code !== undefined)
      return fail("unsupported", `${NOT_ENABLED} ${set.left.message}`, { code: set.left.code });
    if (isLeft(set)) return set;
    const giveUpAt = clock.monotonic() + APPLY_MS;
    for (;;) {
      const checked = await check(seconds, call);
      // An account that is enabled always shows some window, so only a different one is worth waiting on.
      if (!isLeft(checked) || checked.left.kind !== "rejected" || clock.monotonic() >= giveUpAt)
        return checked;
      const slept = await sleep(LOOK_MS, call);
      if (isLeft(slept)) return slept;
    }
  }

  async function armDeadManSwitch(afterMs: number, call: Call): AsyncResult<void> {
    const seconds = afterMs / 1000;
    if (!Number.isInteger(seconds) || seconds < LEAST_SECONDS || seconds > MOST_SECONDS)
      return fail("config", `Bybit takes whole seconds from 3000 to 300000 ms, not ${afterMs}.`);
    const applied = await apply(seconds, call);
    // The topic comes last: once it is held, a failure to connect would cancel the account's orders.
    return isLeft(applied)
      ? applied
      : deadManSwitch.hold(lifeline, TOPIC, (each) => check(seconds, each), call);
  }

  return { armDeadManSwitch };
}

/** Once a window is set through this pipeline, the product's topic is held until the Exchange closes. */
export function armingDisconnectCancel(
  api: Pipeline,
  lifeline: SocketProtocol,
  { socket, emit }: AdapterContext<object>,
): Pipeline {
  const held = new Map<string, { readonly seconds: number; readonly subscription: Subscription }>();

  function hold(name: string, seconds: number): void {
    const before = held.get(name);
    // A socket that is quick enough for a shorter window is quick enough for this one.
    if (before && before.seconds <= seconds) return;
    const ignore = (): void => {};
    const subscription = socket(lifeline, seconds * 1000).subscribe(
      { name, kind: "events", reader: () => () => ok(undefined) },
      {
        // A program that has finished must be let go, as that is what Bybit waits for.
        detached: true,
        next: ignore,
        live: () => before?.subscription.stop(),
        stale: ignore,
        fail({ message }) {
          held.delete(name);
          const reason = `Orders will not be canceled on disconnection. ${message}`;
          emit({ type: "connection", name, state: "closed", reason });
        },
      },
    );
    held.set(name, { seconds, subscription });
  }

  return {
    ...api,
    async send(endpoint, params, call, carrier) {
      const result = await api.send(endpoint, params, call, carrier);
      const mayBeSet = !isLeft(result) || result.left.kind === "outcome_unknown";
      if (mayBeSet && endpoint.path === setDisconnectCancel.path && isRecord(params)) {
        const seconds = Math.max(Number(params.timeWindow) || 0, LEAST_SECONDS);
        hold(TOPICS.get(params.product) ?? OPTIONS_TOPIC, seconds);
      }
      return result;
    },
  };
}
