import { connect, loadConfig } from "perpkit";

const config = await loadConfig("venue.yaml");
const exchange = await connect({ ...config, onEvent: console.log });
await exchange.close();
