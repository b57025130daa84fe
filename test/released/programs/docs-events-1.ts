import { connect, type ExchangeEvent } from "perpkit";
import { createSimulator } from "perpkit/simulator";

function onEvent(event: ExchangeEvent): void {
  if (event.type === "retry") console.log(`${event.path} failed as ${event.error}, and is sent again`);
  if (event.type === "recovery" && event.step === "gave_up") console.error(`Check ${event.clientOrderId}`);
}

const simulator = createSimulator();
const exchange = await connect({ ...simulator.config("bybit"), fetch: simulator.fetch, onEvent });
simulator.faults.next("error_before");
await exchange.getTicker("BTC/USDT:USDT");
await exchange.close();
