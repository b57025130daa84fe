// One Exchange on one new simulator, from connecting to the audit.

import type { Exchange } from "perpkit";
import { createSimulator, createVirtualTime } from "perpkit/simulator";
import { audit } from "./audit/audit.js";
import { type Client, connectClient } from "./clients.js";
import { type Conditions, drawConditions, LISTED, type Target } from "./conditions.js";
import { Dice } from "./dice.js";
import { Journal } from "./journal.js";
import type { Scene } from "./scene.js";
import { Trader } from "./trader.js";
import { Truth } from "./truth.js";
import { ACTS } from "./world.js";

export const EPISODE_STEPS = 100;

/** A call that is still running this long after the last step is stuck. */
const MOST_DRAIN_MS = 20 * 60_000;
/** Long enough for a delayed request to land, and for its order to reach the book. */
const AFTERMATH_MS = 10_000;
/** Longer than the audit gives a client to see to a stop. */
const LULL_MS = 45_000;

async function takeSteps(scene: Scene, trader: Trader): Promise<void> {
  const { conditions, dice, time, journal } = scene;
  const { calls, acts, symbols, paceMs, haltsAfter, awaitsPositions, lullShare } = conditions;
  const haltStep = haltsAfter && Math.floor(haltsAfter * EPISODE_STEPS);
  const tryStep = (): boolean => {
    const [name, symbol] = [dice.weighted({ ...calls, ...acts }), dice.pick(symbols)];
    if (name in calls) return trader[name as keyof typeof calls](symbol);
    ACTS[name as keyof typeof acts](scene, symbol);
    return true;
  };
  for (let step = 0; step < EPISODE_STEPS; step++) {
    if (step === haltStep) trader.halt();
    else while (!tryStep());
    if (awaitsPositions && ["moveToPosition", "setStops"].includes(journal.calls.at(-1)?.name ?? ""))
      await journal.lastAnswered();
    const mostMs = dice.pick([0, 10, paceMs, paceMs]);
    if (mostMs > 0) await time.sleep(dice.between(1, mostMs));
    if (lullShare > 0 && dice.chance(lullShare)) await time.sleep(LULL_MS);
  }
}

async function watchOrders(exchange: Exchange, journal: Journal): Promise<void> {
  try {
    for await (const { id, status } of exchange.watchOrders()) journal.note(`  watched ${id} ${status}`);
  } catch (error) {
    journal.note(`  watchOrders failed: ${error}`);
  }
}

/** Leaves every bracket to the careless client, as perpkit would tidy up after it if it held some too. */
function allByHand(conditions: Conditions): Conditions {
  const calls = { ...conditions.calls, placeOrders: 0, setStops: 0 };
  return { ...conditions, calls, bracketShare: 0.7, lullShare: 0.03, stopsFollowPosition: false };
}

/** Moves and limits are left out, as their audits know only the net position. */
function hedged(conditions: Conditions): Conditions {
  const calls = { ...conditions.calls, moveToPosition: 0, setStops: Math.max(3, conditions.calls.setStops) };
  return { ...conditions, calls, risk: undefined, isHedged: true };
}

export async function playEpisode(target: Target, seed: number, client: Client = "perpkit") {
  const dice = new Dice(Math.imul(seed, 0x2c1b3c6d));
  const drawn = drawConditions(target, dice, seed % 2 === 1 || client === "careless");
  const hedges =
    client === "perpkit" && ["futuresopenapi", "binance", "okx"].includes(target) && seed % 4 === 3;
  const conditions = client === "careless" ? allByHand(drawn) : hedges ? hedged(drawn) : drawn;
  const { lag, latencyMs, rateLimits } = conditions;
  const time = createVirtualTime({ seed });
  const simulator = createSimulator({
    balances: { EOS: 100, ETH: 1000 },
    seed,
    time,
    lag,
    latencyMs,
    rateLimits,
    markets: LISTED,
    defaultMarkets: false,
    ...conditions.bare,
    brandWays: { ...conditions.bare?.brandWays, stopsFollowPosition: conditions.stopsFollowPosition },
  });
  const journal = new Journal(time);
  const scene = { conditions, dice, time, simulator, journal, truth: new Truth(simulator.engine, journal) };

  const exchange = await time.run(connectClient(client, scene));
  if (conditions.isHedged) await time.run(exchange.setPositionMode("hedge"));
  simulator.faults.set(...conditions.faults);
  if (conditions.watchesOrders) void watchOrders(exchange, journal);
  await time.run(takeSteps(scene, new Trader(scene, exchange, client === "retrying")));
  await time
    .run(journal.allAnswered(), { limitMs: MOST_DRAIN_MS })
    .catch((error) => journal.note(`${error}`));
  const stuck = journal.calls.filter(({ outcome }) => !outcome);
  const holdsStops = exchange.capabilities.attachedStops === "client" && journal.named("setStops").length > 0;
  if (conditions.bracketShare > 0 || holdsStops) await time.run(time.sleep(LULL_MS));
  journal.closedAt = journal.note("call   close");
  await time.run(exchange.close());
  await time.run(time.sleep(AFTERMATH_MS));

  const verdicts = audit(scene, exchange.capabilities, stuck);
  return { conditions, journal, verdicts, stats: simulator.stats };
}
