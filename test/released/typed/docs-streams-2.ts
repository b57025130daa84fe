import { connect } from "perpkit";

const exchange = await connect({ venue: "paper", balances: { USDT: 10_000 }, follow: { venue: "bybit" } });
