import { connect, type Decimal } from "perpkit";

export async function typedUse(baseUrl: string) {
  const v5 = (await connect({ venue: "bybit", baseUrl })).native;
  const legacy = (await connect({ venue: "bybit-legacy", baseUrl })).native;
  const futures = (await connect({ venue: "futuresopenapi", baseUrl })).native;
  const paper = (await connect({ venue: "paper" })).native;

  (await v5.getFeeRates({ category: "linear" })).list[0]?.takerFeeRate satisfies Decimal | undefined;
  (await legacy.getPosition({ symbol: "BTCUSD" })).size satisfies Decimal;
  (await futures.getServerTime()) satisfies number;
  paper.engine.step();

  // @ts-expect-error Only futuresopenapi has this endpoint.
  v5.getContracts();
  // @ts-expect-error The category is required.
  v5.getFeeRates();
  // @ts-expect-error An amount is never a float.
  legacy.changePositionMargin({ symbol: "BTCUSD", margin: 0.1 });
  // @ts-expect-error An id is never a number.
  futures.cancelOrder({ contractName: "E-BTC-USDT", orderId: 1 });
  // @ts-expect-error The paper venue has no wire.
  paper.request({ method: "GET", path: "/" });
}
