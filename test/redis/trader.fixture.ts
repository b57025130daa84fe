// A process that makes calls as fast as it is allowed, from its parent's "start" until its "stop".
import { once } from "node:events";
import { connect } from "perpkit";
import { redisStore } from "perpkit/redis";

const LOOPS = 3;
const { config, store, work } = JSON.parse(process.argv[2]!);
const report = { done: [] as string[], failures: [] as string[] };

const exchange = await connect({
  ...config,
  rateLimit: { store: store && redisStore(store) },
  onEvent: (event: any) => event.reason?.startsWith("store_") && process.send!(event.reason),
});

async function call(): Promise<string> {
  if (work === "account") return exchange.getAccount().then(() => "read");
  const order = {
    symbol: "BTC/USD:BTC",
    side: "buy",
    type: "limit",
    quantity: "10",
    price: "50000",
  } as const;
  return (await exchange.placeOrder(order)).id;
}

let running = true;
async function loop() {
  try {
    while (running) report.done.push(await call());
  } catch (error: any) {
    report.failures.push(error.message);
  }
}

process.on("disconnect", () => {
  running = false;
});
process.send!("ready");
await once(process, "message");
process.once("message", () => process.disconnect());
await Promise.all(Array.from({ length: LOOPS }, loop));
await exchange.close();
console.log(JSON.stringify(report));
