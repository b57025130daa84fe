import { inspect } from "node:util";
import { connect } from "perpkit";
import { redisStore } from "perpkit/redis";
import { describe, expect, onTestFinished, test } from "vitest";
import { startRedis, WITHOUT_REDIS } from "../../packages/redis/src/redis-server.fixture.js";
import { INVERSE, open, WIRE_VENUES } from "../support.js";

describe.skipIf(WITHOUT_REDIS)("an Exchange on a Redis store (needs redis-server)", () => {
  test.each(WIRE_VENUES)("%s puts no credential in a key, an event or inspect output", async (venue) => {
    const redis = await startRedis();
    const events: unknown[] = [];
    const store = redisStore({ url: redis.url, prefix: "desk", timeoutMs: 10_000 });
    // Every command is logged, so keys that have expired by the end are seen too.
    await redis.command("CONFIG", "SET", "slowlog-log-slower-than", "0");
    await redis.command("CONFIG", "SET", "slowlog-max-len", "1000");
    const { exchange, config } = await open(venue, {
      config: { rateLimit: { store }, onEvent: (event: unknown) => events.push(event) },
    });
    await exchange.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: "100" });

    const sent: string[] = (await redis.command("SLOWLOG", "GET", "1000")).flatMap((entry: any) => entry[3]);
    expect(sent).toContainEqual(expect.stringMatching(/^desk:127\.0\.0\.1:\d+[/\w]*:account:[0-9a-f]{16}:/));
    expect(sent).toContainEqual(expect.stringMatching(/^desk:127\.0\.0\.1:\d+[/\w]*:address:default:/));
    expect(sent.filter((word) => word.includes(config.apiKey) || word.includes(config.apiSecret))).toEqual(
      [],
    );

    await redis.kill();
    await exchange.getPositions();
    expect(events).toContainEqual(expect.objectContaining({ type: "throttle", reason: "store_lost", venue }));
    expect(inspect({ config, exchange, events }, { depth: null, showHidden: true })).not.toContain("s3cret");
  });

  test("one store serves two Exchanges, and outlives the first", async () => {
    const store = redisStore({ url: (await startRedis()).url, timeoutMs: 10_000 });
    const reasons: unknown[] = [];
    const onEvent = (event: any) => reasons.push(event.reason);
    const { exchange, config } = await open("bybit", { config: { rateLimit: { store }, onEvent } });
    const second = await connect(config);
    onTestFinished(() => second.close());
    await exchange.close();
    expect(await second.getOpenOrders({ symbol: INVERSE })).toEqual([]);
    expect(reasons).not.toContain("store_lost");
  });
});
