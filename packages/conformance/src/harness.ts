import {
  type Capabilities,
  type CommonConfig,
  type ErrorKind,
  type Exchange,
  ExchangeError,
  type LimitOrderRequest,
  type MarketOrderRequest,
  type Order,
  type SettingScope,
  type Side,
  type Stream,
} from "@perpkit/core";
import {
  createSimulator,
  createVirtualTime,
  type Engine,
  type Lag,
  type Simulator,
  type SimulatorOptions,
} from "@perpkit/simulator";
import { type Pace, paceOf, readingLate } from "./pace.js";
import type { Sample } from "./samples.js";
import { expect, it, onTestFinished } from "./vitest.js";

/**
 * Connects the adapter under test to a venue that trades on `simulator.engine`. It must spread `config` into
 * its own. The suite closes the Exchange; free anything else with vitest's `onTestFinished`.
 */
export type Connect = (simulator: Simulator, config: CommonConfig) => Promise<Exchange>;

/** A field that the model leaves optional, and that the suite expects unless it is told otherwise. */
type OptionalField = "ticker.low" | "position.liquidationPrice" | "balance.equity" | "balance.unrealizedPnl";

/** What a venue may give no way to reach: another process's trigger orders, or candles before the latest page. */
type Blindness = "trigger.list" | "trigger.clientOrderId" | "candles.old";

/** What the suite is told about a venue, and the conditions to run it in. */
export interface ConformanceOptions {
  /**
   * The `capabilities` of an Exchange on the venue. The cases that they rule out are then left out. Without this,
   * the suite learns of them only as each case connects, and vitest counts those cases as skipped.
   */
  readonly capabilities?: Required<Capabilities> | undefined;
  /** Fields that the venue does not report. They must then be `undefined`. */
  readonly unreported?: readonly OptionalField[] | undefined;
  /** Leaves out the cases that list another process's trigger orders, reach one by its client id, or read old candles. */
  readonly blindTo?: readonly Blindness[] | undefined;
  /** The simulator's lag. Cases wait it out before they read the account, and before no other call. */
  readonly lag?: Lag | undefined;
  /**
   * Runs each case in virtual time, where a long lag costs nothing. `config` then has a `clock`, and the adapter
   * must reach its venue in memory, as through `simulator.fetch` and `simulator.openSocket`.
   */
  readonly virtualTime?: boolean | undefined;
  /** Options for every case's simulator, such as its `brand`. A case's own take precedence. */
  readonly simulator?: SimulatorOptions | undefined;
}

/** What a case needs before it can run. */
export interface Setup {
  readonly needs?: (capabilities: Required<Capabilities>) => unknown;
  /** The case is left out on a venue that is blind to this. */
  readonly sees?: Blindness;
  readonly simulator?: SimulatorOptions;
  /** Added to the config that the adapter is connected with. */
  readonly config?: CommonConfig;
  /** Runs before the adapter connects. */
  readonly before?: (engine: Engine) => void;
}

/** What a case works with. */
export interface Stage extends Pick<Pace, "after" | "inBook" | "caughtUp"> {
  readonly exchange: Exchange;
  readonly engine: Engine;
  readonly capabilities: Required<Capabilities>;
  limit(side: Side, lots: number, price: string, more?: Partial<LimitOrderRequest>): Promise<Order>;
  /** Places a limit order and waits until it is in the book, where the market can meet it. */
  rest(side: Side, lots: number, price: string, more?: Partial<LimitOrderRequest>): Promise<Order>;
  /** Places a market order and waits until it is final. */
  market(side: Side, lots: number, more?: Partial<MarketOrderRequest>): Promise<Order>;
  /** Opens a position at exactly this price, as maker, and leaves the market there. */
  enter(side: Side, lots: number, price: string): Promise<Order>;
  /** What to expect of an optional field: this, or `undefined` if the venue does not report it. */
  ifReported<A>(field: OptionalField, expected: A): A | undefined;
  /** The options that a setting of this scope takes. */
  scoped(scope: SettingScope): { readonly symbol?: string };
}

type Run = (stage: Stage) => Promise<void>;

/** Declares one case. */
export type Test = (name: string, setup: Setup, run: Run) => void;

/** Declares the cases of one group. */
export type Group = (test: Test, sample: Sample) => void;

const CONFIG: CommonConfig = { rateLimit: false, streams: { pollMs: 20 } };
const VIRTUAL_CONFIG: CommonConfig = { rateLimit: false, streams: { pollMs: 2000 } };
const TIMEOUT_MS = 60_000;

function allows(capabilities: Required<Capabilities>, { kind }: Sample, { needs }: Setup): boolean {
  return capabilities[kind] && (!needs || Boolean(needs(capabilities)));
}

/** Whether a case is to be declared, by what is known of the venue before it connects. */
export function applies(setup: Setup, sample: Sample, venue: ConformanceOptions): boolean {
  if (setup.sees && venue.blindTo?.includes(setup.sees)) return false;
  return !venue.capabilities || allows(venue.capabilities, sample, setup);
}

export function caseMaker(connect: Connect, sample: Sample, venue: ConformanceOptions): Test {
  return (name, setup, run) => {
    if (!applies(setup, sample, venue)) return;
    const { simulator: options, config: extra, before } = setup;
    it(name, { timeout: TIMEOUT_MS }, async ({ skip }) => {
      const { lag } = venue;
      const time = venue.virtualTime ? createVirtualTime({ start: Date.now() }) : undefined;
      const simulator = createSimulator({ rateLimits: false, ...venue.simulator, lag, time, ...options });
      const { engine } = simulator;
      const pace = paceOf(engine, lag, time);
      before?.(engine);
      const config = { ...(time ? { ...VIRTUAL_CONFIG, clock: time.clock } : CONFIG), ...extra };
      const exchange = await pace.run(() => connect(simulator, config));
      onTestFinished(() => pace.run(() => exchange.close()));
      const { capabilities } = exchange;
      if (venue.capabilities)
        expect(capabilities, "the capabilities that the suite was given").toEqual(venue.capabilities);
      else if (!allows(capabilities, sample, setup))
        skip("ruled out by capabilities: give them to describeConformance to leave this case out");
      // Such a venue cannot tell which mode the account was set up in.
      if (capabilities.marginModeByOrder && options?.marginMode) {
        const mode = options.marginMode;
        const scope = capabilities.marginMode === "symbol" ? { symbol: sample.symbol } : {};
        await pace.run(() => exchange.setMarginMode(mode, scope));
      }
      await pace.run(() => run(stageOf(readingLate(exchange, pace), engine, pace, sample, venue)));
    });
  };
}

function stageOf(
  exchange: Exchange,
  engine: Engine,
  { after, inBook, caughtUp }: Pace,
  { symbol, lots }: Sample,
  venue: ConformanceOptions,
): Stage {
  const limit: Stage["limit"] = (side, count, price, more) =>
    exchange.placeOrder({ symbol, side, type: "limit", quantity: lots(count), price, ...more });
  const rest: Stage["rest"] = async (...terms) => {
    const order = await limit(...terms);
    await inBook();
    return order;
  };
  return {
    after,
    inBook,
    caughtUp,
    rest,
    exchange,
    engine,
    capabilities: exchange.capabilities,
    limit,
    market: async (side, count, more) =>
      exchange.waitForOrder(
        await exchange.placeOrder({ symbol, side, type: "market", quantity: lots(count), ...more }),
      ),
    async enter(side, count, price) {
      const order = await rest(side, count, price);
      engine.setPrice(symbol, price);
      return exchange.waitForOrder(order);
    },
    ifReported: (field, expected) => (venue.unreported?.includes(field) ? undefined : expected),
    scoped: (scope) => (scope === "symbol" ? { symbol } : {}),
  };
}

/** Expects a value to have these fields. Decimals are compared as text, and `undefined` means absent. */
export function expectFields(actual: unknown, expected: object): void {
  expect(asText(actual)).toMatchObject(expected);
}

function asText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asText);
  if (typeof value !== "object" || value === null) return value;
  if ("toJSON" in value) return String(value);
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) => (key === "raw" ? [] : [[key, asText(item)]])),
  );
}

/** Expects a call to fail with an ExchangeError of a kind, and with a message that names the cause. */
export async function expectFailure(
  call: Promise<unknown>,
  kind: ErrorKind,
  cause?: RegExp,
): Promise<ExchangeError> {
  const error = await call.then(
    () => "a success",
    (thrown: unknown) => thrown,
  );
  expect(error).toBeInstanceOf(ExchangeError);
  expect(error).toMatchObject({
    kind,
    venue: expect.any(String),
    message: expect.stringMatching(cause ?? /\w/),
  });
  return error as ExchangeError;
}

/** Reads a stream up to the first value that passes, and returns all that it read. */
export async function readUntil<A>(stream: Stream<A>, passes: (value: A) => unknown): Promise<A[]> {
  const values: A[] = [];
  for (;;) {
    const read = await stream.next();
    if (read.done) throw new Error("The stream ended before the expected value.");
    values.push(read.value);
    if (passes(read.value)) return values;
  }
}
