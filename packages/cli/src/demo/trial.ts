import {
  connect,
  Decimal,
  type Exchange,
  type Fill,
  type Order,
  type Position,
  type VenueName,
} from "@perpkit/connect";
import { isRecord } from "@perpkit/core/adapter";
import { createSimulator, type Engine } from "@perpkit/simulator";
import { doctorOf } from "../doctor/venue-checks.js";
import { type GridSettings, rebalance } from "./grid.js";

/** The venues that a simulator can stand behind. */
export type TrialVenue = Exclude<VenueName, "backtest">;

/** A grid, and the market that it meets. It is the same for every venue. */
export interface Scenario {
  readonly grid: GridSettings;
  readonly seed: number;
  readonly prices: readonly Decimal[];
}

/** What one venue says of a run. All of it is read through the Exchange. */
export interface Trial {
  readonly venue: VenueName;
  /** The quantity of one unit on the wire. Absent on `paper`, which has no wire. */
  readonly contractSize: Decimal | undefined;
  /** In the order in which they were placed. */
  readonly orders: readonly Order[];
  readonly fills: readonly Fill[];
  readonly position: Position | undefined;
  readonly balanceChange: Decimal;
}

/** On every so many moves, someone else takes part of a lot. */
const OUTSIDER_EVERY = 5;
const OUTSIDER_SHARE = "0.4";

/** A seeded random walk, made apart from the trials so that their trading cannot affect it. */
export function pricePath(symbol: string, seed: number, moves: number): Decimal[] {
  const { engine } = createSimulator({ seed });
  return Array.from({ length: moves }, () => {
    engine.step(symbol);
    return engine.ticker(symbol).last;
  });
}

export function trialVenues(): TrialVenue[] {
  return [...createSimulator().venues, "paper"];
}

/** Runs a scenario on a simulator of its own. Gives nothing if the venue lacks the market. */
export async function runTrial(
  venue: TrialVenue,
  scenario: Scenario,
  signal: AbortSignal,
  onMove: () => void,
): Promise<Trial | undefined> {
  const simulator = createSimulator({ seed: scenario.seed, rateLimits: false, brand: "bare" });
  const { engine } = simulator;
  const server = await simulator.listen();
  let exchange: Exchange | undefined;
  const stop = (): void => void exchange?.close();
  signal.addEventListener("abort", stop);
  try {
    // Only this config differs from one venue to the next.
    const config = venue === "paper" ? { venue, engine } : server.config(venue);
    exchange = await connect({ ...config, rateLimit: false }, { signal });
    if (!exchange.markets.some(({ symbol }) => symbol === scenario.grid.symbol)) return undefined;
    const traded = await trade(exchange, engine, scenario, onMove);
    return { venue, contractSize: await contractSizeOf(venue, traded.orders[0]), ...traded };
  } finally {
    signal.removeEventListener("abort", stop);
    await exchange?.close();
    await server.close();
  }
}

async function trade(
  exchange: Exchange,
  engine: Engine,
  { grid, prices }: Scenario,
  onMove: () => void,
): Promise<Omit<Trial, "venue" | "contractSize">> {
  const { symbol } = grid;
  const opening = await walletOf(exchange, symbol);
  const placed = await rebalance(exchange, grid);
  for (const [move, price] of prices.entries()) {
    engine.setPrice(symbol, price);
    if (move % OUTSIDER_EVERY === 0) {
      engine.trade(symbol, {
        side: "sell",
        price: price.sub(grid.spacing),
        quantity: grid.lot.mul(OUTSIDER_SHARE),
      });
    }
    placed.push(...(await rebalance(exchange, grid)));
    onMove();
  }
  await exchange.cancelAllOrders({ symbol });

  const turn = ({ id }: Order): number => placed.findIndex((order) => order.id === id);
  const orders = (await exchange.getOrderHistory({ symbol })).sort((a, b) => turn(a) - turn(b));
  const [position] = await exchange.getPositions({ symbol });
  const fills = await exchange.getFills({ symbol });
  const balanceChange = (await walletOf(exchange, symbol)).sub(opening);
  return { orders, fills, position, balanceChange };
}

async function walletOf(exchange: Exchange, symbol: string): Promise<Decimal> {
  const { balances } = await exchange.getAccount();
  return balances.find(({ currency }) => currency === exchange.market(symbol).settle)?.total ?? Decimal.ZERO;
}

/** Compares an order's quantity with the number in the venue's own row. */
async function contractSizeOf(venue: TrialVenue, order: Order | undefined): Promise<Decimal | undefined> {
  const field = (await doctorOf({ venue }))?.orderSizeField;
  if (field === undefined || !isRecord(order?.raw)) return undefined;
  const contracts = Decimal.parse(order.raw[field]);
  return contracts && order.quantity.div(contracts);
}
