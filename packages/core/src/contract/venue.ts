import type { CommonSettings } from "../config/common.js";
import type { Fields } from "../config/setting.js";
import type { Emit } from "../events.js";
import type { Pipeline } from "../http/pipeline.js";
import type { Protocol } from "../http/protocol.js";
import type { MarketDirectory } from "../markets.js";
import type { AsyncResult, Result } from "../result.js";
import type { Socket, SocketProtocol } from "../streams/socket-protocol.js";
import type { Clock } from "../time/clock.js";
import type { Adapter } from "./adapter.js";
import type { Call } from "./call.js";
import type { Doctor } from "./doctor.js";

/** A request that keeps a dead man's switch as it was set. */
export type SwitchTask = (call: Call) => AsyncResult<void>;

/** How `armDeadManSwitch` has core keep the switch from firing while the process lives, and report on it. */
export interface SwitchKeeper {
  /** For a countdown: runs `restart` now, and then three times in each window. Fails if the first run does. */
  renew(restart: SwitchTask, call: Call): AsyncResult<void>;
  /**
   * For a switch that watches a socket: opens one, and waits until it holds the topic. From then on `check` runs
   * once a minute, and should fail if the venue no longer has the switch as it was set.
   */
  hold(protocol: SocketProtocol, topic: string, check: SwitchTask, call: Call): AsyncResult<void>;
}

/** What core lends an adapter. */
export interface AdapterContext<Settings> {
  /** The checked config, with the common defaults filled in. */
  readonly config: CommonSettings & Settings;
  /** Empty until `getMarkets` has first returned. */
  readonly markets: MarketDirectory;
  /** Reports an event to the config's `onEvent`. It never throws. */
  readonly emit: Emit;
  /** The venue's time in epoch milliseconds. It may be a little behind, and is never ahead. */
  now(): number;
  /** The source of every age, timer and random number. */
  readonly clock: Clock;
  /** Waits, unless the call is aborted or the Exchange closes first. */
  sleep(ms: number, call: Call): AsyncResult<void>;
  /** Opens the request pipeline: rate budget, clock, signing, sending, classifying and decoding. */
  pipeline(protocol: Protocol): Pipeline;
  /**
   * Declares a self-healing socket, which connects when it is first used. Give `windowMs` if the venue acts once
   * the socket has been down for that long: it then pings and reconnects sooner, and its topics may stay silent.
   */
  socket(protocol: SocketProtocol, windowMs?: number): Socket;
  /** What `armDeadManSwitch` uses to keep the switch from firing while the process lives. */
  readonly deadManSwitch: SwitchKeeper;
}

/** A venue that `connect` can open: its name, its own config fields and its adapter. */
export interface Venue<Settings = object, Native = unknown> {
  /** Shown as `exchange.venue`, and in errors and events. */
  readonly name: string;
  /** A reader for each of the venue's own config fields, built with `setting`. */
  readonly settings: Fields<Settings>;
  /** Set on a venue that holds no real account, and so needs neither keys nor an environment. */
  readonly keyless?: boolean;
  /** Settings that the venue fixes, such as the clock of a venue that has a time of its own. */
  overrides?(): Partial<CommonSettings>;
  /** Loads the venue's own checks, which no strategy needs. */
  doctor?(): Promise<Doctor<Native>>;
  /** Builds the adapter, or fails as `config`. */
  create(context: AdapterContext<Settings>): Result<Adapter<Native>> | AsyncResult<Adapter<Native>>;
}
