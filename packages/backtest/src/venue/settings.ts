import { Decimal, type DecimalInput, type MarginMode, type PositionMode } from "@perpkit/core";
import { type Fields, fail, isLeft, ok, type Result, type Setting, setting } from "@perpkit/core/adapter";
import type { HistoryPaths } from "../history/source.js";

/** One market, and the files that hold its past. It needs at least one of `candles`, `trades` and `book`. */
export interface MarketHistory<Amount = DecimalInput> {
  /** The market, such as `BTC/USDT:USDT`, or `BTC/USD:BTC` for an inverse one. Required. */
  readonly symbol: string;
  /** Candles: a file, a folder or a list of either. One of `candles`, `trades` and `book` is required. */
  readonly candles?: HistoryPaths | undefined;
  /** Public trades: a file, a folder or a list of either. None by default. */
  readonly trades?: HistoryPaths | undefined;
  /** Order books: a file, a folder or a list of either. None by default. */
  readonly book?: HistoryPaths | undefined;
  /** Funding rates: a file, a folder or a list of either. By default no funding is paid. */
  readonly funding?: HistoryPaths | undefined;
  /**
   * The step of prices, in quote currency. By default it comes from a recording's header or the first rows.
   */
  readonly tickSize?: Amount | undefined;
  /**
   * The step of quantities, in base currency, or in quote currency if the market is inverse. By default it
   * comes from a recording's header or the first rows.
   */
  readonly quantityStep?: Amount | undefined;
  /**
   * Where the files count contracts: what one is in base currency, or in quote currency if the market is
   * inverse. By default quantities are read as they stand.
   */
  readonly contractSize?: Amount | undefined;
  /** The fraction of entry value below which margin is liquidated. Defaults to 0.005. */
  readonly maintenanceRate?: Amount | undefined;
  /** The zone of these files' dates that name none, such as `Europe/Berlin`. Defaults to the config's. */
  readonly timeZone?: string | undefined;
  /** How to read a date such as 03/04/2025 in these files. Defaults to the config's. */
  readonly dateOrder?: "dmy" | "mdy" | "ymd" | undefined;
}

/** The backtest venue's own config fields. */
export interface BacktestSettings<Amount = DecimalInput, Moment = string | number | Date> {
  /** The markets to trade, each with the files that hold its past. Required. */
  readonly history?: readonly MarketHistory<Amount>[] | undefined;
  /**
   * When the run begins: a Date, epoch milliseconds or an ISO date, in UTC unless it names a zone. Earlier
   * rows serve `getCandles`. Defaults to the start of the history.
   */
  readonly since?: Moment | undefined;
  /** The first moment left out, written as `since` is. Defaults to the end of the history. */
  readonly until?: Moment | undefined;
  /** Opening balances by currency. Each settle currency defaults to 100,000 of the quote currency's worth. */
  readonly balances?: Readonly<Record<string, Amount>> | undefined;
  /** Fractions of a fill's value, negative for a rebate. They default to 0.0002 and 0.00055. */
  readonly fees?:
    | {
        /** The fee of a resting order, as a fraction of the fill's value. Defaults to 0.0002. */
        readonly maker?: Amount | undefined;
        /** The fee of an order that trades on arrival, as a fraction of the fill's value. Defaults to 0.00055. */
        readonly taker?: Amount | undefined;
      }
    | undefined;
  /** How many ticks a taker loses where there is no recorded book. Defaults to 1. */
  readonly slippageTicks?: number | undefined;
  /** How long an order, a change or a cancel takes to reach the venue, in milliseconds. Defaults to 0. */
  readonly latencyMs?: number | undefined;
  /** The zone of the files' dates that name none, such as `Europe/Berlin` or `+03:00`. Defaults to UTC. */
  readonly timeZone?: string | undefined;
  /** How to read a date such as 03/04/2025. By default it is told from the file's other dates. */
  readonly dateOrder?: "dmy" | "mdy" | "ymd" | undefined;
  /** `hedge` lets a long and a short be held at once. Defaults to `one_way`. */
  readonly positionMode?: PositionMode | undefined;
  /** Whether positions share their margin (`cross`) or each has its own. Defaults to `cross`. */
  readonly marginMode?: MarginMode | undefined;
}

export type CheckedSettings = BacktestSettings<Decimal, number>;

export type CheckedHistory = MarketHistory<Decimal>;

const SYMBOL = /^([A-Z0-9]+)\/([A-Z0-9]+):([A-Z0-9]+)$/;
const ISO_MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** The currencies of a symbol that `settings` has checked. */
export function currenciesOf(symbol: string): { base: string; quote: string; settle: string } {
  const [, base = "", quote = "", settle = ""] = SYMBOL.exec(symbol) ?? [];
  return { base, quote, settle };
}

function listOf<A>(description: string, item: Setting<A>): Setting<readonly A[]> {
  return {
    schema: { description, type: "array", minItems: 1, items: item.schema },
    read(value, field) {
      if (!Array.isArray(value) || value.length === 0)
        return fail(
          "config",
          `${field} must be a list of at least one. In YAML, start each entry with "- ".`,
        );
      const items = value.map((each, index) => item.read(each, `${field}[${index}]`));
      return items.find(isLeft) ?? ok(items.flatMap((each) => (isLeft(each) ? [] : [each.right])));
    },
  };
}

function paths(what: string): Setting<HistoryPaths> {
  const one = setting.text(`A file or a folder of ${what}`);
  const many = listOf(`Files or folders of ${what}`, one);
  return {
    schema: { anyOf: [one.schema, many.schema] },
    read: (value, field) => (Array.isArray(value) ? many : one).read(value, field),
  };
}

function decimal(description: string, expected: string, fits: (value: Decimal) => boolean): Setting<Decimal> {
  return {
    schema: { description, type: ["number", "string"] },
    read(value, field) {
      const number = Decimal.parse(typeof value === "string" ? value.trim() : value);
      return number && fits(number) ? ok(number) : fail("config", `${field} must be ${expected}.`);
    },
  };
}

function fee(description: string): Setting<Decimal> {
  const expected = "a fraction between -0.01 and 0.01, such as 0.0002 for 0.02%";
  return decimal(description, expected, (value) => value.abs().lte("0.01"));
}

function timeOf(value: unknown): number {
  if (value instanceof Date) return value.getTime();
  if (typeof value !== "string") return typeof value === "number" ? value : Number.NaN;
  if (/^\d+$/.test(value.trim())) return Number(value);
  const [, date = "", time = "00:00", zone = "Z"] = ISO_MOMENT.exec(value.trim()) ?? [];
  // Date.parse would take 30 February for a day in March.
  const isReal = new Date(`${date}T00:00Z`).toJSON()?.startsWith(date);
  return isReal
    ? Date.parse(`${date}T${time}${zone.toUpperCase().replace(/(\d\d):?(\d\d)/, "$1:$2")}`)
    : Number.NaN;
}

function moment(description: string): Setting<number> {
  return {
    schema: { description, type: ["string", "integer"] },
    read(value, field) {
      const time = timeOf(value);
      if (Number.isInteger(time) && time >= 1e11 && time < 1e14) return ok(time);
      return fail(
        "config",
        `${field} must be a date such as 2025-02-01 or 2025-02-01T08:00Z, or epoch milliseconds.`,
      );
    },
  };
}

const symbol: Setting<string> = {
  schema: { description: "The market, such as BTC/USDT:USDT", type: "string" },
  read(value, field) {
    const name = typeof value === "string" ? value.trim().toUpperCase() : "";
    const { base, quote, settle } = currenciesOf(name);
    if (base && base !== quote && (settle === base || settle === quote)) return ok(name);
    return fail(
      "config",
      `${field} must be BASE/QUOTE:SETTLE, such as BTC/USDT:USDT, or BTC/USD:BTC if inverse.`,
    );
  },
};

const timeZone = setting.text(
  "The zone of dates in the files that name none, such as Europe/Berlin or +03:00",
);

const dateOrder = setting.choice("How to read a date such as 03/04/2025", ["dmy", "mdy", "ymd"]);

const marketFields = setting.group<CheckedHistory>("A market and its files", {
  symbol,
  candles: paths("candles"),
  trades: paths("trades"),
  book: paths("order books"),
  funding: paths("funding rates"),
  tickSize: setting.positiveDecimal("The step of prices"),
  quantityStep: setting.positiveDecimal("The step of quantities"),
  contractSize: setting.positiveDecimal("What one of the files' contracts is, in the market's quantity unit"),
  maintenanceRate: setting.positiveDecimal(
    "The fraction of entry value below which margin is liquidated",
    "1",
  ),
  timeZone,
  dateOrder,
});

const market: Setting<CheckedHistory> = {
  schema: { ...marketFields.schema, required: ["symbol"] },
  read(value, field): Result<CheckedHistory> {
    const read = marketFields.read(value, field);
    if (isLeft(read)) return read;
    const { symbol, candles, trades, book } = read.right;
    if (symbol === undefined) return fail("config", `${field} needs a symbol, such as BTC/USDT:USDT.`);
    return (candles ?? trades ?? book) ? read : fail("config", `${field} needs candles, trades or book.`);
  },
};

export const SETTINGS: Fields<CheckedSettings> = {
  history: listOf("The markets and their files", market),
  since: moment("When the run begins. Earlier rows serve getCandles"),
  until: moment("The first moment left out"),
  balances: setting.dictionary(
    "Opening balances by currency",
    decimal(
      "An amount of the currency",
      "a plain decimal from 0, with at most 8 places",
      (value) => !value.isNegative() && value.places() <= 8,
    ),
  ),
  fees: setting.group<NonNullable<CheckedSettings["fees"]>>("Fees, as fractions of a fill's value", {
    maker: fee("The fee of a resting order"),
    taker: fee("The fee of an order that trades on arrival"),
  }),
  slippageTicks: setting.integer(
    "How many ticks a taker loses where there is no recorded book",
    0,
    1_000_000,
  ),
  latencyMs: setting.integer("How long an order takes to reach the venue, in milliseconds", 0, 3_600_000),
  timeZone,
  dateOrder,
  positionMode: setting.choice("Whether a long and a short can be held at once", ["one_way", "hedge"]),
  marginMode: setting.choice("Whether positions share their margin", ["cross", "isolated"]),
};
