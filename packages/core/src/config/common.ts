import type { Decimal, DecimalInput } from "../decimal.js";
import type { ExchangeEvent } from "../events.js";
import type { BudgetStore } from "../limits/budget.js";
import type { RawSocket } from "../streams/raw-socket.js";
import type { Clock } from "../time/clock.js";
import { isRecord } from "../util/describe.js";
import * as setting from "./setting.js";

/** Which of a venue's systems to use. `live` trades real money, and `testnet` and `demo` do not. */
export type Environment = "live" | "testnet" | "demo";

/** Limits that are checked before an order is sent. Values are in the market's quote currency. */
export interface RiskConfig<Amount = DecimalInput> {
  /** The largest order, in the market's quote currency. No limit by default. */
  readonly maxOrderValue?: Amount | undefined;
  /**
   * The largest net position of each symbol, in its quote currency, were all its open and in-flight orders on
   * one side to fill. No limit by default.
   */
  readonly maxPositionValue?: Amount | undefined;
  /** How far a limit price may be from the mark price, as a fraction: 0.05 is 5%. No limit by default. */
  readonly maxPriceDeviation?: Amount | undefined;
  /** Refuses every write, cancels included. Defaults to `false`. */
  readonly readOnly?: boolean | undefined;
}

/** How requests wait for the venue's rate limits, and who shares the budget. */
export interface RateLimitConfig {
  /**
   * The longest that a request waits for its turn, in milliseconds. Defaults to 90000 for reads and cancels,
   * and 30000 for other writes.
   */
  readonly maxWaitMs?: number | undefined;
  /** How many cancels, other writes and reads may wait, each. Defaults to 1000. */
  readonly maxQueue?: number | undefined;
  /** Shares the budget between processes, as `perpkit/redis` does. By default each counts by itself. */
  readonly store?: BudgetStore | undefined;
  /** A label for the account, so that several keys of it share a budget. Defaults to a digest of the key. */
  readonly account?: string | undefined;
  /** A label for the address that requests leave from. Defaults to the proxy's host, or one shared by all. */
  readonly egress?: string | undefined;
}

/** How often streams poll and are checked, and how much they queue. */
export interface StreamConfig {
  /** The pause between polls where nothing is pushed, in milliseconds. Defaults to 1000. */
  readonly pollMs?: number | undefined;
  /** The pause between checks of pushed private data against REST, in milliseconds. Defaults to 15000. */
  readonly reconcileMs?: number | undefined;
  /**
   * How far back each check looks, in milliseconds. It must cover the lag of the venue's history. Defaults to
   * 30000.
   */
  readonly overlapMs?: number | undefined;
  /**
   * How long a book or a ticker may be silent before it is subscribed to again, in milliseconds. Other topics
   * get ten times as long. Defaults to 30000.
   */
  readonly silenceMs?: number | undefined;
  /** How many unread orders, fills, trades or candles end a stream with an error. Defaults to 100000. */
  readonly maxQueue?: number | undefined;
}

/** The config fields that every venue has. */
export interface CommonConfig {
  /**
   * The API key. It needs `apiSecret`, and `environment` or `baseUrl`. By default there is none, and only
   * public data can be read.
   */
  readonly apiKey?: string | undefined;
  /** The key's secret or, where the venue takes one, a private key in PEM form. Required with `apiKey`. */
  readonly apiSecret?: string | undefined;
  /**
   * Which of the venue's systems to use: `live` trades real money. With keys, this or `baseUrl` is required.
   * Without keys it defaults to `live`.
   */
  readonly environment?: Environment | undefined;
  /** The REST address, as an `https` or `http` URL. Defaults to the environment's. */
  readonly baseUrl?: string | undefined;
  /**
   * The socket address, as a `wss` or `ws` URL. Defaults to the host of `baseUrl` if that is set, and
   * otherwise to the environment's.
   */
  readonly streamUrl?: string | undefined;
  /** The deadline of one attempt at a request, body included, in milliseconds. Defaults to 10000. */
  readonly timeoutMs?: number | undefined;
  /** How long after signing the venue may still accept a request, in milliseconds. Defaults to 5000. */
  readonly recvWindowMs?: number | undefined;
  /**
   * How long to try to settle a write before giving `outcome_unknown`, in milliseconds. Defaults to 30000.
   */
  readonly recoveryMs?: number | undefined;
  /**
   * Makes requests wait their turn within the venue's limits. On by default: `false` turns it off, and an
   * object tunes it.
   */
  readonly rateLimit?: boolean | RateLimitConfig | undefined;
  /** `auto`, the default, sends orders and cancels with `node:http` alone, and all else through ky. */
  readonly transport?: "auto" | "ky" | "direct" | undefined;
  /** Keeps the connection of an Exchange that can trade open through silence. Defaults to `true`. */
  readonly keepWarm?: boolean | undefined;
  /**
   * Sends requests in place of the default keep-alive sender. It excludes `proxy` and the `direct` transport.
   */
  readonly fetch?: typeof fetch | undefined;
  /** Opens sockets in place of the default WebSocket client. `proxy` does not apply to it. */
  readonly openSocket?: ((url: string) => RawSocket) | undefined;
  /**
   * The source of every wait, timestamp and generated id, as for a run in virtual time. Defaults to this
   * machine's.
   */
  readonly clock?: Clock | undefined;
  /**
   * The URL of an HTTP CONNECT proxy, for requests and sockets alike. It may hold a login. None by default.
   */
  readonly proxy?: string | undefined;
  /** Lets keys travel unencrypted to a host other than loopback. Defaults to `false`. */
  readonly allowInsecure?: boolean | undefined;
  /**
   * Lets perpkit set an order's `stopLoss` and `takeProfit` on a venue that takes none with an order, and
   * keep those and the stops of `setStops` in line with the position while the process runs. Defaults to
   * `false`.
   */
  readonly clientStops?: boolean | undefined;
  /**
   * A dead man's switch: the venue cancels the account's open orders this many milliseconds after the process
   * falls silent. `connect` fails if the venue cannot do that. Off by default.
   */
  readonly cancelAfterMs?: number | undefined;
  /** Limits that are checked before an order is sent. A breach fails as `risk_limit`. None by default. */
  readonly risk?: RiskConfig | undefined;
  /** How often streams poll and are checked, and how much they queue. Each field has a default. */
  readonly streams?: StreamConfig | undefined;
  /** Receives an event for each request, retry, throttle, reconnection and the like. None by default. */
  readonly onEvent?: ((event: ExchangeEvent) => void) | undefined;
}

/** The common fields once they are checked. */
export interface CheckedConfig extends CommonConfig {
  readonly risk?: RiskConfig<Decimal> | undefined;
}

/** The common fields once they are checked and have their defaults. */
export interface CommonSettings extends CheckedConfig {
  readonly timeoutMs: number;
  readonly recvWindowMs: number;
  readonly recoveryMs: number;
  readonly streams: { readonly [K in keyof StreamConfig]-?: number };
}

const HOUR_MS = 3_600_000;

function duration(description: string): setting.Setting<number> {
  return setting.integer(`${description}, in milliseconds`, 1, HOUR_MS);
}

function callback<A>(): setting.Setting<A> {
  return setting.fromCode("a function", (value) => typeof value === "function");
}

function isClock(value: unknown): boolean {
  const methods = ["wall", "monotonic", "after", "random"];
  return isRecord(value) && methods.every((name) => typeof value[name] === "function");
}

function rateLimit(): setting.Setting<boolean | RateLimitConfig> {
  const toggle = setting.flag("false turns rate limiting off");
  const details = setting.group<RateLimitConfig>("Rate limiting", {
    maxWaitMs: duration("The longest that a request waits for its turn"),
    maxQueue: setting.integer("How many requests of one kind may wait", 1, 1_000_000),
    store: setting.fromCode("a budget store", (value) => isRecord(value) && typeof value.open === "function"),
    account: setting.text("A label for the account, so that several keys share one budget"),
    egress: setting.text("A label for the address that requests leave from"),
  });
  return {
    schema: { anyOf: [toggle.schema, details.schema] },
    read: (value, field) => (isRecord(value) ? details : toggle).read(value, field),
  };
}

export const COMMON_FIELDS: setting.Fields<CheckedConfig> = {
  apiKey: setting.text("The API key"),
  apiSecret: setting.text("The API secret, or a private key in PEM form"),
  environment: setting.choice("Which of the venue's systems to use", ["live", "testnet", "demo"]),
  baseUrl: setting.url("The REST address, in place of the environment's", ["https", "http"]),
  streamUrl: setting.url("The socket address, in place of the environment's", ["wss", "ws"]),
  timeoutMs: duration("The deadline of one attempt at a request"),
  recvWindowMs: duration("How long after signing the venue may still accept a request"),
  recoveryMs: duration("How long to try to settle a write whose outcome is unknown"),
  rateLimit: rateLimit(),
  transport: setting.choice("How requests are sent", ["auto", "ky", "direct"]),
  keepWarm: setting.flag("false lets an idle connection close"),
  fetch: callback(),
  openSocket: callback(),
  clock: setting.fromCode("a clock with wall, monotonic, after and random", isClock),
  proxy: setting.url("An HTTP CONNECT proxy for requests and sockets", ["http", "https"], true),
  allowInsecure: setting.flag("Lets keys travel unencrypted to a host other than loopback"),
  clientStops: setting.flag(
    "Lets perpkit set an order's stops when it fills, on a venue that cannot hold them",
  ),
  cancelAfterMs: duration("How long after the process falls silent the venue cancels open orders"),
  risk: setting.group<RiskConfig<Decimal>>("Limits that are checked before an order is sent", {
    maxOrderValue: setting.positiveDecimal("The largest order, in quote currency"),
    maxPositionValue: setting.positiveDecimal("The largest net position of a symbol, in quote currency"),
    maxPriceDeviation: setting.positiveDecimal("The largest distance from the mark price: 0.05 is 5%", "1"),
    readOnly: setting.flag("Refuses every write"),
  }),
  streams: setting.group<StreamConfig>("Streams", {
    pollMs: duration("The pause between polls"),
    reconcileMs: duration("The pause between checks of pushed data against REST"),
    overlapMs: duration("How far back each check looks"),
    silenceMs: duration("How long a book or a ticker may be silent"),
    maxQueue: setting.integer("How many unread events end a stream with an error", 1, 10_000_000),
  }),
  onEvent: callback(),
};

export function withDefaults<A extends CheckedConfig>(config: A): A & CommonSettings {
  const streams = {
    pollMs: 1000,
    reconcileMs: 15_000,
    overlapMs: 30_000,
    silenceMs: 30_000,
    maxQueue: 100_000,
  };
  const defaults = { timeoutMs: 10_000, recvWindowMs: 5000, recoveryMs: 30_000 };
  return { ...defaults, ...config, streams: { ...streams, ...config.streams } } as A & CommonSettings;
}
