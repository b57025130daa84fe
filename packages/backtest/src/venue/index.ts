import type { Adapter, AdapterContext, PushStreams, Sink, Subscription, Venue } from "@perpkit/core/adapter";
import { attempt, paperAdapter, type Source } from "@perpkit/simulator/replay";
import { accessOf } from "./access.js";
import { HistoryClock } from "./clock.js";
import { MarketData } from "./market-data.js";
import { type BacktestNative, nativeOf } from "./native.js";
import { type CheckedSettings, SETTINGS } from "./settings.js";
import { INTERVALS } from "./span.js";
import { type Stage, setStage } from "./stage.js";
import { FOR_EVER_MS, inTurn } from "./turns.js";
import { misalignment } from "./warnings.js";

export type { BacktestNative, BacktestProgress } from "./native.js";
export type { BacktestSettings, MarketHistory } from "./settings.js";

/** Trades on recorded history, in a time of its own. */
export const backtest: Venue<CheckedSettings, BacktestNative> = {
  name: "backtest",
  keyless: true,
  settings: SETTINGS,
  // Nothing is ever in doubt here, but an order may wait long for its next price.
  overrides: () => ({ clock: new HistoryClock(), recoveryMs: FOR_EVER_MS }),
  create: (context) =>
    attempt(async () => adapterOf(await setStage(context.config, context.clock as HistoryClock), context)),
};

function adapterOf(stage: Stage, { sleep }: AdapterContext<object>): Adapter<BacktestNative> {
  const { replay, player, driver, clock } = stage;
  // Core refuses an interval that no market has, and cannot say why it is missing.
  for (const played of player.markets) {
    const cause = misalignment(played);
    if (cause) process.emitWarning(`${played.market.symbol}: ${cause}`, "PerpkitWarning");
  }
  const data = new MarketData(stage);
  const noteCall = async (): Promise<void> => driver.realWaits.noteCall();
  const source: Source = {
    traits: {
      linear: player.markets.some(({ market }) => market.kind === "linear"),
      inverse: player.markets.some(({ market }) => market.kind === "inverse"),
      candleIntervals: INTERVALS.filter((interval) =>
        player.markets.some(({ candles }) => candles?.intervals.includes(interval)),
      ),
    },
    calls: data.calls(),
    streams: data.streams(),
    has: () => true,
    prepare: noteCall,
    check: noteCall,
    onDeath: () => () => undefined,
    close() {},
  };
  const paper = paperAdapter(replay.engine, source, accessOf(stage));
  const adapter = { ...paper, native: nativeOf(stage) };
  return {
    ...adapter,
    ...inTurn(adapter, stage, sleep),
    traits: { ...paper.traits, losesNoPushes: true, reportsWholeOrders: true },
    streams: endingWith(clock, paper.streams ?? {}),
    close: stage.close,
  };
}

/** Each stream ends with the history, or fails if a broken file cuts that short. A sink is its last argument. */
function endingWith(clock: HistoryClock, streams: PushStreams): PushStreams {
  type Subscribe = (...args: unknown[]) => Subscription;
  const ending =
    (subscribe: Subscribe): Subscribe =>
    (...args) => {
      const sink = args.at(-1) as Sink<unknown>;
      const subscription = subscribe(...args);
      const stopListening = clock.onEnd(({ error, isEarly }) => (isEarly ? sink.fail(error) : sink.end?.()));
      return {
        stop() {
          stopListening();
          subscription.stop();
        },
      };
    };
  return Object.fromEntries(Object.entries(streams).map(([name, subscribe]) => [name, ending(subscribe)]));
}
