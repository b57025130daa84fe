import { Decimal, type VenueName } from "@perpkit/connect";
import { unitsOf } from "../commands/columns.js";
import { EXIT, type ExitCode } from "../exit.js";
import type { Screen } from "../output/screen.js";
import { table } from "../output/table.js";
import { count, type Line, toned } from "../output/text.js";
import { demoBacktest } from "./backtest.js";
import { compare, type Figure } from "./compare.js";
import { pricePath, runTrial, trialVenues } from "./trial.js";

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
}

const ROUNDS: readonly Round[] = [
  {
    symbol: "BTC/USD:BTC",
    kind: "inverse",
    lot: "5000",
    unit: "USD",
    settle: "BTC",
  },
  {
    symbol: "BTC/USDT:USDT",
    kind: "linear",
    lot: "0.1",
    unit: "BTC",
    settle: "USDT",
  },
];

export async function demo(screen: Screen, { seed }: { readonly seed: number }): Promise<ExitCode> {
  screen.partial([
    `One grid strategy, ${MOVES} price moves (seed ${seed}), a simulator for each venue.`,
    "All but paper are reached over HTTP on loopback. Only the config differs.",
    "A venue that lacks a market sits that round out.",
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
  const { symbol, kind, lot, unit, settle } = round;
  const candidates = trialVenues();
  const grid = { ...GRID, symbol, lot: Decimal.from(lot) };
  const scenario = { grid, seed, prices: pricePath(symbol, seed, MOVES) };
  let moves = 0;
  const onMove = (): void =>
    screen.progress(`${symbol}: ${Math.floor((100 * ++moves) / MOVES / candidates.length)}%`);
  const runs = await Promise.all(candidates.map((venue) => runTrial(venue, scenario, screen.signal, onMove)));
  const trials = runs.filter((trial) => trial !== undefined);
  const venues = trials.map(({ venue }) => venue);

  const { totals, orders, fills } = compare(trials, unit, settle);
  const contractSizes = trials.map(({ contractSize }) => (contractSize ? `${contractSize} ${unit}` : "none"));
  const differs = ({ agrees }: Figure): boolean => !agrees;
  const differing = [
    ...totals.filter(differs),
    ...[...orders, ...fills].filter(differs).slice(0, DIFFERENCES_SHOWN),
  ];
  const agree = differing.length === 0;
  screen.partial([
    "",
    toned("strong", `${symbol} (${kind}): lots of ${lot} ${unit}, at most ${GRID.maxLots} held`),
    ...table(
      [...trials.entries()],
      [
        ["Venue", ([, { venue }]) => venue],
        ["Contract size", ([index]) => contractSizes[index]],
        ["Orders", ([, trial]) => Decimal.from(trial.orders.length)],
        ["Fills", ([, trial]) => Decimal.from(trial.fills.length)],
        [`Balance change (${settle})`, ([, { balanceChange }]) => balanceChange],
      ],
    ),
    "",
    `Quantities are in ${unit}, and prices in ${unitsOf(symbol).price}.`,
    ...(agree ? shared(venues, totals, orders) : differing.flatMap((figure) => byVenue(venues, figure))),
  ]);
  const result = { symbol, agree, venues, contractSizes, totals, orders, fills };
  return result;
}

function shared(venues: readonly VenueName[], totals: readonly Figure[], orders: readonly Figure[]): Line[] {
  const lines = table(
    [...totals, ...orders.slice(0, ORDERS_SHOWN)],
    [
      [`The same on all ${venues.length}`, ({ name }) => name],
      ["", ({ values }) => values[0]],
    ],
  );
  const more = orders.length - ORDERS_SHOWN;
  return more > 0 ? [...lines, toned("faint", `and ${count(more, "more order")}`)] : lines;
}

function byVenue(venues: readonly VenueName[], { name, values }: Figure): Line[] {
  const lines = table(
    [...venues.entries()],
    [
      ["", ([, venue]) => `  ${venue}`],
      ["", ([index]) => values[index]],
    ],
  );
  return [[`${name.trim()} `, toned("bad", "DIFFERS")], ...lines.slice(1)];
}
