// What an adapter, or a store for rate budgets, is built from. Strategies need none of it.

export { isLeft, left } from "fp-ts/lib/Either.js";
export { type Codec, decode, type Row } from "./codecs/codec.js";
export type { RowFields } from "./codecs/containers.js";
/** Readers for the parts of a venue's replies, from which an endpoint's `reply` is built. */
export * as codec from "./codecs/index.js";
export type { JsonMode } from "./codecs/json.js";
export type { CheckedConfig, CommonSettings } from "./config/common.js";
export { configOf, ownStreamUrl } from "./config/read-config.js";
export type { Fields, JsonSchema, Setting } from "./config/setting.js";
/** Readers for config fields, from which a venue's `settings` are built. */
export * as setting from "./config/setting.js";
export type * from "./contract/adapter.js";
export type { Call } from "./contract/call.js";
export type * from "./contract/doctor.js";
export type * from "./contract/streams.js";
export type * from "./contract/trigger-book.js";
export type * from "./contract/venue.js";
export type { Emit } from "./events.js";
export { openExchange } from "./exchange/open.js";
export type * from "./http/endpoint.js";
export {
  type Amount,
  createNative,
  type NativeCall,
  type NativeOf,
  type NativeRequest,
} from "./http/native.js";
export type { Carrier, Pipeline } from "./http/pipeline.js";
export {
  type Charge,
  type Count,
  type Encoded,
  errorTable,
  type Protocol,
  type Refusal,
  type Signer,
  type Usage,
} from "./http/protocol.js";
export { escapeQuery, toQuery } from "./http/query.js";
export type { Reply, SendFailure, Sent } from "./http/transport.js";
export type * from "./limits/budget.js";
export { LocalBudget } from "./limits/local-budget.js";
export type { MarketDirectory } from "./markets.js";
export { DAY_MS, INTERVAL_MS } from "./model/market-data.js";
export { byCursor, byNumber, byShiftingNumber, byWindow, type NumberedPage, type Page } from "./paging.js";
export { byTime, type Counting, type TimedHistory, type TimedList, tally } from "./paging-by-time.js";
export {
  type AsyncResult,
  chain,
  concat,
  discard,
  done,
  fail,
  failedAs,
  map,
  ok,
  type Result,
  resultOf,
} from "./result.js";
export { ofRow, readableRows } from "./rows.js";
export { combinePushes } from "./streams/combine.js";
export { LocalBook } from "./streams/local-book.js";
export type * from "./streams/socket-protocol.js";
export {
  type Contract,
  gapIfFailed,
  joinSurveys,
  type OrderList,
  type OrderRows,
  surveyContracts,
  surveyRows,
  textAt,
} from "./survey.js";
export { type Clock, DETACHED, randomHex, systemClock } from "./time/clock.js";
export type { DrivenClock } from "./time/driven-clock.js";
export { gather, mapAll } from "./util/concurrency.js";
export { isRecord } from "./util/describe.js";
export { RecentMap } from "./util/recent-map.js";
export { SweptMap } from "./util/swept-map.js";
export { wholeMarketRows } from "./whole-market-rows.js";
