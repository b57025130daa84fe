import { ExchangeError, type Market } from "@perpkit/core";
import { Replay } from "@perpkit/simulator/replay";
import type { HistoryRow } from "../history/rows.js";
import type { HistoryClock } from "./clock.js";
import type { Cursor } from "./cursor.js";
import { Driver } from "./driver.js";
import { Equity } from "./equity.js";
import { type Files, openFiles } from "./files.js";
import { publicMarket, specOf, usualBalance } from "./listing.js";
import { MarketPlayer } from "./market-player.js";
import { Player } from "./player.js";
import type { CheckedSettings } from "./settings.js";

/** What the parts of one backtest share. */
export interface Stage {
  readonly settings: CheckedSettings & { readonly slippageTicks: number; readonly latencyMs: number };
  readonly since: number;
  readonly clock: HistoryClock;
  readonly replay: Replay;
  readonly player: Player;
  readonly equity: Equity;
  readonly driver: Driver;
  playerOf(market: Pick<Market, "symbol">): MarketPlayer;
  close(): Promise<void>;
}

/** Opens the files, lists their markets and goes to the first moment. */
export async function setStage(given: CheckedSettings, clock: HistoryClock): Promise<Stage> {
  const settings = { ...given, slippageTicks: given.slippageTicks ?? 1, latencyMs: given.latencyMs ?? 0 };
  const { history, timeZone, dateOrder, until = Number.POSITIVE_INFINITY } = check(settings);
  const cursors: Cursor<HistoryRow>[] = [];
  const closeFiles = async (): Promise<void> =>
    void (await Promise.all(cursors.map(({ source }) => source.close())));
  try {
    const all: Files[] = [];
    for (const entry of history) all.push(await openFiles({ timeZone, dateOrder, ...entry }, cursors));
    const since = Math.max(settings.since ?? 0, Math.min(...all.map(({ firstTime }) => firstTime)));
    const { balances = {}, positionMode, marginMode } = settings;
    const markets = all.map((files) => specOf(files, settings));
    const replay = new Replay({ markets, balances, positionMode, marginMode, clock: () => clock.time });
    const players = new Map(
      all.map((files) => {
        const { symbol } = files.entry;
        const market = publicMarket(replay.engine.market(symbol));
        return [symbol, new MarketPlayer(market, files, replay.take(symbol, settings.slippageTicks), until)];
      }),
    );
    const player = new Player(replay, [...players.values()], clock, until);
    await player.warmUp(since);
    if (!settings.balances)
      for (const { market, replayed } of player.markets)
        replay.startWith(market.settle, usualBalance(market, replayed.price));
    const equity = new Equity(replay, player.markets, since);
    player.equity = equity;
    const driver = new Driver(clock, player);
    return {
      ...{ settings, since, clock, replay, player, equity, driver },
      playerOf: ({ symbol }) => players.get(symbol) as MarketPlayer,
      close() {
        driver.close();
        return closeFiles();
      },
    };
  } catch (error) {
    await closeFiles();
    throw error;
  }
}

function check(
  settings: CheckedSettings,
): CheckedSettings & { history: NonNullable<CheckedSettings["history"]> } {
  const { history, since = 0, until = Number.POSITIVE_INFINITY } = settings;
  const refuse = (message: string): never => {
    throw new ExchangeError("config", message);
  };
  if (!history) return refuse("history is missing. List each market with its symbol and its files.");
  const twice = history.find(
    ({ symbol }, index) => history.findIndex((each) => each.symbol === symbol) < index,
  );
  if (twice) refuse(`history lists ${twice.symbol} twice. Give all its files in one entry.`);
  if (since >= until) refuse("until must be later than since.");
  return { ...settings, history };
}
