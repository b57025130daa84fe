import { DOCUMENTED } from "./bybit-documented.js";
import { RECORDED } from "./bybit-recorded.js";
import { SOCKETS } from "./bybit-sockets.js";
import { type Checks, captureSuite } from "./suite.js";

const under = (folder: string, checks: Checks) =>
  Object.fromEntries(Object.entries(checks).map(([name, check]) => [`${folder}/${name}`, check]));

captureSuite(
  "bybit-v5",
  { ...under("recorded", RECORDED), ...under("documented", { ...DOCUMENTED, ...SOCKETS }) },
  {
    "No stream gives other traders' liquidations": ["documented/ws-allLiquidation.linear"],
    "Fills come from the execution topic, because the fast one has no fees": [
      "documented/ws-execution-fast.linear",
    ],
  },
);
