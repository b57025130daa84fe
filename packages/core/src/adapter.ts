// What an adapter is built from. Strategies need none of it.

export { isLeft } from "fp-ts/lib/Either.js";
export type { Fields, JsonSchema, Setting } from "./config/setting.js";
export * as setting from "./config/setting.js";
export type * from "./contract/adapter.js";
export type { Call } from "./contract/call.js";
export type * from "./contract/streams.js";
export type * from "./contract/venue.js";
export { DAY_MS, INTERVAL_MS } from "./model/market-data.js";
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
} from "./result.js";
