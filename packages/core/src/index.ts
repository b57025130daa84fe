export type {
  CommonConfig,
  Environment,
  RateLimitConfig,
  RiskConfig,
  StreamConfig,
} from "./config/common.js";
export type { CallOptions } from "./contract/call.js";
export { Decimal, type DecimalInput, type Rounding } from "./decimal.js";
export { type ErrorDetails, type ErrorKind, ExchangeError } from "./errors.js";
export type {
  ClientStopEvent,
  ClockEvent,
  ConnectionEvent,
  DeadManSwitchEvent,
  EventBody,
  ExchangeEvent,
  MarketSkippedEvent,
  RecoveryEvent,
  RequestEvent,
  RetryEvent,
  RowSkippedEvent,
  ThrottleEvent,
} from "./events.js";
export type * from "./exchange/api.js";
export type * from "./model/account.js";
export type * from "./model/capabilities.js";
export type * from "./model/costs.js";
export { Market, type MarketKind, type MarketSpec } from "./model/market.js";
export type {
  BookLevel,
  Candle,
  FundingRate,
  Interval,
  OrderBook,
  PastFundingRate,
  Ticker,
  Trade,
} from "./model/market-data.js";
export type * from "./model/order.js";
export { isFinal } from "./model/order.js";
export type { MarginMode, Position, PositionMode, PositionSide, Stops } from "./model/position.js";
export { type Merged, merge } from "./streams/merge.js";
export type { RawSocket } from "./streams/raw-socket.js";
export type { Clock, TimerOptions } from "./time/clock.js";
