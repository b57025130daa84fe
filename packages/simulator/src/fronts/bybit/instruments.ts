import type { EngineMarket } from "../../engine/market.js";
import type { Params } from "../../wire/params.js";
import { categoryOf, marketOf, sliceOf, type V5 } from "./context.js";
import { preListingInfo, statusOf } from "./listing.js";

function instrumentRow({ catalog }: V5, market: EngineMarket): object {
  const dated = market.expiry !== undefined;
  return {
    symbol: catalog.name(market.symbol),
    contractType: `${market.kind === "linear" ? "Linear" : "Inverse"}${dated ? "Futures" : "Perpetual"}`,
    status: statusOf(market),
    baseCoin: market.base,
    quoteCoin: market.quote,
    settleCoin: market.settle,
    symbolType: "",
    launchTime: String(market.listedAt),
    deliveryTime: String(market.expiry ?? market.delistedAt ?? 0),
    deliveryFeeRate: dated ? "0" : "",
    priceScale: String(market.tickSize.places()),
    fundingInterval: dated ? 0 : market.fundingIntervalMs / 60_000,
    upperFundingRate: "0.00375",
    lowerFundingRate: "-0.00375",
    isPreListing: market.phase !== undefined,
    preListingInfo: preListingInfo(market),
    unifiedMarginTrade: true,
    priceFilter: {
      minPrice: market.tickSize,
      maxPrice: market.tickSize.mul(19_999_998),
      tickSize: market.tickSize,
    },
    lotSizeFilter: {
      minOrderQty: market.minQuantity,
      qtyStep: market.quantityStep,
      maxOrderQty: market.maxQuantity,
      maxMktOrderQty: market.maxMarketQuantity,
      minNotionalValue: market.minNotional,
    },
    leverageFilter: { minLeverage: "1", maxLeverage: market.maxLeverage, leverageStep: "0.01" },
  };
}

export function instruments(v5: V5, params: Params): object {
  const [category, name, base] = [categoryOf(params), params.text("symbol"), params.text("baseCoin")];
  const status = params.oneOf("status", ["PreLaunch", "Trading", "Delivering", "Closed"]);
  const isContract = category === "linear" || category === "inverse";
  const wanted = (market: EngineMarket): boolean =>
    (base === undefined ? market.kind === category : isContract && market.base === base) &&
    (status ?? "Trading") === statusOf(market);
  const named = name === undefined ? undefined : [marketOf(v5, params)].filter(wanted);
  const { rows, cursor, more } = sliceOf(
    named ?? v5.catalog.all().filter(wanted),
    params,
    params.limit(500, 1000),
  );
  return {
    category,
    list: rows.map((market) => instrumentRow(v5, market)),
    nextPageCursor: more ? cursor : "",
  };
}
