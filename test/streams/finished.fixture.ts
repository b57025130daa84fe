// Places a checked order on every config, which starts background feeds, and closes nothing.

import { connect } from "perpkit";

const risk = { maxOrderValue: "1000", maxPositionValue: "1000", maxPriceDeviation: "0.5" };

for (const config of JSON.parse(process.argv[2] ?? "[]")) {
  const exchange = await connect({ ...config, risk });
  await exchange.placeOrder({
    symbol: "BTC/USD:BTC",
    side: "buy",
    type: "limit",
    quantity: "100",
    price: "50000",
  });
}
console.log("done");
