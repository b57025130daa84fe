import { ExchangeError, type RawSocket } from "@perpkit/core";
import { systemClock } from "@perpkit/core/adapter";
import { importLazily } from "@perpkit/core/internal";
import { Engine } from "./engine/engine.js";
import { fundingSchedules, payOnTime } from "./engine/funding-schedule.js";
import type { EngineOptions } from "./engine/inputs.js";
import { type ConfigExtras, FRONTS, type FrontOptions, type WireVenue } from "./fronts/index.js";
import { accessTo, imposeLag } from "./lag/access.js";
import type { Moment } from "./lag/delay.js";
import type { Lag } from "./lag/lag.js";
import { inBackground, type Timing } from "./time/timing.js";
import type { VirtualTime } from "./time/virtual-time.js";
import { FaultPlan, type Faults, type SimulatedRequest } from "./wire/faults.js";
import { respond } from "./wire/fetch.js";
import type { Credentials, FrontContext, Heartbeats } from "./wire/front.js";
import { Gateway, type Stats } from "./wire/gateway.js";
import { Limiter, type RateLimitOptions } from "./wire/limits.js";
import { openMemorySocket } from "./wire/memory-socket.js";
import { type Latency, Network } from "./wire/network.js";

const importServer = importLazily("ws", () => import("./wire/server.js"));

/** How the simulated venue starts and behaves. Everything has a default. */
export interface SimulatorOptions extends EngineOptions, FrontOptions {
  /** The one key that every front accepts. */
  readonly credentials?: Partial<Credentials> | undefined;
  /** The documented limits apply by default. `false` turns them off. */
  readonly rateLimits?: boolean | RateLimitOptions | undefined;
  /** `false` lifts the venues' caps on open orders in a market. */
  readonly orderCaps?: boolean | undefined;
  /** How often sockets are pinged, and how long they may be idle. */
  readonly heartbeats?: Partial<Heartbeats> | undefined;
  /** Makes reads and pushes late, and has orders acknowledged before they reach the book. None by default. */
  readonly lag?: Lag | undefined;
  /** Puts the venue's clock, lag, rate limits, heartbeats and fault delays in virtual time. */
  readonly time?: VirtualTime | undefined;
  /** How long each way takes through `fetch` and `openSocket`. Defaults to 0. */
  readonly latencyMs?: Latency | undefined;
}

/** The type of one of a front's further config fields, or `never` if it has no such field. */
type Extra<Venue extends WireVenue, Name> = Venue extends unknown
  ? ConfigExtras[Venue][Name & keyof ConfigExtras[Venue]]
  : never;

/** What `connect` needs to reach one front. */
export interface VenueConfig<Venue extends WireVenue> {
  /** The venue whose API is spoken. */
  readonly venue: Venue;
  /** The simulator's address, in place of the venue's. */
  readonly baseUrl: string;
  /** The key that the simulator accepts. */
  readonly apiKey: string;
  /** That key's secret. */
  readonly apiSecret: string;
  /** Present for a brand that the client knows by name. */
  readonly brand?: Exclude<Extra<Venue, "brand">, undefined>;
  /** Present for a venue that asks for a third secret. */
  readonly passphrase?: Exclude<Extra<Venue, "passphrase">, undefined>;
}

/** A simulator that is listening on a loopback port. */
export interface SimulatorServer {
  /** Such as `http://127.0.0.1:4000`. */
  readonly url: string;
  /** What `connect` needs to reach one venue's front on this port. */
  config<const Venue extends WireVenue>(venue: Venue): VenueConfig<Venue>;
  /** Frees the port, every socket and every timer. A delayed or late request is dropped. */
  close(): Promise<void>;
}

/** One engine behind the wire APIs of all venues. */
export interface Simulator {
  /** The one account and its markets, behind every front. Use it to move prices and to see the truth. */
  readonly engine: Engine;
  /** Makes requests and sockets fail, on cue or at random. */
  readonly faults: Faults;
  /** The venues whose APIs it speaks. */
  readonly venues: readonly WireVenue[];
  /** The totals at this moment. */
  readonly stats: Stats;
  /** A copy of the last 1000 requests, oldest first. */
  readonly requests: readonly SimulatedRequest[];
  /** Answers as `fetch` would, without a network. The host in the URL does not matter. */
  fetch(input: Request | string | URL, init?: RequestInit): Promise<Response>;
  /** Opens a socket without a network, for a config's `openSocket`. The host in the URL does not matter. */
  openSocket(url: string): RawSocket;
  /** A config for use with `fetch` or msw. `baseUrl` defaults to a loopback address that nothing listens on. */
  config<const Venue extends WireVenue>(venue: Venue, baseUrl?: string): VenueConfig<Venue>;
  /**
   * Serves REST and sockets on 127.0.0.1, by default on a free port. A front whose paths are another venue's too
   * lies under a prefix, unless `venue` names it: the port then serves it alone, at the root.
   */
  listen(options?: {
    /** The port to listen on. Defaults to a free one. */
    readonly port?: number | undefined;
    /** Serves this venue alone, at the root. */
    readonly venue?: WireVenue | undefined;
  }): Promise<SimulatorServer>;
}

/** A request that a mock fails to intercept is refused here, and reaches no one. */
const UNSERVED_URL = "http://127.0.0.1:2";

function timingsOf(time: VirtualTime | undefined): { readonly venue: Timing; readonly client: Timing } {
  if (time === undefined) return { venue: systemClock, client: systemClock };
  if (!time?.venueClock) throw new ExchangeError("config", "time must be what createVirtualTime returns.");
  return { venue: inBackground(time.venueClock), client: inBackground(time.clock) };
}

/**
 * Creates a simulated venue with one funded account.
 *
 * @example
 * ```ts
 * import { connect } from "perpkit";
 * import { createSimulator } from "perpkit/simulator";
 *
 * const simulator = createSimulator();
 * const exchange = await connect({ ...simulator.config("bybit"), fetch: simulator.fetch });
 * simulator.engine.setPrice("BTC/USDT:USDT", 61_000);
 * console.log(String((await exchange.getTicker("BTC/USDT:USDT")).last)); // 61000
 * await exchange.close();
 * ```
 */
export function createSimulator(options: SimulatorOptions = {}): Simulator {
  const { venue: timing, client } = timingsOf(options.time);
  const { seed = 1, clock = timing.wall, rateLimits = true, credentials = {}, heartbeats = {} } = options;
  const { apiKey = "simulator-key", apiSecret = "simulator-secret", readOnly = false } = credentials;
  const { passphrase = "Simulator-passphrase-1" } = credentials;
  const { pingMs = 10_000, idleMs = 600_000, repeatMs = 3000 } = heartbeats;
  const counters = { requests: 0, throttled: 0, faults: 0, connections: 0, openSockets: 0 };
  const limiter = new Limiter(rateLimits === true ? {} : rateLimits, timing, () => counters.throttled++);
  const faults = new FaultPlan(seed, timing, {
    onFault: () => counters.faults++,
    onClear: () => limiter.liftBans(),
  });
  const engine = new Engine({ ...options, clock: () => clock() + faults.skewMs });
  const now = (): Moment => ({ monotonic: timing.monotonic(), engine: engine.now() - faults.skewMs });
  if (options.lag !== undefined) imposeLag(engine, options.lag, { timing, now });
  // In virtual time it is timers that cost, and not hours.
  payOnTime(engine, timing, options.time ? 60_000 : undefined);
  const { entry, shown, pushed, catchUp: endLag } = accessTo(engine);
  const funding = fundingSchedules.get(engine);
  function catchUp(): void {
    funding?.catchUp();
    endLag();
  }
  const context: FrontContext = {
    engine,
    entry,
    shown,
    pushed,
    credentials: { apiKey, apiSecret, passphrase, readOnly },
    limiter,
    heartbeats: { pingMs, idleMs, repeatMs },
    orderCaps: options.orderCaps ?? true,
  };
  const fronts = Object.values(FRONTS).map((create) => create(context, options));
  const gateway = new Gateway({ fronts, faults, limiter, counters, timing, catchUp });
  const network = new Network(options.latencyMs ?? 0, seed, timing, client);
  limiter.checkOverrides();

  const frontOf = (venue: WireVenue | undefined) => fronts.find((front) => front.venue === venue);
  function config<Venue extends WireVenue>(venue: Venue, root = UNSERVED_URL): VenueConfig<Venue> {
    const { mount, config: extras } = frontOf(venue) ?? {};
    const baseUrl = mount ? root.replace(/\/$/, "") + mount : root;
    return { venue, baseUrl, apiKey, apiSecret, ...extras };
  }
  return {
    engine,
    faults,
    venues: fronts.map(({ venue }) => venue),
    config,
    get stats() {
      return { ...counters };
    },
    get requests() {
      return [...gateway.requests];
    },
    async fetch(input, init) {
      const request =
        input instanceof Request && Object.keys(init ?? {}).length === 0 ? input : new Request(input, init);
      return respond(gateway, network, request);
    },
    openSocket: (url) => openMemorySocket(gateway, network, url),
    async listen({ port = 0, venue: only } = {}) {
      const { listen } = await importServer();
      const mount = frontOf(only)?.mount;
      const server = await listen(gateway, port, mount);
      return {
        ...server,
        config(venue) {
          if (!mount) return config(venue, server.url);
          if (venue !== only) throw new ExchangeError("config", `This port serves ${only} alone.`);
          return { ...config(venue), baseUrl: server.url };
        },
      };
    },
  };
}
