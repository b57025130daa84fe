import { Decimal, type DecimalInput, type Exchange, ExchangeError, type PositionMode } from "@perpkit/core";
import { fail, ok, type Setting, setting, type Venue } from "@perpkit/core/adapter";
import { Engine } from "../engine/engine.js";
import { payOnTime } from "../engine/funding-schedule.js";
import { type PaperNative, paperAdapter } from "./adapter.js";
import { followedSource } from "./followed-source.js";
import { ownSource } from "./own-source.js";
import { attempt } from "./source.js";

export type { PaperNative };

/** The paper venue's own config fields. */
export interface PaperSettings {
  /**
   * An engine to trade on, such as a simulator's, whose lag then applies. It excludes the fields that set one
   * up, and `follow`. Defaults to a new one.
   */
  readonly engine?: Engine | undefined;
  /** Fixes ids and the random walk. Defaults to 1. */
  readonly seed?: number | undefined;
  /** Opening balances by currency. Defaults to 1,000,000 each of USDT and USDC, 100 BTC and 1000 ETH. */
  readonly balances?: Readonly<Record<string, DecimalInput>> | undefined;
  /** `hedge` lets a long and a short be held at once. Defaults to `one_way`. */
  readonly positionMode?: PositionMode | undefined;
  /**
   * Moves every price at random this often, in milliseconds. The timer does not keep the process alive. By
   * default prices move only when you move them.
   */
  readonly tickMs?: number | undefined;
  /**
   * Days of seeded candles and funding rates before the start, up to 1000. It excludes `follow`. None by
   * default.
   */
  readonly pastDays?: number | undefined;
  /** Pays funding at its times. It excludes `follow`. Defaults to `false`. */
  readonly scheduledFunding?: boolean | undefined;
  /** A connected venue whose markets are listed and whose books are traded against. It is left open. */
  readonly follow?: Exchange | undefined;
}

const EXCLUSIVE: readonly (readonly [keyof PaperSettings, keyof PaperSettings])[] = [
  ["engine", "seed"],
  ["engine", "balances"],
  ["engine", "positionMode"],
  ["engine", "follow"],
  ["engine", "pastDays"],
  ["engine", "scheduledFunding"],
  ["follow", "tickMs"],
  ["follow", "pastDays"],
  ["follow", "scheduledFunding"],
];

const amount: Setting<Decimal> = {
  schema: { description: "An amount of the currency", type: ["number", "string"] },
  read(value, field) {
    const number = Decimal.parse(typeof value === "string" ? value.trim() : value);
    const fits = number && !number.isNegative() && number.places() <= 8;
    return fits
      ? ok(number)
      : fail("config", `${field} must be a plain decimal from 0, with at most 8 places.`);
  },
};

function withMethod<A>(expected: string, method: keyof A & string): Setting<A> {
  return setting.fromCode(expected, (value) => typeof (value as Partial<A> | null)?.[method] === "function");
}

/** Trades on the simulator's engine, in this process and without keys. */
export const paper: Venue<PaperSettings, PaperNative> = {
  name: "paper",
  keyless: true,
  settings: {
    engine: withMethod<Engine>("a simulator's engine", "setPrice"),
    seed: setting.integer("Fixes ids and the random walk", 0, 2 ** 32 - 1),
    balances: setting.dictionary("Opening balances by currency", amount),
    positionMode: setting.choice("Whether a long and a short can be held at once", ["one_way", "hedge"]),
    tickMs: setting.integer("The pause between random price moves, in milliseconds", 1, 3_600_000),
    pastDays: setting.integer("Days of seeded candles and funding rates before the start", 0, 1000),
    scheduledFunding: setting.flag("Pays funding at its times"),
    follow: withMethod<Exchange>("a connected Exchange", "watchOrderBook"),
  },
  create: ({ config, clock }) =>
    attempt(() => {
      const { seed, balances, positionMode, pastDays, scheduledFunding, tickMs, follow, timeoutMs } = config;
      const clash = EXCLUSIVE.find((names) => names.every((name) => config[name] !== undefined));
      if (clash) throw new ExchangeError("config", `${clash.join(" and ")} cannot both be set. Remove one.`);
      const engine =
        config.engine ??
        new Engine({
          seed,
          balances,
          positionMode,
          pastDays,
          scheduledFunding,
          defaultMarkets: !follow,
          clock: () => clock.wall(),
        });
      if (!config.engine) payOnTime(engine, clock);
      return paperAdapter(
        engine,
        follow ? followedSource(engine, follow, clock, timeoutMs) : ownSource(engine, clock, tickMs),
      );
    }),
};
