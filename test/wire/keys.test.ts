import { fail, ok } from "perpkit/adapter";
import { createVirtualTime } from "perpkit/simulator";
import { expect, test } from "vitest";
import { data, endpoint, HOUR, MINUTE, openLab, recorder, SECOND, topic } from "./support.js";

const keyOf = (secret: string) => ok({ secret, url: `ws://127.0.0.1:2/${secret}` });

/** A socket that is opened with a key, and then pushes without being asked. */
async function keyed(changes: object = {}, options: object = {}, sinkChanges: object = {}) {
  const lab = await openLab(options);
  const asked: string[] = [];
  const venue: any = { fetch: () => keyOf("first-key"), renew: () => keyOf("first-key"), ...changes };
  const ask = (step: string) => async (call: object) => {
    asked.push(`${step} ${Math.floor(lab.now() / MINUTE)}`);
    return venue[step](call, lab);
  };
  const socket = lab.socket({
    key: { fetch: ask("fetch"), renew: ask("renew"), renewMs: 30 * MINUTE },
    subscribe: () => undefined,
    unsubscribe: () => undefined,
  });
  const sink = { ...recorder(), ...sinkChanges };
  const subscription = socket.subscribe(topic("user", "events", venue.topic), sink);
  await lab.pass(SECOND);
  return { lab, asked, venue, sink, subscription, paths: () => lab.sockets.map(({ url }) => url.slice(17)) };
}

test("the key is fetched, and renewed until the last subscriber leaves, while the topic may be silent", async () => {
  const { lab, asked, sink, subscription, paths } = await keyed();
  await lab.pass(HOUR);
  lab.last().push(data("user", { value: 1 }));
  subscription.stop();
  await lab.pass(HOUR);
  expect(asked).toEqual(["fetch 0", "renew 30", "renew 60"]);
  expect([paths(), sink.log]).toEqual([["first-key"], ["live", 1]]);
  expect(lab.last().sent.filter(({ frame }) => frame !== "ping")).toEqual([]);
});

test.each([
  ["another key", () => keyOf("second-key")],
  ["a refusal", () => fail("not_found", "No such key.")],
])("a renewal that gives %s opens a new connection", async (_name, renew) => {
  const { lab, venue, sink, paths } = await keyed({ renew });
  venue.fetch = () => keyOf("second-key");
  await lab.pass(30 * MINUTE);
  expect([paths(), sink.log]).toEqual([
    ["first-key", "second-key"],
    ["live", "stale", "live"],
  ]);
});

test("a socket outlives an outage of renewals for half a period, and comes back after it", async () => {
  const { lab, venue, sink, paths } = await keyed();
  venue.fetch = venue.renew = () => fail("outcome_unknown", "No reply.");
  await lab.pass(43 * MINUTE);
  expect(sink.log).toEqual(["live"]);
  await lab.pass(3 * MINUTE);
  expect(lab.last().isClosed).toBe(true);
  venue.fetch = () => keyOf("second-key");
  await lab.pass(MINUTE);
  expect([paths(), sink.log.at(-1), sink.errors]).toEqual([["first-key", "second-key"], "live", []]);
});

test("keys that never worked end the stream at once, and revoked ones after some tries", async () => {
  const refuse = () => fail("auth", "Bad key.");
  const never = await keyed({ fetch: refuse });
  expect([never.asked, never.sink.errors]).toMatchObject([
    ["fetch 0"],
    [{ kind: "auth", message: "Bad key." }],
  ]);

  const { lab, venue, sink } = await keyed();
  venue.fetch = venue.renew = refuse;
  await lab.pass(30 * MINUTE);
  expect(sink.errors).toEqual([]);
  await lab.pass(MINUTE);
  expect(sink.errors).toMatchObject([{ kind: "auth" }]);
});

test("a ban is waited out", async () => {
  const { lab, venue, sink } = await keyed();
  venue.fetch = () => fail("forbidden", "Barred.", { retryAfterMs: MINUTE });
  lab.last().push({ kind: "reconnect" });
  await lab.pass(10 * MINUTE);
  venue.fetch = () => keyOf("second-key");
  await lab.pass(MINUTE);
  expect([sink.log.at(-1), sink.errors]).toEqual(["live", []]);
});

test("the key is in no event and no error", async () => {
  const reader = () => (frame: any) => fail("bad_reply", `Cannot read ${frame.value}.`);
  const { lab, sink } = await keyed({ topic: { reader } });
  lab.reply = () => Response.json({ refusal: { kind: "not_found", code: "1", message: "No first-key" } });
  const result: any = await lab.time.run(lab.pipeline().send(endpoint("/key"), {}, {}));
  for (let frames = 0; frames < 5; frames++) {
    lab.last().push(data("user", { value: "first-key" }));
    await lab.pass(3 * SECOND);
  }
  expect([result.left.message, sink.errors[0].message]).toEqual([
    "GET /key: No [hidden] (code 1).",
    "Cannot read [hidden].",
  ]);
  expect(JSON.stringify(lab.events)).toContain("Cannot read [hidden]");
  expect(JSON.stringify(lab.events)).not.toContain("first-key");
});

test("after a sleep the key is fetched afresh", async () => {
  const { lab, venue, paths } = await keyed();
  venue.fetch = () => keyOf("second-key");
  lab.time.suspend(2 * HOUR);
  await lab.pass(30 * SECOND);
  expect(paths()).toEqual(["first-key", "second-key"]);
});

test("stopping aborts a fetch, and nothing is opened", async () => {
  let signal!: AbortSignal;
  const fetch = async (call: any, lab: any) => {
    signal = call.signal;
    await lab.time.sleep(5 * SECOND);
    return keyOf("first-key");
  };
  const { lab, asked, subscription } = await keyed({ fetch });
  subscription.stop();
  await lab.pass(HOUR);
  expect([signal.aborted, lab.sockets, asked]).toEqual([true, [], ["fetch 0"]]);
});

test.each([
  ["waits", false, 1],
  ["is background work", true, 0],
])(
  "for a subscriber that %s, the program is held by a fetch or not, and never by renewals",
  async (_name, detached, held) => {
    const time = createVirtualTime();
    const holding = new Set<object>();
    const after = (ms: number, callback: () => void, options?: any) => {
      const timer = {};
      if (!options?.detached) holding.add(timer);
      const cancel = time.clock.after(ms, () => [holding.delete(timer), callback()], options);
      return () => void [holding.delete(timer), cancel()];
    };
    const fetch = async (call: object, lab: any) => (await lab.sleep(5 * SECOND, call)) && keyOf("first-key");
    const { lab, sink } = await keyed(
      { fetch },
      { time, config: { clock: { ...time.clock, after } } },
      { detached },
    );
    expect(holding.size).toBe(held);
    await lab.pass(HOUR);
    expect([sink.log, holding.size]).toEqual([["live"], 0]);
  },
);

test("events that were never pushed have the connection replaced", async () => {
  const { lab, subscription } = await keyed();
  subscription.renew!();
  await lab.pass(SECOND);
  expect(lab.sockets.map(({ isClosed }) => isClosed)).toEqual([true, false]);
});
