import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { onTestFinished } from "vitest";

const ONE_WAY_MS = 10;

/**
 * A loopback link that puts a Redis 20 ms away. A round trip is counted whenever a client speaks after it has
 * been answered, so commands that are sent without waiting for each other count as one.
 */
export async function linkTo(redisUrl: string) {
  const url = new URL(redisUrl);
  const port = Number(url.port);
  const sockets: Socket[] = [];
  const counts = { roundTrips: 0, bytesSent: 0 };
  let withheld: (() => void)[] | undefined;

  const server = createServer({ noDelay: true }, (client) => {
    const redis = connect({ host: "127.0.0.1", port, noDelay: true });
    let isAnswered = true;
    client.on("data", (chunk) => {
      if (isAnswered) counts.roundTrips++;
      isAnswered = false;
      counts.bytesSent += chunk.length;
      setTimeout(() => redis.write(chunk), ONE_WAY_MS);
    });
    redis.on("data", (chunk) => {
      const deliver = () => {
        isAnswered = true;
        client.write(chunk);
      };
      setTimeout(() => (withheld ? withheld.push(deliver) : deliver()), ONE_WAY_MS);
    });
    client.on("close", () => setTimeout(() => redis.end(), ONE_WAY_MS));
    for (const socket of [client, redis]) sockets.push(socket.on("error", () => socket.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  url.port = String((server.address() as AddressInfo).port);

  /** Keeps Redis's replies back until the returned function is called. */
  function withholdReplies() {
    const replies: (() => void)[] = [];
    withheld = replies;
    return () => {
      withheld = undefined;
      for (const deliver of replies) deliver();
    };
  }
  return { url: url.href, counts, withholdReplies };
}
