import { isLeft, left } from "fp-ts/lib/Either.js";
import { readBaseline } from "../account/baseline.js";
import { AccountState } from "../account/state.js";
import { type CommonSettings, withDefaults } from "../config/common.js";
import { configOf } from "../config/read-config.js";
import type { Adapter } from "../contract/adapter.js";
import type { CallOptions } from "../contract/call.js";
import type { Venue } from "../contract/venue.js";
import { amendError } from "../errors.js";
import { createEmitter } from "../events.js";
import { openNetwork } from "../http/network.js";
import { createPipeline } from "../http/pipeline.js";
import { createScrub } from "../http/secrets.js";
import { urgent } from "../limits/lanes.js";
import { Limiter } from "../limits/limiter.js";
import { Markets } from "../markets.js";
import { type AsyncResult, chain, done, fail, ok, type Result, unwrap } from "../result.js";
import { takeDoubt } from "../stale-markets.js";
import { TopicSocket } from "../streams/socket.js";
import { streamsOf } from "../streams/watch.js";
import { DETACHED } from "../time/clock.js";
import { drivenOf } from "../time/driven-clock.js";
import { Lifetime } from "../time/lifetime.js";
import { VenueClock } from "../time/venue-clock.js";
import { amendOperations } from "../trading/amend.js";
import { cancelOperations } from "../trading/cancel.js";
import { closeAfterStops } from "../trading/client-stops.js";
import { moveOperations } from "../trading/move.js";
import { placeOperations } from "../trading/place.js";
import { RiskGate } from "../trading/risk.js";
import { stopOperations } from "../trading/stops.js";
import { wayOutOperations } from "../trading/way-out.js";
import { writeLifeMs } from "../trading/write-life.js";
import { joinBooks } from "../two-books/join.js";
import type { Exchange } from "./api.js";
import { trackCapabilities } from "./capabilities.js";
import { costOperations } from "./costs.js";
import { armSwitch, DeadManSwitch } from "./dead-man-switch.js";
import { facesOf } from "./faces.js";
import { historyOperations } from "./history.js";
import { marketDataOperations } from "./market-data.js";
import { clientIds } from "./order-input.js";
import { orderReadOperations } from "./order-reads.js";
import { positionOperations } from "./positions.js";
import type { Runtime } from "./runtime.js";
import { likelyVenueTime, sleepOperations } from "./sleep.js";
import { keepWarm } from "./warmth.js";
import { wholeMarketOperations } from "./whole-market.js";

/** Checks a config, less its `venue` field, then reads the venue's clock and markets. `connect` is built on this. */
export async function openExchange<Settings, Native>(
  venue: Venue<Settings, Native>,
  config: unknown,
  options: CallOptions = {},
): AsyncResult<Exchange<Native>> {
  const checked = configOf(venue).read(config, "");
  const opened = await chain(checked, (fields) => {
    const fixed = venue.overrides?.();
    return start(venue, { ...withDefaults(fields), ...fixed }, options, fixed?.clock !== undefined);
  });
  return stamp(opened, venue.name);
}

function stamp<A>(result: Result<A>, venue: string): Result<A> {
  return isLeft(result) ? left(amendError(result.left, { venue })) : result;
}

async function start<Settings, Native>(
  venue: Venue<Settings, Native>,
  config: CommonSettings & Settings,
  { signal }: CallOptions,
  hasOwnClock: boolean,
): AsyncResult<Exchange<Native>> {
  // The adapter and the risk gate are built on the parts below, which use them only once they exist.
  let adapter: Adapter<Native>;
  let risk: RiskGate | undefined;
  const lifetime = new Lifetime(config.clock);
  const emit = createEmitter(venue.name, config.onEvent, lifetime.clock);
  const scrub = createScrub(config);
  const markets = new Markets(() => adapter, emit, lifetime);
  const venueClock = new VenueClock((call) => adapter.getTime(urgent(call)), emit, lifetime);
  const now = (): number => adapter.now?.() ?? venueClock.now();
  const network = await openNetwork(config, lifetime);
  const limiter = new Limiter(config, lifetime, emit);
  const notHalted = (): Result<void> => risk?.notHalted() ?? done;
  // An adapter may send requests while it is being built.
  const settingLifeMs = (): number =>
    adapter ? writeLifeMs({ adapter, config }, "other") : config.recvWindowMs;
  const socketParts = { config, lifetime, emit, scrub, network, venueClock };

  const created = await venue.create({
    config,
    markets,
    emit,
    now,
    clock: lifetime.clock,
    sleep: (ms, call) => lifetime.sleep(ms, call),
    pipeline: (protocol) =>
      createPipeline(
        { config, network, limiter, venueClock, lifetime, emit, scrub, notHalted, settingLifeMs },
        protocol,
      ),
    socket: (protocol, windowMs) =>
      new TopicSocket(protocol, socketParts, windowMs === undefined ? undefined : { windowMs }),
    deadManSwitch: new DeadManSwitch(socketParts),
  });
  let closing: Promise<unknown> | undefined;
  const close = async (): AsyncResult<void> => {
    lifetime.close();
    closing ??= Promise.all([limiter.close(), isLeft(created) ? undefined : created.right.close?.()]);
    await closing;
    return done;
  };
  if (isLeft(created)) return chain(await close(), () => created);
  adapter = joinBooks(created.right, { markets, lifetime, now });

  if (signal?.aborted) lifetime.close();
  const stopListening = lifetime.onEnd(signal, close);
  const failure = (await Promise.all([venueClock.sync(), markets.load({ signal })])).find(
    (step) => step._tag === "Left",
  );
  const capabilities = trackCapabilities(adapter);
  const runtime: Runtime = {
    venue: venue.name,
    config,
    adapter,
    get capabilities() {
      return capabilities();
    },
    markets,
    lifetime,
    emit,
    now,
    clock: lifetime.clock,
    venueClock,
    account: new AccountState({ adapter, markets, lifetime, venueClock, now }),
    newClientId: clientIds(lifetime.clock),
    recheckQueue: () => limiter.recheckGuards(),
  };
  if (!failure) await Promise.all([readBaseline(runtime), adapter.discover?.({})]);
  // Last of all, because a switch that is armed and then left cancels the account's orders.
  const ready = failure ?? (await armSwitch(runtime, venue.keyless === true));
  stopListening();
  if (signal?.aborted)
    return chain(await close(), () => fail("aborted", "Connecting was aborted by its signal."));
  if (isLeft(ready)) return chain(await close(), () => ready);

  void markets.keepFresh();
  if (!adapter.now && !hasOwnClock && !drivenOf(lifetime.clock)) void venueClock.keepFresh();
  void keepWarm(runtime, network);
  risk = new RiskGate(runtime);
  return ok(assemble(runtime, risk, adapter.native, close, hasOwnClock));
}

/** The Exchange holds its parts in closures alone, so that inspecting it cannot reach a credential. */
function assemble<Native>(
  runtime: Runtime,
  risk: RiskGate,
  native: Native,
  close: () => AsyncResult<void>,
  hasOwnClock: boolean,
): Exchange<Native> {
  const { venue, markets } = runtime;
  const placing = placeOperations(runtime, risk);
  const { fp, calls } = facesOf(runtime, {
    ...marketDataOperations(runtime),
    ...wholeMarketOperations(runtime),
    ...costOperations(runtime),
    ...sleepOperations(runtime, hasOwnClock),
    ...placing,
    ...amendOperations(runtime, risk),
    ...cancelOperations(runtime),
    ...orderReadOperations(runtime),
    ...positionOperations(runtime),
    ...moveOperations(runtime, placing.placeOrder),
    ...historyOperations(runtime),
    ...stopOperations(runtime),
    ...wayOutOperations(runtime, risk),
    close: () => closeAfterStops(runtime, close),
  });
  return {
    venue,
    get capabilities() {
      return runtime.capabilities;
    },
    get markets() {
      return markets.all;
    },
    market(symbol) {
      const found = markets.find(symbol);
      // This call cannot wait, but the next may then find it.
      if (takeDoubt(found)) void markets.refresh(DETACHED);
      return unwrap(stamp(found, venue));
    },
    now: hasOwnClock ? runtime.now : () => likelyVenueTime(runtime),
    ...calls,
    ...streamsOf(runtime),
    fp,
    native,
  };
}
