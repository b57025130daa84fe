import { isLeft, left } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { SwitchKeeper, SwitchTask } from "../contract/venue.js";
import { amendError, type ExchangeError, isTransient } from "../errors.js";
import { type AsyncResult, done, fail, ok, type Result } from "../result.js";
import { TopicSocket } from "../streams/socket.js";
import type { SocketParts } from "../streams/socket-parts.js";
import type { SocketProtocol, Topic } from "../streams/socket-protocol.js";
import { DETACHED } from "../time/clock.js";
import { withDeadline } from "../time/deadline.js";
import { attempt } from "../trading/recovery.js";
import type { Runtime } from "./runtime.js";
import { SwitchState } from "./switch-state.js";

const RENEWALS_PER_WINDOW = 3;
const RETRY_MS = 1000;
/** Also the pause after a lasting refusal of the socket, as venues ban an address whose logins keep failing. */
const CHECK_MS = 60_000;

/** Arms the switch that the config asks for, if any, or says why that cannot be done. */
export async function armSwitch(runtime: Runtime, isKeyless: boolean): AsyncResult<void> {
  const { adapter, config, capabilities, lifetime, venue } = runtime;
  if (config.cancelAfterMs === undefined || lifetime.closed) return done;
  if (!capabilities.deadManSwitch || !adapter.armDeadManSwitch) {
    const where = config.environment === "demo" ? `${venue}'s demo environment` : venue;
    return fail("unsupported", `cancelAfterMs cannot be honoured: ${where} has no dead man's switch.`);
  }
  if (config.apiKey === undefined && !isKeyless)
    return fail("config", "cancelAfterMs needs apiKey and apiSecret in the config.");
  if (config.risk?.readOnly)
    return fail("config", "cancelAfterMs has orders canceled, and risk.readOnly forbids that. Remove one.");
  const armed = await adapter.armDeadManSwitch(config.cancelAfterMs, {});
  if (!isLeft(armed)) return armed;
  return left(amendError(armed.left, { message: `cancelAfterMs cannot be honoured: ${armed.left.message}` }));
}

function mayPass(error: ExchangeError): boolean {
  return isTransient(error) || error.kind === "outcome_unknown" || error.kind === "aborted";
}

/** Keeps the switch from firing until the Exchange closes. Nothing here keeps a finished program running. */
export class DeadManSwitch implements SwitchKeeper {
  private readonly parts: SocketParts;

  constructor(parts: SocketParts) {
    this.parts = parts;
  }

  async renew(restart: SwitchTask, call: Call): AsyncResult<void> {
    const { config, lifetime } = this.parts;
    const windowMs = config.cancelAfterMs;
    if (windowMs === undefined) return done;
    const sentAt = lifetime.clock.monotonic();
    const first = await restart(call);
    if (isLeft(first)) return first;
    const state = new SwitchState(this.parts, windowMs, sentAt);
    void this.repeat(restart, sentAt, windowMs / RENEWALS_PER_WINDOW, state, true);
    return done;
  }

  async hold(protocol: SocketProtocol, name: string, check: SwitchTask, call: Call): AsyncResult<void> {
    const { config, lifetime } = this.parts;
    const { clock } = lifetime;
    const windowMs = config.cancelAfterMs;
    if (windowMs === undefined) return done;
    let state: SwitchState | undefined;
    let isHeld = false;
    const onHeard = (): void => void (isHeld && state?.heard(clock.monotonic()));
    const socket = new TopicSocket(protocol, this.parts, { windowMs, onHeard });
    const topic: Topic<never> = { name, kind: "events", reader: () => () => ok(undefined) };

    const subscribe = (settle: (result: Result<void>) => void): unknown =>
      socket.subscribe(topic, {
        detached: true,
        next() {},
        live() {
          isHeld = true;
          state?.accepted(topic);
          settle(done);
        },
        stale() {
          isHeld = false;
        },
        async fail(error) {
          isHeld = false;
          settle(left(error));
          if (!state) return;
          state.refused(topic, error.message);
          if (!isLeft(await lifetime.sleep(mayPass(error) ? RETRY_MS : CHECK_MS, DETACHED)))
            subscribe(settle);
        },
      });

    const held = await withDeadline(lifetime, call, config.timeoutMs, ({ signal }) =>
      lifetime.race(new Promise(subscribe), signal),
    );
    const late = `The ${protocol.name} socket was not subscribed to ${name} within ${config.timeoutMs} ms. Check streamUrl, the network and any proxy.`;
    if (!held || isLeft(held)) return held ?? fail("timeout", late);
    state = new SwitchState(this.parts, windowMs, clock.monotonic());
    void this.repeat(check, clock.monotonic(), CHECK_MS, state, false);
    return done;
  }

  /** Runs a task at intervals, counted from when each run began. A run that hangs gives way to the next. */
  private async repeat(
    task: SwitchTask,
    lastAt: number,
    everyMs: number,
    state: SwitchState,
    renews: boolean,
  ): Promise<void> {
    const { lifetime } = this.parts;
    const { clock } = lifetime;
    // A renewal must not wait for the rate budget behind the orders that it covers.
    const call: Call = { ...DETACHED, closes: renews, background: !renews };
    let dueAt = lastAt + everyMs;
    while (!isLeft(await lifetime.sleep(Math.max(0, dueAt - clock.monotonic()), DETACHED))) {
      const sentAt = clock.monotonic();
      const result = await withDeadline(lifetime, call, everyMs, (timed) => attempt(() => task(timed)));
      dueAt = sentAt + everyMs;
      if (result && !isLeft(result)) {
        if (renews) state.heard(sentAt);
        state.accepted(task);
      } else if (result && !mayPass(result.left)) state.refused(task, result.left.message);
      else if (renews) dueAt = sentAt + Math.min(everyMs, RETRY_MS);
    }
  }
}
