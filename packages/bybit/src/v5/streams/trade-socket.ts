import { type Carrier, type Clock, randomHex, type Socket } from "@perpkit/core/adapter";

/** Sends order calls over the trade socket. `/v5/order/create` becomes the operation `order.create`. */
export function tradeCarrier(socket: Socket, clock: Clock): Carrier {
  const prefix = randomHex(clock, 12);
  let count = 0;
  return {
    ready: (call) => socket.ready(call),
    send({ path }, params, { timestamp, recvWindowMs }, call) {
      const reqId = `${prefix}-${count++}`;
      const header = { "X-BAPI-TIMESTAMP": String(timestamp), "X-BAPI-RECV-WINDOW": String(recvWindowMs) };
      return socket.request(
        reqId,
        JSON.stringify({ reqId, op: path.replace("/v5/order/", "order."), header, args: [params] }),
        call,
      );
    },
  };
}
