import type { BacktestNative, BacktestSettings } from "@perpkit/backtest/venue";
import type { BinanceConfig, BinanceNative } from "@perpkit/binance";
import type { BybitConfig, BybitNative } from "@perpkit/bybit";
import type { BybitLegacyConfig, BybitLegacyNative } from "@perpkit/bybit/legacy";
import type { CommonConfig } from "@perpkit/core";
import type { Venue } from "@perpkit/core/adapter";
import type { FuturesOpenApiConfig, FuturesOpenApiNative } from "@perpkit/futuresopenapi";
import type { OkxConfig, OkxNative } from "@perpkit/okx";
import type { PaperNative, PaperSettings } from "@perpkit/simulator/paper";

/** The config of `paper`. */
export interface PaperConfig extends CommonConfig, Omit<PaperSettings, "follow"> {
  /** Simulated trading in this process, without keys. */
  readonly venue: "paper";
  /**
   * The config of a venue whose markets and prices to trade on. It needs no keys. By default markets and
   * prices are simulated.
   */
  readonly follow?:
    | BybitConfig
    | BybitLegacyConfig
    | FuturesOpenApiConfig
    | BinanceConfig
    | OkxConfig
    | undefined;
}

/** The config of `backtest`. */
export interface BacktestConfig extends CommonConfig, BacktestSettings {
  /** Simulated trading on history from files. */
  readonly venue: "backtest";
}

/** The config of any built-in venue. */
export type Config =
  | BybitConfig
  | BybitLegacyConfig
  | FuturesOpenApiConfig
  | BinanceConfig
  | OkxConfig
  | PaperConfig
  | BacktestConfig;

/** The config of a third party's venue. */
export type CustomConfig<Settings, Native> = CommonConfig &
  Settings & {
    /** The venue's adapter, in place of a name. */
    readonly venue: Venue<Settings, Native>;
  };

/** The type of `exchange.native`, by venue. */
export interface NativeByVenue {
  /** Bybit's V5 endpoints. */
  readonly bybit: BybitNative;
  /** The endpoints of Bybit's retired inverse API. */
  readonly "bybit-legacy": BybitLegacyNative;
  /** The white-label futures API's endpoints. */
  readonly futuresopenapi: FuturesOpenApiNative;
  /** Binance's endpoints, under `usdm` and `coinm`. */
  readonly binance: BinanceNative;
  /** OKX's V5 endpoints. */
  readonly okx: OkxNative;
  /** The matching engine behind the paper account. */
  readonly paper: PaperNative;
  /** The run's report and progress. */
  readonly backtest: BacktestNative;
}

/** The name of a built-in venue, as a config's `venue` gives it. */
export type VenueName = keyof NativeByVenue;
