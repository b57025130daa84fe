import { DOCUMENTED, RECORDED } from "./binance-rest.js";
import { DOCUMENTED_FRAMES, RECORDED_FRAMES } from "./binance-sockets.js";
import { type Checks, captureSuite } from "./suite.js";

const under = (folder: string, checks: Checks) =>
  Object.fromEntries(Object.entries(checks).map(([name, check]) => [`${folder}/${name}`, check]));

captureSuite(
  "binance",
  {
    ...under("recorded", { ...RECORDED, ...RECORDED_FRAMES }),
    ...under("documented", { ...DOCUMENTED, ...DOCUMENTED_FRAMES }),
  },
  { "Orders travel by REST, and not over the socket API": ["documented/ws-api-order.place.reply"] },
);
