// What the backtest package builds on. It is no part of the simulator's public API.

export type { EngineMarketSpec } from "../engine/inputs.js";
export { candleStart } from "../engine/tape.js";
export { firstIndex } from "../engine/timeline.js";
export { type PaperAccess, paperAdapter } from "../paper/adapter.js";
export { attempt, type Source } from "../paper/source.js";
export { toFeeRates, toPayment, toPosition, toTiers } from "../paper/unified.js";
export { seeded } from "../random.js";
export { Agenda } from "../time/agenda.js";
export { type BarOf, jumpToOpens, walkToCloses } from "./bar-paths.js";
export { Replay } from "./replay.js";
export type { ReplayMarket } from "./replay-market.js";
