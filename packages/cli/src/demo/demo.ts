import { Decimal, type VenueName } from "@perpkit/connect";
import { EXIT, type ExitCode } from "../exit.js";
import type { Screen } from "../output/screen.js";
import { type Column, table } from "../output/table.js";
import { count, type Line, toned } from "../output/text.js";
import { demoBacktest } from "./backtest.js";
import { compare, type Figure } from "./compare.js";
import { pricePath, runTrial, type TrialVenue } from "./trial.js";

const MOVES = 40;
const ORDERS_SHOWN = 4;
const DIFFERENCES_SHOWN = 5;
const GRID = { center: Decimal.from(60_000), spacing: Decimal.from(30), maxLots: 3, ordersPerSide: 2 };

interface Round {
  readonly symbol: string;
  readonly kind: string;
  readonly lot: string;
  readonly unit: string;
  readonly settle: string;
  readonly venues: readonly TrialVenue[];
}

const ROUNDS: readonly Round[] = [
  {
    symbol: "BTC/USD:BTC",
    kind: "inverse",
    lot: "5000",
    unit: "USD",
    settle: "BTC",
    venues: ["bybit", "bybit-legacy", "futuresopenapi", "paper"],
  },
  {
    symbol: "BTC/USDT:USDT",
    kind: "linear",
    lot: "0.1",
    unit: "BTC",
    settle: "USDT",
    venues: ["bybit", "futuresopenapi", "paper"],
  },
];

export async function demo(screen: Screen, { seed }: { readonly seed: number }): Promise<ExitCode> {
  screen.partial([
    `One grid strategy, ${MOVES} price moves (seed ${seed}), a simulator for each venue.`,
    "All but paper are reached over HTTP on loopback. Only the config differs.",
    "futuresopenapi has the 16 endpoints of its specification and no others.",
  ]);
  const markets = [];
  for (const round of ROUNDS) markets.push(await play(screen, round, seed));
  const agree = markets.every((market) => market.agree);
  const verdict = agree
    ? toned("good", "The venues agree on every order, fill, position, fee and profit.")
    : toned("bad", "The venues differ, in the rows marked above.");
  screen.partial(["", verdict]);
  const { data, lines } = await demoBacktest(screen, seed);
  screen.result({ seed, agree, markets, backtest: data }, lines);
  return agree ? EXIT.ok : EXIT.failed;
}

async function play(screen: Screen, round: Round, seed: number): Promise<{ readonly agree: boolean }> {
  const { symbol, kind, lot, unit, settle, venues } = round;
  const grid = { ...GRID, symbol, lot: Decimal.from(lot) };
  const scenario = { grid, seed, prices: pricePath(symbol, seed, MOVES) };
  let moves = 0;
  const onMove = (): void =>
    screen.progress(`${symbol}: ${Math.floor((100 * ++moves) / MOVES / venues.length)}%`);
  const trials = await Promise.all(venues.map((venue) => runTrial(venue, scenario, screen.signal, onMove)));

  const { totals, orders, fills } = compare(trials, unit, settle);
  const contractSizes = trials.map(({ contractSize }) => (contractSize ? `${contractSize} ${unit}` : "none"));
  const differing = [...orders, ...fills].filter(({ agrees }) => !agrees);
  const shown = differing.length > 0 ? differing.slice(0, DIFFERENCES_SHOWN) : orders.slice(0, ORDERS_SHOWN);
  const rest = differing.length > 0 ? differing.length : orders.length;
  screen.partial([
    "",
    toned("strong", `${symbol} (${kind}): lots of ${lot} ${unit}, at most ${GRID.maxLots} held`),
    ...sideBySide(venues, [
      { name: "Contract size", values: contractSizes, agrees: true },
      ...totals,
      ...shown,
    ]),
    ...(rest > shown.length
      ? [
          toned(
            "faint",
            `and ${count(rest - shown.length, differing.length > 0 ? "more difference" : "more order")}`,
          ),
        ]
      : []),
  ]);
  const agree = differing.length === 0 && totals.every(({ agrees }) => agrees);
  const result = { symbol, agree, venues, contractSizes, totals, orders, fills };
  return result;
}

function sideBySide(venues: readonly VenueName[], figures: readonly Figure[]): Line[] {
  return table(figures, [
    ["", ({ name }) => name],
    ...venues.map((venue, index): Column<Figure> => [venue, ({ values }) => values[index]]),
    ["", ({ agrees }) => (agrees ? "" : toned("bad", "DIFFERS"))],
  ]);
}
