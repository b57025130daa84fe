// What may make a run's result wrong.

import type { Fill } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { MarketPlayer } from "./market-player.js";
import { intervalsFrom } from "./span.js";
import type { Stage } from "./stage.js";

type Maybe = string | false | undefined;

function iso(time: number): string {
  return new Date(time).toISOString().replace(/(:00)?\.000Z$/, "Z");
}

/** Rates come at least once a day, so a longer silence is a hole in the file. */
function fundingHole({ files, rates }: MarketPlayer, since: number, until: number): Maybe {
  const times = [since, ...rates.map(({ time }) => time).filter((time) => time > since), until];
  const index = times.findIndex((time, at) => (times[at + 1] ?? time) - time > DAY_MS);
  const [from, to] = [times[index], times[index + 1]];
  return (
    files.funding &&
    from !== undefined &&
    to !== undefined &&
    `There are no funding rates from ${iso(from)} to ${iso(to)}, so none was paid then.`
  );
}

/** Says why bars that are off the clock lack the longer intervals that their length would give. */
export function misalignment({ files, candles }: MarketPlayer): Maybe {
  const { span, firstTime } = files.material?.bars ?? {};
  if (!span || firstTime === undefined || DAY_MS % span.ms !== 0) return false;
  const lacking = intervalsFrom(span, 0).filter((interval) => !candles?.intervals.includes(interval));
  return (
    lacking.length > 0 &&
    `Its ${span.name} bars open at times such as ${iso(firstTime)}, off the clock of UTC, so they make no longer candles (${lacking.join(", ")}). Check timeZone, and that the file has opening times.`
  );
}

function finerPrices({ market, files }: MarketPlayer, fills: readonly Fill[]): Maybe {
  const isGuessed = !files.entry.tickSize && !files.isGridStated;
  const odd =
    isGuessed && fills.find(({ price, cause }) => cause === "order" && !price.isMultipleOf(market.tickSize));
  return (
    odd &&
    `A fill at ${odd.price} is off the tickSize of ${market.tickSize} that the first rows gave, so slippage and limit prices are too coarse. Set tickSize.`
  );
}

function ofMarket(stage: Stage, played: MarketPlayer, all: readonly Fill[], until: number): Maybe[] {
  const { market, files, hasMore, pricedAt = stage.since } = played;
  const fills = all.filter(({ symbol }) => symbol === market.symbol);
  const isStale =
    until - pricedAt > DAY_MS ||
    (pricedAt < (stage.driver.endedAt ?? until) && fills.some(({ time }) => time > pricedAt));
  const rejected = stage.replay.engine.orders({
    symbol: market.symbol,
    where: ({ status }) => status === "rejected",
  });
  return [
    ...files.sources.flatMap((source) => source.warnings()),
    misalignment(played),
    finerPrices(played, fills),
    fundingHole(played, Math.max(stage.since, files.firstTime), hasMore ? until : pricedAt),
    !hasMore && isStale && `Its history ends at ${iso(pricedAt)}, and its price stands still from then on.`,
    rejected[0] &&
      `Orders that were rejected on reaching the market, for want of margin or of a position to close: ${rejected.length}, the first at ${iso(rejected[0].updatedAt)}.`,
  ].map((note) => note && `${market.symbol}: ${note}`);
}

export function warningsOf(stage: Stage, fills: readonly Fill[], until: number): string[] {
  const { player, driver, clock, settings, since } = stage;
  const lastsTo = clock.end?.isEarly === false ? (driver.endedAt ?? until) : Number.POSITIVE_INFINITY;
  const notes = [
    clock.end?.isEarly && `The run was cut short. ${clock.end.error.message}`,
    driver.realWaits.warning,
    since - (settings.since ?? since) > DAY_MS && `The history begins at ${iso(since)}, well after since.`,
    (settings.until ?? 0) - lastsTo > DAY_MS && `The history ends at ${iso(lastsTo)}, well before until.`,
    ...player.markets.flatMap((played) => ofMarket(stage, played, fills, until)),
  ];
  return [...new Set(notes.filter((note) => typeof note === "string"))];
}
