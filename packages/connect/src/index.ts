export type { BacktestNative, BacktestProgress, MarketHistory } from "@perpkit/backtest/venue";
export type { BinanceConfig, BinanceNative } from "@perpkit/binance";
export type { BybitConfig, BybitNative } from "@perpkit/bybit";
export type { BybitLegacyConfig, BybitLegacyNative } from "@perpkit/bybit/legacy";
export * from "@perpkit/core";
export type { FuturesOpenApiConfig, FuturesOpenApiNative } from "@perpkit/futuresopenapi";
export type { OkxConfig, OkxNative } from "@perpkit/okx";
export type { PaperNative } from "@perpkit/simulator/paper";
export type {
  BacktestConfig,
  Config,
  CustomConfig,
  NativeByVenue,
  PaperConfig,
  VenueName,
} from "./config.js";
export { connect } from "./connect.js";
export { loadConfig } from "./load-config.js";
export type { Strategy, StrategyContext } from "./strategy.js";
