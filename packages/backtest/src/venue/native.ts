import type { FillCause } from "@perpkit/core";
import { toPayment, toPosition } from "@perpkit/simulator/replay";
import { buildReport } from "../report/build.js";
import type { BacktestReport } from "../report/report.js";
import { assumptionsOf } from "./assumptions.js";
import type { Stage } from "./stage.js";
import { warningsOf } from "./warnings.js";

/** How far a backtest has come. Times are epoch milliseconds. */
export interface BacktestProgress {
  /** When the run starts in history, in epoch milliseconds. */
  readonly since: number;
  /** The moment of history that it has reached, in epoch milliseconds. */
  readonly now: number;
  /** How many bars, trades and books have been played. */
  readonly rows: number;
  /** Whether the history has been played to its end. */
  readonly isComplete: boolean;
}

/** The backtest venue's `native`. Both calls work at any moment, also after `close`. */
export interface BacktestNative {
  /** The result so far. Open positions count at the last price. */
  report(): BacktestReport;
  /** How far the run has come, without the cost of a whole report. */
  progress(): BacktestProgress;
}

export function nativeOf(stage: Stage): BacktestNative {
  const { since, clock, driver, player, replay, equity } = stage;
  const progress = (): BacktestProgress => ({
    since,
    now: driver.endedAt ?? clock.time,
    rows: player.rows,
    isComplete: clock.end?.isEarly === false,
  });
  return {
    progress,
    report() {
      const { now, rows, isComplete } = progress();
      const { engine } = replay;
      replay.catchUp();
      const fills = engine.fills().map((fill) => {
        const { id, orderId, symbol, side, price, quantity, fee, feeCurrency, liquidity, time, pnl, closed } =
          fill;
        const { clientOrderId, liquidation } = fill.order;
        const cause: FillCause = liquidation ? "liquidation" : "order";
        return {
          id,
          orderId,
          clientOrderId,
          symbol,
          side,
          price,
          quantity,
          fee,
          feeCurrency,
          liquidity,
          cause,
          time,
          pnl,
          closed,
          raw: undefined,
        };
      });
      const until = Math.max(now, fills.at(-1)?.time ?? now);
      return buildReport({
        ...{ since, until, rows, isComplete, fills },
        ...equity.figuresAt(until),
        payments: engine.fundingPayments().map(toPayment),
        positions: engine.positions().map(toPosition),
        assumptions: assumptionsOf(stage),
        warnings: warningsOf(stage, fills, until),
      });
    },
  };
}
