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
  private pinged: Pool | undefined;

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

  /** The agent for a request: one that has an idle connection or, for a ping, the one that it was claimed for. */
  take(warms: boolean): Agent {
    const [first, second] = this.pools;
    const pool =
      (warms && this.pinged) || (idleIn(first.agent) ? first : idleIn(second.agent) ? second : this.older());
    pool.usedAt = this.lifetime.clock.monotonic();
    return pool.agent;
  }

  /** Says whether an order would soon have to open a connection, and if so expects a ping. */
  claimPing(): boolean {
    const now = this.lifetime.clock.monotonic();
    const isCold = !this.isOpen() && this.pools.every(({ usedAt }) => now - usedAt >= COLD_MS);
    const isDue = ({ agent, usedAt }: Pool): boolean =>
      isCold || now - usedAt >= COOLING_SHARE * (idleIn(agent)?.timeout || IDLE_MS);
    this.pinged = this.hasKeptOne ? [this.older(), ...this.pools].find(isDue) : undefined;
    if (this.pinged) this.pinged.usedAt = now;
    return this.pinged !== undefined;
  }

  /** Whether there is any connection, idle or in use. */
  isOpen(): boolean {
    return this.pools.some(
      ({ agent }) =>
        idleIn(agent) || Object.values(agent.sockets).some((list) => list?.some(({ writable }) => writable)),
    );
  }

  private older(): Pool {
    const [first, second] = this.pools;
    return second.usedAt < first.usedAt ? second : first;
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
