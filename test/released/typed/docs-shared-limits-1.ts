import { connect } from "perpkit";
import { redisStore } from "perpkit/redis";

const exchange = await connect({
  venue: "bybit",
  environment: "testnet",
  apiKey: process.env.BYBIT_API_KEY,
  apiSecret: process.env.BYBIT_API_SECRET,
  rateLimit: { store: redisStore({ url: "redis://127.0.0.1:6379", processes: 4 }) },
});
await exchange.close(); // Also closes its connection to Redis.
