import {
  type Adapter,
  type AdapterContext,
  createNative,
  discard,
  fail,
  type NativeOf,
  ok,
  RecentMap,
  type Result,
} from "@perpkit/core/adapter";
import { costCalls } from "./calls/costs.js";
import { historyCalls } from "./calls/history.js";
import { ledgerCalls } from "./calls/ledger.js";
import { marketDataCalls } from "./calls/market-data.js";
import { marketCalls } from "./calls/markets.js";
import { orderCalls } from "./calls/orders.js";
import { placingCalls } from "./calls/placing.js";
import { positionCalls } from "./calls/positions.js";
import { discoverRoutes } from "./calls/routes.js";
import { stopCalls } from "./calls/stops.js";
import { surveyOpenOrders } from "./calls/survey.js";
import { triggerCalls } from "./calls/triggers.js";
import { COUNTDOWN_RULE, takesCountdown } from "./countdown.js";
import * as endpoints from "./endpoints/index.js";
import { hostsFor } from "./hosts.js";
import { Modes } from "./modes.js";
import { createProtocol } from "./protocol.js";
import type { Amended, OkxSettings, Session } from "./session.js";
import { createStreams } from "./streams/index.js";
import { TRAITS } from "./traits.js";

/** An account can have 500 waiting at once. */
const MOST_TRIGGERS = 1000;

export function createAdapter(
  context: AdapterContext<OkxSettings>,
): Result<Adapter<NativeOf<typeof endpoints>>> {
  const { config, markets, now, clock, emit, sleep } = context;
  if (config.environment === "testnet")
    return fail("config", 'environment cannot be "testnet": OKX has none. Use "demo".');

  const hosts = hostsFor(config);
  const api = context.pipeline(createProtocol(hosts.rest, config.environment === "demo"));
  const modes = new Modes(config.marginMode ?? "cross", () => clock.monotonic());
  const amended = new RecentMap<Amended>(MOST_TRIGGERS);
  const session: Session = { api, modes, amended, markets, now, clock, emit, sleep };
  const { streams, watchTriggers } = createStreams(session, context.socket, hosts.stream);
  const { setStops, dropExit } = stopCalls(session);
  return ok({
    traits: TRAITS,
    native: createNative("okx", api, endpoints),
    streams,
    triggerBook: { ...triggerCalls(session, dropExit), watchTriggers },
    ...marketCalls(session),
    ...marketDataCalls(session),
    ...costCalls(session),
    ...placingCalls(session),
    ...orderCalls(session),
    ...positionCalls(session),
    setStops,
    discover: async (call) => (config.apiKey === undefined ? undefined : discoverRoutes(session, call)),
    ...historyCalls(session),
    ...ledgerCalls(session),
    surveyOpenOrders: (call, found) => surveyOpenOrders(session, call, found),
    async armDeadManSwitch(afterMs, call) {
      if (!takesCountdown(afterMs)) return fail("config", `OKX takes ${COUNTDOWN_RULE}, not ${afterMs}.`);
      const params = { timeOut: String(afterMs / 1000) };
      return context.deadManSwitch.renew(
        async (renewal) => discard(await api.send(endpoints.cancelAllAfter, params, renewal)),
        call,
      );
    },
  });
}
