import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { connect } from "perpkit";

const exchange = await connect({ venue: "paper" });
const { fp } = exchange;
const symbol = "BTC/USDT:USDT";

const buy = pipe(
  fp.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.01" }),
  TE.flatMap((order) => fp.waitForOrder(order)),
  TE.match(
    (error) => `${error.kind}: ${error.message}`,
    (order) => `bought ${order.filled} at ${order.averagePrice}`,
  ),
);

console.log(await buy());
await exchange.close();
