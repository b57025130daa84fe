// What a report says was taken for granted about the data and the fills.

import { SAMPLE_ROWS } from "./files.js";
import type { MarketPlayer } from "./market-player.js";
import type { Stage } from "./stage.js";

function gridNote({ market, files: { entry, isGridStated, quantityStep } }: MarketPlayer): string {
  const taken = isGridStated ? "as recorded" : `taken from the first ${SAMPLE_ROWS} rows`;
  const stepFrom = quantityStep ? taken : "a default, as the files have no sizes";
  return (
    `tickSize is ${market.tickSize} (${entry.tickSize ? "from the config" : taken}), ` +
    `and quantityStep is ${market.quantityStep} (${entry.quantityStep ? "from the config" : stepFrom}).`
  );
}

function fillNotes({ settings, player, replay, equity }: Stage): string[] {
  const entries = player.markets.map(({ files }) => files.entry);
  const { makerFee, takerFee, maxLeverage } = replay.engine.market(
    (player.markets[0] as MarketPlayer).market.symbol,
  );
  const notes = [
    `Fees are ${makerFee.mul(100)}% for a maker and ${takerFee.mul(100)}% for a taker. Orders take ${settings.latencyMs} ms to arrive.`,
    entries.some(({ candles }) => candles) &&
      "On bars, an order fills at the next open. Within a bar the price goes to the high first if the bar fell, and to the low first otherwise. A resting order fills whole once the price passes through it, and a stop that is gapped over fills at the open.",
    entries.some(({ trades }) => trades) &&
      "On trades, a resting order fills only as far as the size of the trades that reach it, behind what the book showed at its price. Without a book, the price must pass through it, and a taker fills at the next trade.",
    entries.some(({ book }) => book) &&
      "A taker walks the recorded book. The account's own orders never move the market.",
    entries.some(({ book }) => !book) &&
      `Without a recorded book, a taker fills whole at any size, with slippageTicks of ${settings.slippageTicks} against it.`,
    `The last price serves as the mark and the index price, for margin, liquidation and funding. Leverage can go up to ${maxLeverage} at any size.`,
    "An order that is still on its way when a market's history ends, or is sent later, fills at the last price.",
    ...equity.atPar.map((currency) => `${currency} counts one for one with ${equity.currency}.`),
  ];
  return notes.filter((note) => note !== false);
}

export function assumptionsOf(stage: Stage): string[] {
  const ofMarket = (played: MarketPlayer): string[] => {
    const { market, files } = played;
    const { maintenanceRate } = stage.replay.engine.market(market.symbol);
    return [
      ...files.sources.flatMap((source) => source.assumptions()),
      gridNote(played),
      `A position is liquidated when its margin falls to ${maintenanceRate.mul(100)}% of its entry value.`,
      files.funding
        ? "Funding is paid at the whole second of each rate's time, before that moment's orders."
        : "There is no funding file, so no funding was paid.",
    ].map((note) => `${market.symbol}: ${note}`);
  };
  return [...new Set([...stage.player.markets.flatMap(ofMarket), ...fillNotes(stage)])];
}
