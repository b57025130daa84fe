import assert from "node:assert";
import { setupServer } from "msw/node";
import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";
import { handlers } from "perpkit/simulator/msw";

const simulator = createSimulator();
const mock = setupServer(...handlers(simulator));
mock.listen({ onUnhandledRequest: "error" });

const exchange = await connect(simulator.config("futuresopenapi"));
assert.equal(String((await exchange.getTicker("ADA/USDT:USDT")).last), "0.5134");
await exchange.close();
mock.close();
