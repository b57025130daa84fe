import { decline, jsonReply, reject, type WireReply } from "../../wire/front.js";
import { type Fields, isFields } from "../../wire/params.js";
import type { SocketSession } from "../../wire/peer.js";
import { checkTime, checkWritable, type Verifier } from "./auth.js";
import { WITHOUT_IDS } from "./common.js";
import type { V5 } from "./context.js";
import { TOO_MANY_VISITS } from "./errors.js";
import { failure, type Outcome, type Routes, run } from "./routes.js";
import { closeWhenIdle, type Frame, logIn, readFrame, textOf } from "./socket.js";

const OP = /^order\.((?:create|amend|cancel)(?:-batch)?)$/;

/** How many request ids a connection remembers. */
const KEPT_IDS = 10_000;

function admit(v5: V5, { reqId, header, args }: Frame, usedIds: Set<unknown>): Fields {
  if (reqId !== undefined && (typeof reqId !== "string" || reqId.length > 36)) {
    decline(10001, "reqId must be at most 36 characters");
  }
  if (usedIds.has(reqId)) reject(20006, "reqId is duplicated");
  if (reqId !== undefined) usedIds.add(reqId);
  if (usedIds.size > KEPT_IDS) usedIds.delete(usedIds.values().next().value);
  const { "X-BAPI-TIMESTAMP": timestamp, "X-BAPI-RECV-WINDOW": window = "5000" } = isFields(header)
    ? header
    : {};
  if (typeof timestamp !== "string") decline(10001, "X-BAPI-TIMESTAMP must be a string");
  checkTime(v5, timestamp, textOf(window));
  checkWritable(v5);
  return args.length === 1 && isFields(args[0]) ? args[0] : decline(10001, "args must hold one object");
}

export function tradeSocket(v5: V5, isSigned: Verifier, routes: Routes): SocketSession {
  return (peer) => {
    const usedIds = new Set<unknown>();
    let loggedIn = false;
    const control = (op: string, retCode: number, retMsg: string, data?: unknown): void =>
      peer.send(JSON.stringify({ retCode, retMsg, op, data, connId: peer.id }));

    function serve(frame: Frame, text: string): void {
      const { reqId, op } = frame;
      const route = routes.get(`POST /v5/order/${OP.exec(op)?.[1]}`);
      const wasLoggedIn = loggedIn;
      const reply = ({ result, headers, reason, ...outcome }: Outcome): WireReply => {
        const header = { ...headers, Timenow: String(v5.engine.now()) };
        const body = JSON.stringify({ reqId, ...outcome, op, data: result, header, connId: peer.id });
        return { ...jsonReply(body), reason };
      };
      const execute = (): Outcome => {
        if (v5.limiter.isBanned("bybit")) return failure(10403, "exceed IP rate limit");
        if (!wasLoggedIn) return failure(10003, "API key is invalid.");
        return route
          ? run(v5, route, () => admit(v5, frame, usedIds))
          : failure(10404, "op type is not found");
      };
      peer.serve(op, text, {
        venue: "bybit",
        handle: () => reply(execute()),
        withoutIds: WITHOUT_IDS,
        throttled: () => reply(failure(10006, TOO_MANY_VISITS)),
        broken: () => reply(failure(10016, "Internal server error")),
      });
    }

    closeWhenIdle(v5, peer);
    return {
      message(text) {
        const frame = readFrame(text);
        if (frame.op === "ping") control("pong", 0, "OK", [String(v5.engine.now())]);
        else if (frame.op !== "auth") serve(frame, text);
        else if (loggedIn) control("auth", 20001, "Repeat auth");
        else {
          logIn(v5, isSigned, peer, frame, (code, message) => {
            loggedIn ||= code === 0;
            control("auth", code, message);
          });
        }
      },
    };
  };
}
