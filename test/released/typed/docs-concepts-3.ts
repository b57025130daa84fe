import { connect } from "perpkit";

const bybit = await connect({ venue: "bybit", environment: "testnet" });
const { list } = await bybit.native.getRiskLimits({ category: "linear", symbol: "BTCUSDT" });
console.log(String(list[0]?.maxLeverage));
