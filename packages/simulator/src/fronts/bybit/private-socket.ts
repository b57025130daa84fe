import type { EngineEvent } from "../../engine/rows.js";
import type { SocketSession } from "../../wire/peer.js";
import type { Verifier } from "./auth.js";
import type { V5 } from "./context.js";
import { executionRow, orderRow, positionRows } from "./rows.js";
import { acknowledge, changeTopics, closeWhenIdle, logIn, readFrame } from "./socket.js";
import { walletRow } from "./wallet-row.js";

const TOPIC =
  /^(?:(?:order|execution|position)(?:\.(?:linear|inverse|spot|option))?|wallet|dcp\.(?:future|spot|option))$/;

/** What an event puts on one topic. The rows are made only if someone listens. */
interface Update {
  readonly topic: string;
  readonly symbol?: string;
  rows(): object[];
}

/** REST leaves these empty where a push has zero. */
const ZERO_IF_ABSENT = ["positionValue", "unrealisedPnl", "liqPrice", "takeProfit", "stopLoss"];

function positionUpdate(v5: V5, symbol: string): Update {
  const rows = (): object[] =>
    positionRows(v5, v5.engine.market(symbol)).map(({ avgPrice, ...row }) => ({
      ...row,
      ...Object.fromEntries(ZERO_IF_ABSENT.map((name) => [name, row[name] || "0"])),
      entryPrice: avgPrice,
    }));
  return { topic: "position", symbol, rows };
}

function updatesOf(v5: V5, event: EngineEvent): Update[] {
  switch (event.type) {
    case "order": {
      const { symbol, settlement } = event.order;
      if (settlement) return [];
      return [
        { topic: "order", symbol, rows: () => [orderRow(v5, event.order)] },
        positionUpdate(v5, symbol),
      ];
    }
    case "fill": {
      const { fill } = event;
      return [
        {
          topic: "execution",
          symbol: fill.symbol,
          rows: () => [{ ...executionRow(v5, fill), execPnl: fill.pnl }],
        },
      ];
    }
    case "funding":
      return [
        { topic: "execution", symbol: event.payment.symbol, rows: () => [executionRow(v5, event.payment)] },
      ];
    case "position":
      return [positionUpdate(v5, event.symbol)];
    case "balance":
      return [{ topic: "wallet", rows: () => [walletRow(v5, [event.balance])] }];
    default:
      return [];
  }
}

export function privateSocket(front: V5, isSigned: Verifier): SocketSession {
  const v5 = { ...front, shown: front.pushed };
  const { engine, catalog, disconnectWindows } = v5;
  return (peer) => {
    const topics = new Set<string>();
    let loggedIn = false;
    let hasPinged = false;
    let sent = 0;
    const push = ({ topic: name, symbol, rows }: Update): void => {
      if (symbol !== undefined && catalog.name(symbol) === "") return;
      const category = symbol === undefined ? undefined : engine.market(symbol).kind;
      for (const topic of [name, `${name}.${category}`].filter((each) => topics.has(each))) {
        const data = rows().map((row) => ({ category, ...row }));
        peer.push(
          topic,
          JSON.stringify({ id: `${peer.id}-${++sent}`, topic, creationTime: engine.now(), data }),
        );
      }
    };
    closeWhenIdle(v5, peer);
    const stopPushing = v5.pushed.subscribe((event) => updatesOf(v5, event).forEach(push));
    return {
      closed() {
        stopPushing();
        disconnectWindows.closed(peer);
      },
      message(text) {
        const frame = readFrame(text);
        if (frame.op === "ping") {
          hasPinged = true;
          peer.send(
            JSON.stringify({
              req_id: frame.req_id,
              op: "pong",
              args: [String(engine.now())],
              conn_id: peer.id,
            }),
          );
        } else if (frame.op === "auth") {
          logIn(v5, isSigned, peer, frame, (code, message) => {
            loggedIn ||= code === 0;
            acknowledge(peer, frame, code === 0, code === 0 ? "" : message);
          });
        } else if (!loggedIn) acknowledge(peer, frame, false, "Request not authorized");
        else if (frame.op !== "subscribe" && frame.op !== "unsubscribe")
          acknowledge(peer, frame, false, "error:invalid op");
        else {
          changeTopics(peer, frame, {
            exists: (topic) => TOPIC.test(topic),
            has: (topic) => topics.has(topic),
            add: (topic) => topics.add(topic),
            delete: (topic) => topics.delete(topic),
          });
        }
        disconnectWindows.heard(peer, topics.has("dcp.future"), hasPinged);
      },
    };
  };
}
