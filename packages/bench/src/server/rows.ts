// Rows as wide as the venues' own, since a client pays to parse the fields that it does not use.

import { CONTRACT, coinAt, contractEntryAt, contractsAt, entryAt, MARKET_ID, uuid } from "../scenario.js";

const MARK_PRICE = "65000.12";
const SIDES = { buy: "Buy", sell: "Sell" } as const;
/** History is asked for the last week, so rows are dated a day ago. */
const FIRST_TIME = Date.now() - 86_400_000;

function blank(...fields: string[]): Record<string, string> {
  return Object.fromEntries(fields.map((field) => [field, ""]));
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
    markPrice: MARK_PRICE,
    seq: 15_000_000_000 + index,
    ...blank("underlyingPrice", "indexPrice", "tradeIv", "markIv", "blockTradeId", "marketUnit", "extraFees"),
  };
}

/** A flat position. */
export function positionRow(): object {
  return {
    symbol: MARKET_ID,
    positionIdx: 0,
    size: "0",
    avgPrice: "0",
    markPrice: MARK_PRICE,
    leverage: "10",
    tradeMode: 0,
    autoAddMargin: 0,
    riskId: 1,
    riskLimitValue: "2000000",
    positionStatus: "Normal",
    positionIM: "0",
    positionMM: "0",
    positionBalance: "0",
    tpslMode: "Full",
    trailingStop: "0",
    cumRealisedPnl: "0",
    adlRankIndicator: 0,
    isReduceOnly: false,
    seq: 15_000_000_000,
    createdTime: String(FIRST_TIME),
    updatedTime: String(FIRST_TIME),
    ...blank("side", "positionValue", "unrealisedPnl", "liqPrice", "bustPrice", "takeProfit", "stopLoss"),
    ...blank("leverageSysUpdatedTime", "mmrSysUpdatedTime"),
  };
}

export function tickerRow(): Record<string, string> {
  return {
    symbol: MARKET_ID,
    lastPrice: "65000.10",
    markPrice: MARK_PRICE,
    indexPrice: "65003.47",
    bid1Price: "64999.90",
    bid1Size: "3.118",
    ask1Price: "65000.00",
    ask1Size: "0.764",
    prevPrice1h: "64871.30",
    prevPrice24h: "64210.80",
    price24hPcnt: "0.012292",
    highPrice24h: "65482.00",
    lowPrice24h: "63977.50",
    volume24h: "88412.6350",
    turnover24h: "5721930458.2174",
    openInterest: "54108.227",
    openInterestValue: "3517041247.99",
    fundingRate: "0.0001",
    nextFundingTime: String(FIRST_TIME + 100_000_000),
    deliveryTime: "0",
    ...blank("predictedDeliveryPrice", "basis", "basisRate", "deliveryFeeRate", "preOpenPrice", "preQty"),
    ...blank("curPreListingPhase"),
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
