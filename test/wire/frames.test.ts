import { describe, expect, test } from "vitest";
import { data, HOUR, MINUTE, openLab, recorder, SECOND, topic } from "./support.js";

const ops = (socket: any) =>
  socket.sent.flatMap(({ frame }: any) => (frame.op ? [`${frame.op} ${frame.topic}`] : []));

test("text that routeText knows is heard, and other text is unreadable", async () => {
  const lab = await openLab();
  lab.socket().subscribe(topic("trades"), recorder());
  await lab.pass(4 * MINUTE);
  expect(lab.sockets).toHaveLength(1);
  lab.last().push("pang");
  expect(lab.events.at(-1)).toMatchObject({ state: "lost", reason: expect.stringContaining("unreadable") });
});

test("the venue's protocol pings keep a silent socket open", async () => {
  const lab = await openLab();
  lab.socket({ ping: undefined }).subscribe(topic("trades"), recorder());
  for (let beat = 0; beat < 10; beat++) {
    await lab.pass(20 * SECOND);
    lab.last().emit("ping");
  }
  expect(lab.sockets).toHaveLength(1);
  await lab.pass(75 * SECOND);
  expect(lab.sockets).toHaveLength(2);
});

describe("frameLimits", () => {
  test("the login and subscriptions are paced, pings are not, and the wait is no timeout", async () => {
    const lab = await openLab();
    const socket = lab.socket({
      frameLimits: [{ limit: 2, windowMs: SECOND }],
      login: () => '{"op":"login"}',
    });
    const sinks = Array.from({ length: 99 }, recorder);
    for (const [index, sink] of sinks.entries()) socket.subscribe(topic(`t${index}`), sink);
    await lab.pass(70 * SECOND);
    const paced = lab.last().sent.filter(({ frame }) => frame !== "ping");
    expect(ops(lab.last()).slice(1)).toEqual(sinks.map((_, index) => `sub t${index}`));
    expect(paced.slice(2).filter(({ at }, index) => at - paced[index]!.at <= SECOND)).toEqual([]);
    expect(
      lab
        .last()
        .frames("ping")
        .map(({ at }) => at),
    ).toEqual([20_000, 40_000, 60_000]);
    expect(sinks.map(({ log }) => log)).toEqual(sinks.map(() => ["live"]));
  });

  test("a topic that is left while it waits costs no frame, and an unsubscription keeps its place", async () => {
    const lab = await openLab();
    const socket = lab.socket({ frameLimits: [{ limit: 2, windowMs: SECOND }] });
    const [, b, c] = ["a", "b", "c"].map((name) => socket.subscribe(topic(name), recorder()));
    await lab.pass(100);
    c!.stop();
    b!.stop();
    const sink = recorder();
    socket.subscribe(topic("b"), sink);
    lab.last().push(data("b", { value: "of the old subscription" }));
    await lab.pass(5 * SECOND);
    expect([ops(lab.last()), sink.log]).toEqual([["sub a", "sub b", "unsub b", "sub b"], ["live"]]);
  });

  test("an hourly limit that is used up is left behind with its connection", async () => {
    const lab = await openLab();
    const socket = lab.socket({ frameLimits: [{ limit: 5, windowMs: HOUR }] });
    socket.subscribe(topic("kept"), recorder());
    await lab.pass(SECOND);
    for (const name of ["a", "b"]) socket.subscribe(topic(name), recorder()).stop();
    socket.subscribe(topic("late"), recorder());
    await lab.pass(5 * SECOND);
    expect([lab.sockets.length, ops(lab.last())]).toEqual([2, ["sub kept", "sub late"]]);
  });

  test("more topics than any connection could take do not have it replaced", async () => {
    const lab = await openLab();
    const socket = lab.socket({ frameLimits: [{ limit: 2, windowMs: HOUR }] });
    for (const name of ["a", "b", "c"]) socket.subscribe(topic(name), recorder());
    await lab.pass(4 * MINUTE);
    expect([lab.sockets.length, ops(lab.last())]).toEqual([1, ["sub a", "sub b"]]);
  });
});

describe("reconnect", () => {
  test("a venue that always asks for it is met with backoff", async () => {
    const lab = await openLab();
    lab.answer = () => ({ kind: "reconnect" });
    lab.socket().subscribe(topic("trades"), recorder());
    await lab.pass(MINUTE);
    // Pauses of at least 0.05, 0.1 … 6.4 s make 12.75 s, and each one after them is 7.5 to 15 s.
    expect(lab.sockets.length).toBeLessThanOrEqual(15);
    expect(lab.sockets.length).toBeGreaterThanOrEqual(11);
  });

  test("a request in flight gets its reply first", async () => {
    const lab = await openLab();
    const socket = lab.socket();
    await lab.time.run(socket.ready({}));
    const first = lab.last();
    const sent = socket.request("1", '{"op":"order"}', {});
    first.push({ kind: "reconnect" });
    await lab.pass(SECOND);
    first.push({ kind: "reply", requestId: "1", headers: {}, status: 429 });
    expect(await lab.time.run(sent)).toMatchObject({ right: { status: 429 } });
    await lab.pass(30 * SECOND);
    expect(lab.sockets.map(({ isClosed }) => isClosed)).toEqual([true, false]);
  });
});

describe("ended", () => {
  const ended = (kind?: string) => ({
    kind: "ended",
    topic: "a",
    refusal: kind && { kind, message: "Too many" },
  });

  async function subscribed() {
    const lab = await openLab();
    const [socket, sink, neighbour] = [lab.socket(), recorder(), recorder()];
    socket.subscribe(topic("a"), sink);
    socket.subscribe(topic("b"), neighbour);
    await lab.pass(SECOND);
    return { lab, sink, neighbour };
  }

  test.each([undefined, "rate_limited"])(
    "with a refusal of %s, the topic alone begins again",
    async (kind) => {
      const { lab, sink, neighbour } = await subscribed();
      lab.last().push(ended(kind));
      await lab.pass(SECOND);
      expect(ops(lab.last())).toEqual(["sub a", "sub b", "sub a"]);
      expect([sink.log.includes("stale"), sink.log.at(-1), neighbour.log]).toEqual([true, "live", ["live"]]);
    },
  );

  test("a final refusal fails it", async () => {
    const { lab, sink, neighbour } = await subscribed();
    lab.last().push(ended("forbidden"));
    expect(sink.errors).toMatchObject([{ kind: "forbidden", message: expect.stringContaining("Too many") }]);
    expect(neighbour.log).toEqual(["live"]);
  });

  test("one that is ended after every acknowledgement is asked for at most twice a minute", async () => {
    const { lab } = await subscribed();
    lab.answer = (frame) => {
      if (frame === "ping") return "pong";
      if (frame.op === "sub" && frame.topic === "a")
        void lab.time.sleep(5).then(() => lab.last().push(ended()));
      return { kind: "subscribed", requestId: frame.id };
    };
    lab.last().push(ended());
    await lab.pass(20 * MINUTE);
    const late = lab
      .last()
      .frames("sub")
      .filter(({ frame, at }) => frame.topic === "a" && at > 10 * MINUTE);
    expect(late.length).toBeGreaterThanOrEqual(9);
    expect(late.length).toBeLessThanOrEqual(21);
  });
});

describe("mayBeQuiet", () => {
  test("silence before and after the first value renews only other topics", async () => {
    const lab = await openLab();
    const [socket, sink] = [lab.socket(), recorder()];
    socket.subscribe(topic("quiet", "state", { mayBeQuiet: true }), sink);
    socket.subscribe(topic("busy", "state"), recorder());
    await lab.pass(20 * SECOND);
    lab.last().push(data("quiet", { value: 1 }));
    await lab.pass(HOUR);
    expect(ops(lab.last()).filter((op: string) => op.endsWith("quiet"))).toEqual(["sub quiet"]);
    expect([ops(lab.last()).includes("unsub busy"), sink.log]).toEqual([true, ["live", 1]]);
  });

  test("it must still be acknowledged", async () => {
    const lab = await openLab();
    const sink = recorder();
    lab.answer = (frame) => frame === "ping" && "pong";
    lab.socket().subscribe(topic("quiet", "state", { mayBeQuiet: true }), sink);
    await lab.pass(MINUTE);
    expect(sink.errors).toMatchObject([{ kind: "timeout" }]);
  });
});
