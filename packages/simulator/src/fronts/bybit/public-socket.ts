import type { MarketKind } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import { type Feed, FeedSet } from "../../wire/feed-set.js";
import type { SocketSession } from "../../wire/peer.js";
import { INTERVALS } from "./common.js";
import type { V5 } from "./context.js";
import { bookFeed, klineFeed, type Send, tickerFeed, tradeFeed } from "./feeds.js";
import { acknowledge, changeTopics, readFrame } from "./socket.js";

const TOPIC = /^(?:orderbook\.(1|50|200|1000)|kline\.(\d+|[DWM])|(tickers|publicTrade))\.([^.]+)$/;

/** Above 1, which would announce a restart of the service. */
const FIRST_UPDATE_ID = 1000;

interface Topic {
  readonly market: EngineMarket;
  open(send: Send, nextId: () => number): Feed;
}

function readTopic(v5: V5, kind: MarketKind, topic: string): Topic | undefined {
  const [, depth, intervalName = "", plain, name = ""] = TOPIC.exec(topic) ?? [];
  const market = v5.catalog.find(name);
  const interval = INTERVALS[intervalName];
  if (market?.kind !== kind) return undefined;
  if (depth) return { market, open: (send, nextId) => bookFeed(v5, market, Number(depth), send, nextId) };
  if (interval) return { market, open: (send) => klineFeed(v5, market, intervalName, interval, send) };
  if (plain === "tickers") return { market, open: (send) => tickerFeed(v5, market, send) };
  return plain ? { market, open: (send) => tradeFeed(v5, send) } : undefined;
}

export function publicSocket(v5: V5, kind: MarketKind): SocketSession {
  return (peer) => {
    const feeds = new FeedSet(v5.engine);
    const updateIds = new Map<string, number>();
    peer.timers.every(v5.heartbeats.repeatMs, () => feeds.repeat());
    const add = (topic: string): void => {
      const send: Send = (type, data, beside) =>
        peer.push(topic, JSON.stringify({ topic, type, ts: v5.engine.now(), data, ...beside }));
      const nextId = (): number => {
        const id = updateIds.get(topic) ?? FIRST_UPDATE_ID;
        updateIds.set(topic, id + 1);
        return id;
      };
      const found = readTopic(v5, kind, topic);
      if (found) feeds.add(topic, found.market.symbol, found.open(send, nextId));
    };
    return {
      message(text) {
        const frame = readFrame(text);
        if (frame.op === "ping") acknowledge(peer, frame, true, "pong");
        else if (frame.op !== "subscribe" && frame.op !== "unsubscribe")
          acknowledge(peer, frame, false, "error:invalid op");
        else {
          changeTopics(peer, frame, {
            exists: (topic) => readTopic(v5, kind, topic) !== undefined,
            has: (topic) => feeds.has(topic),
            delete: (topic) => feeds.delete(topic),
            add,
          });
        }
      },
      closed: () => feeds.close(),
    };
  };
}
