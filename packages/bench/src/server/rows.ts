// Rows as wide as the venues' own, since a client pays to parse the fields that it does not use.

import { CONTRACT, coinAt, contractEntryAt, contractsAt, entryAt, MARKET_ID, uuid } from "../scenario.js";

const SIDES = { buy: "Buy", sell: "Sell" } as const;
/** History is asked for the last week, so rows are dated a day ago. */
const FIRST_TIME = Date.now() - 86_400_000;

function blank(...fields: string[]): Record<string, string> {
  return Object.fromEntries(fields.map((field) => [field, ""]));
}

export function instrumentRow(index: number, isLinear: boolean): object {
  const base = coinAt(index);
  const quote = isLinear ? "USDT" : "USD";
  const step = isLinear ? "0.001" : "1";
  return {
    symbol: base + quote,
    symbolId: index + 1,
    contractType: isLinear ? "LinearPerpetual" : "InversePerpetual",
    status: "Trading",
    baseCoin: base,
    quoteCoin: quote,
    settleCoin: isLinear ? quote : base,
    launchTime: String(1_600_000_000_000 + index * 3_600_000),
    deliveryTime: "0",
    priceScale: "2",
    leverageFilter: { minLeverage: "1", maxLeverage: `${100 - (index % 4) * 25}.00`, leverageStep: "0.01" },
    priceFilter: { minPrice: "0.10", maxPrice: `${1_999_999 - index}.80`, tickSize: "0.10" },
    lotSizeFilter: {
      maxOrderQty: `${1200 + index}.000`,
      minOrderQty: step,
      qtyStep: step,
      postOnlyMaxOrderQty: `${1200 + index}.000`,
      maxMktOrderQty: `${400 + index}.000`,
      minNotionalValue: "5",
    },
    unifiedMarginTrade: true,
    fundingInterval: 480,
    copyTrading: "both",
    upperFundingRate: "0.005",
    lowerFundingRate: "-0.005",
    isPreListing: false,
    preListingInfo: null,
    riskParameters: { priceLimitRatioX: "0.01", priceLimitRatioY: "0.02" },
    ...blank("deliveryFeeRate", "symbolType"),
  };
}

export function orderRow(index: number, symbol: string): object {
  const { id, side, price, quantity } = entryAt(index);
  return {
    orderId: id,
    orderLinkId: `quote-${index}`,
    symbol,
    side: SIDES[side],
    orderType: "Limit",
    orderStatus: "New",
    price,
    qty: quantity,
    leavesQty: quantity,
    leavesValue: String(65 * contractsAt(index)),
    cumExecQty: "0",
    cumExecValue: "0",
    cumExecFee: "0",
    cumFeeDetail: {},
    timeInForce: "GTC",
    positionIdx: 0,
    reduceOnly: false,
    closeOnTrigger: false,
    createType: "CreateByUser",
    cancelType: "UNKNOWN",
    rejectReason: "EC_NoError",
    lastPriceOnCreated: "65000.1",
    triggerDirection: 0,
    tpLimitPrice: "0",
    slLimitPrice: "0",
    smpType: "None",
    smpGroup: 0,
    createdTime: String(FIRST_TIME + index * 10),
    updatedTime: String(FIRST_TIME + index * 10 + 3),
    ...blank("avgPrice", "stopOrderType", "triggerPrice", "triggerBy", "takeProfit", "stopLoss", "tpslMode"),
    ...blank("tpTriggerBy", "slTriggerBy", "blockTradeId", "isLeverage", "orderIv", "placeType"),
    ...blank("marketUnit", "smpOrderId"),
  };
}

export function executionRow(index: number): object {
  const { id, side, price, quantity } = entryAt(index);
  return {
    execId: id,
    orderId: uuid("c2d804be", index),
    orderLinkId: `quote-${index}`,
    symbol: MARKET_ID,
    side: SIDES[side],
    orderType: "Limit",
    orderPrice: price,
    orderQty: quantity,
    leavesQty: "0",
    closedSize: "0",
    createType: "CreateByUser",
    stopOrderType: "UNKNOWN",
    execType: "Trade",
    execPrice: price,
    execQty: quantity,
    execValue: String(65 * contractsAt(index)),
    execFee: `0.0${13_001 + (index % 5000)}`,
    execTime: String(FIRST_TIME + index * 10),
    feeRate: "0.0002",
    feeCurrency: "USDT",
    isMaker: true,
    markPrice: "65000.12",
    seq: 15_000_000_000 + index,
    ...blank("underlyingPrice", "indexPrice", "tradeIv", "markIv", "blockTradeId", "marketUnit", "extraFees"),
  };
}

export function contractRow(index: number): object {
  return {
    symbol: `E-${coinAt(index)}-USDT`,
    contractId: index + 1,
    type: "E",
    side: 1,
    status: 1,
    marginCoin: "USDT",
    multiplier: 0.001,
    multiplierCoin: coinAt(index),
    pricePrecision: 1,
    minOrderVolume: 1,
    minOrderMoney: 5,
    maxLimitVolume: 1_000_000,
    maxMarketVolume: 500_000,
    minLever: 1,
    maxLever: 125,
    openMakerFee: 0.0002,
    openTakerFee: 0.0006,
    closeMakerFee: 0.0002,
    closeTakerFee: 0.0006,
  };
}

/** Given as text, because the id is a bare number of 18 digits. */
export function contractOrderText(index: number): string {
  const { id, side, price } = contractEntryAt(index);
  const amounts = `"price":${price},"origQty":${contractsAt(index)},"executedQty":0,"avgPrice":0`;
  const kind = `"side":"${side.toUpperCase()}","action":"OPEN","type":"LIMIT","status":"NEW"`;
  return `{"orderId":${id},"contractName":"${CONTRACT}",${amounts},${kind},"transactTime":${FIRST_TIME + index * 1000}}`;
}
