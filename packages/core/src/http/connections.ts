import type { Agent, AgentOptions } from "node:http";
import type { Socket } from "node:net";
import type { Lifetime } from "../time/lifetime.js";
import { agentFor } from "./agent.js";
import type { Tunneler } from "./tunnel.js";

/** Idle connections are dropped before the usual 60 s of a load balancer, which would reset them mid-write. */
const IDLE_MS = 30_000;
const KEEP_ALIVE: AgentOptions = { keepAlive: true, timeout: IDLE_MS };
/** A connection wants traffic once it has idled for this share of its life. A server may announce a shorter life. */
const COOLING_SHARE = 0.6;
/** How long to go without any connection before a new one is wanted. */
const COLD_MS = 2000;

interface Pool {
  readonly agent: Agent;
  usedAt: number;
}

/** The connections to one address. They are kept in two pools, so that one is free while the other is kept warm. */
export class Connections {
  private readonly lifetime: Lifetime;
  private readonly pools: readonly [Pool, Pool];
  /** False as long as no connection has outlived its request, as under msw. There is then nothing to keep warm. */
  private hasKeptOne = false;
  private wasPingLast = false;

  constructor(url: URL, tunnel: Tunneler | undefined, lifetime: Lifetime) {
    this.lifetime = lifetime;
    const pool = (): Pool => {
      const agent = agentFor(url, tunnel, KEEP_ALIVE);
      agent.on("free", () => {
        this.hasKeptOne ||= idleIn(agent) !== undefined;
      });
      lifetime.onEnd(undefined, () => agent.destroy());
      // A connection that idled through a sleep may be dead without a word, and would swallow a request.
      lifetime.sleeps.onWake(() => {
        for (const socket of Object.values(agent.freeSockets).flat()) socket?.destroy();
      });
      return { agent, usedAt: lifetime.clock.monotonic() };
    };
    this.pools = [pool(), pool()];
  }

  /** The agent for a request: one that has an idle connection or, for warming, the one most in need of that. */
  take(warms: boolean): Agent {
    const [first, second] = this.pools;
    const older = second.usedAt < first.usedAt ? second : first;
    const pool = warms
      ? (this.pools.find((each) => this.isDue(each)) ?? older)
      : idleIn(first.agent)
        ? first
        : idleIn(second.agent)
          ? second
          : older;
    this.wasPingLast = warms;
    pool.usedAt = this.lifetime.clock.monotonic();
    return pool.agent;
  }

  /** Whether an order would soon have to open a connection, unless something is sent. */
  isCooling(): boolean {
    return this.hasKeptOne && this.pools.some((pool) => this.isDue(pool));
  }

  private isDue({ agent, usedAt }: Pool): boolean {
    const now = this.lifetime.clock.monotonic();
    const isCold = this.pools.every(
      (each) =>
        (this.wasPingLast || now - each.usedAt >= COLD_MS) &&
        !idleIn(each.agent) &&
        Object.keys(each.agent.sockets).length === 0,
    );
    return isCold || now - usedAt >= COOLING_SHARE * (idleIn(agent)?.timeout || IDLE_MS);
  }
}

/** The connection that the agent would use next. */
function idleIn({ freeSockets }: Agent): Socket | undefined {
  for (const name in freeSockets) {
    const socket = freeSockets[name]?.findLast(({ destroyed }) => !destroyed);
    if (socket) return socket;
  }
  return undefined;
}
