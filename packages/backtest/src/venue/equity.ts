import { Decimal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { Replay } from "@perpkit/simulator/replay";
import type { MarketRun, Point, Run } from "../report/run.js";
import { Curve } from "./curve.js";
import { Falls } from "./drawdown.js";
import type { MarketPlayer } from "./market-player.js";

/** One settle currency's part of the account. */
interface Purse {
  readonly currency: string;
  readonly start: Decimal;
  /** The market whose price says what it is worth. Without one it counts at par. */
  readonly pricedBy: MarketPlayer | undefined;
}

type Figures = Pick<
  Run,
  "currency" | "startEquity" | "endEquity" | "equity" | "dailyEquity" | "drawdown" | "markets"
>;

/** Follows the account's worth and the markets' prices through a run. */
export class Equity {
  readonly currency: string;
  readonly #replay: Replay;
  readonly #purses: readonly Purse[];
  readonly #start: Decimal;
  readonly #curve = new Curve();
  readonly #prices: Map<MarketPlayer, Curve>;
  readonly #falls: Falls;
  readonly #daily: Point[] = [];
  #midnight: number;

  constructor(replay: Replay, markets: readonly MarketPlayer[], time: number) {
    const settles = [...new Set(markets.map(({ market }) => market.settle))];
    const { settle, quote } = (markets[0] as MarketPlayer).market;
    this.currency = settles.length === 1 ? settle : quote;
    this.#replay = replay;
    this.#purses = settles.map((currency) => ({
      currency,
      start: replay.equityIn(currency),
      pricedBy:
        currency === this.currency ? undefined : markets.find(({ market }) => market.base === currency),
    }));
    this.#start = Decimal.sum(this.#purses.map((purse) => purse.start.mul(worthOf(purse))));
    this.#prices = new Map(markets.map((market) => [market, new Curve()]));
    this.#falls = new Falls(time, this.#start);
    this.#midnight = (Math.floor(time / DAY_MS) + 1) * DAY_MS;
    this.sample(time, markets);
  }

  /** The settle currencies that count one for one with the run's. */
  get atPar(): string[] {
    return this.#purses
      .filter(({ currency, pricedBy }) => !pricedBy && currency !== this.currency)
      .map(({ currency }) => currency);
  }

  /** Must come before the events of a moment. */
  passTo(time: number): void {
    for (; this.#midnight < time; this.#midnight += DAY_MS)
      this.#daily.push({ time: this.#midnight, value: this.#now() });
  }

  sample(time: number, moved: readonly MarketPlayer[]): void {
    const equity = this.#now();
    this.#curve.add(time, equity);
    this.#falls.add(time, equity);
    for (const market of moved) if (market.price) this.#prices.get(market)?.add(time, market.price);
  }

  figuresAt(time: number): Figures {
    const value = this.#now();
    const runOf = ([{ market, price }, curve]: [MarketPlayer, Curve]): MarketRun => ({
      market,
      prices: price ? curve.pointsTo({ time, value: price }) : [],
      settleValue: worthOf(this.#purses.find(({ currency }) => currency === market.settle) as Purse),
    });
    return {
      currency: this.currency,
      startEquity: this.#start,
      endEquity: value,
      equity: this.#curve.pointsTo({ time, value }),
      dailyEquity: [...this.#daily],
      drawdown: this.#falls.upTo(time, value),
      markets: [...this.#prices].map(runOf),
    };
  }

  /** Only the profit is converted, so that the price of a coin that is merely held as margin does not count as a result. */
  #now(): Decimal {
    if (this.#purses.length === 1) return this.#replay.equityIn(this.currency);
    const profits = this.#purses.map((purse) =>
      this.#replay.equityIn(purse.currency).sub(purse.start).mul(worthOf(purse)),
    );
    return this.#start.add(Decimal.sum(profits));
  }
}

function worthOf({ pricedBy }: Purse): Decimal {
  return pricedBy?.replayed.price ?? Decimal.ONE;
}
