// Every field that differs between Bybit's instruments is drawn at random here, and the names are unsorted, so
// that the list does not compress better than a real one.

import { coinAt, drawn, fixed, tickAt } from "../scenario.js";

const FIRST_LAUNCH_S = 1_584_230_400;
const LAUNCH_SPAN_S = 190_000_000;

export function instrumentRow(index: number, isLinear: boolean): object {
  let draws = 0;
  const below = (count: number): number => drawn(index, `field ${draws++}`, count);
  const oneOf = <A>(...choices: [A, ...A[]]): A => choices[below(choices.length)] ?? choices[0];

  const base = coinAt(index);
  const quote = isLinear ? "USDT" : "USD";
  const tickSize = tickAt(index);
  const places = tickSize.length - 2;
  const qtyStep = !isLinear ? "1" : index === 0 ? "0.001" : oneOf("0.001", "0.01", "0.1", "1", "10", "100");
  const zeros = qtyStep.replace(/^\d+/, "").replace("1", "0");
  const largeQuantity = (): string => `${(100 + below(9900)) * 10 ** below(5)}${zeros}`;
  const maxOrderQty = largeQuantity();
  const fundingCap = oneOf("0.00375", "0.005", "0.0058", "0.0075", "0.01", "0.015", "0.02", "0.025", "0.04");
  const priceLimit = oneOf(1, 2, 5, 10, 15, 20);
  return {
    symbol: base + quote,
    symbolId: 1 + ((index * 7919) % 10_007),
    contractType: isLinear ? "LinearPerpetual" : "InversePerpetual",
    status: "Trading",
    baseCoin: base,
    quoteCoin: quote,
    launchTime: `${FIRST_LAUNCH_S + below(LAUNCH_SPAN_S)}000`,
    deliveryTime: "0",
    deliveryFeeRate: "",
    priceScale: String(places),
    leverageFilter: {
      minLeverage: "1",
      maxLeverage: oneOf("10.00", "12.50", "20.00", "25.00", "50.00", "75.00", "100.00"),
      leverageStep: "0.01",
    },
    priceFilter: { minPrice: tickSize, maxPrice: fixed(199_999_980, places), tickSize },
    lotSizeFilter: {
      maxOrderQty,
      minOrderQty: qtyStep,
      qtyStep,
      postOnlyMaxOrderQty: maxOrderQty,
      maxMktOrderQty: largeQuantity(),
      minNotionalValue: "5",
    },
    unifiedMarginTrade: true,
    fundingInterval: oneOf(60, 120, 240, 480),
    settleCoin: isLinear ? quote : base,
    copyTrading: oneOf("both", "utaOnly", "none"),
    upperFundingRate: fundingCap,
    lowerFundingRate: `-${fundingCap}`,
    isPreListing: false,
    preListingInfo: null,
    riskParameters: { priceLimitRatioX: String(priceLimit / 100), priceLimitRatioY: String(priceLimit / 50) },
    displayName: "",
    symbolType: oneOf("", "", "innovation"),
  };
}
