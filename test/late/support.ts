import type { Lag } from "perpkit/simulator";
import { INVERSE, type VenueName } from "../support.js";
import { openVirtual, type VirtualOptions } from "../virtual.js";

export { BID, CALLS, countOf, MARKET_BUY, on } from "../faults/support.js";

/** On the inverse market a quantity is its own value in USD. */
export const buy = (quantity: number) =>
  ({ symbol: INVERSE, side: "buy", type: "market", quantity }) as const;
export const sell = (quantity: number) => ({ ...buy(quantity), side: "sell" }) as const;

export const lagOf = (venue: VenueName): Lag => ({
  ordersMs: 2000,
  positionsMs: venue === "futuresopenapi" ? 60_000 : 2000,
});

export type Scene = Awaited<ReturnType<typeof openVirtual>> & {
  /** The true net position in the inverse market. */
  net(): string;
  /** Lets time pass until every read shows the present. */
  settle(): Promise<void>;
  /** How many milliseconds some work took. */
  timed(work: Promise<unknown>): Promise<number>;
};

/** Plays a scene in virtual time on a venue that is late, unless the options give another lag. */
export async function play(
  venue: VenueName,
  options: VirtualOptions,
  scene: (scene: Scene) => Promise<unknown>,
) {
  const opened = await openVirtual(venue, { lag: lagOf(venue), ...options });
  const { time, engine, exchange } = opened;
  const net = () => {
    const legs = engine.positions().filter(({ symbol }) => symbol === INVERSE);
    return String(
      legs.reduce((sum, { side, quantity }) => sum + (side === "long" ? 1 : -1) * quantity.toNumber(), 0),
    );
  };
  const timed = async (work: Promise<unknown>) => {
    const start = time.clock.monotonic();
    await work;
    return time.clock.monotonic() - start;
  };
  await time.run(() => scene({ ...opened, net, timed, settle: () => time.sleep(100_000) }), {
    limitMs: 7_200_000,
  });
  await time.run(exchange.close());
}
