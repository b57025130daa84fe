import { fail, ok } from "perpkit/adapter";
import { expect, test } from "vitest";
import { data, MINUTE, openLab, recorder, SECOND, topic } from "./support.js";

/** A book that is nothing but its version. A frame is the step to version `to`. */
function reader() {
  let version: number;
  return ({ snapshot, to }: any) => {
    if (snapshot === undefined && to <= version) return ok(undefined);
    if (snapshot === undefined && to !== version + 1) return fail("bad_reply", "A change is missing.");
    version = snapshot ?? to;
    return ok(version);
  };
}

/** Each snapshot takes a second, and the last of `answers` is repeated. */
async function book(answers: any[], changes: object = {}) {
  const lab = await openLab();
  const calls: any[] = [];
  const snapshot = async (call: object) => {
    const answer = answers[calls.push(call) - 1] ?? answers.at(-1);
    await lab.time.sleep(SECOND);
    return typeof answer === "number" ? ok({ snapshot: answer }) : answer;
  };
  const sink = recorder();
  const subscription = lab.socket().subscribe(topic("book", "state", { reader, snapshot, ...changes }), sink);
  await lab.pass(100);
  const push = (...versions: number[]) => {
    for (const to of versions) lab.last().push(data("book", { to }));
  };
  return { lab, calls, sink, subscription, push };
}

test("frames wait for a snapshot that is asked for after the first of them", async () => {
  const { lab, calls, sink, push } = await book([11]);
  expect(calls).toHaveLength(0);
  push(10, 11, 12, 13);
  expect([calls.length, sink.log]).toEqual([1, []]);
  await lab.pass(2 * SECOND);
  push(14);
  expect(sink.log).toEqual(["live", 13, 14]);
});

test("an outdated snapshot is never shown, and is fetched again on the same subscription", async () => {
  const { lab, calls, sink, push } = await book([7, 10]);
  push(10, 11);
  await lab.pass(3 * SECOND);
  expect([calls.length, sink.log, lab.last().frames("sub").length]).toEqual([2, ["live", 11], 1]);
});

test("an outage is sat out with backoff, and is no unconfirmed subscription", async () => {
  const answers: any[] = [fail("unavailable", "Down.")];
  const { lab, calls, sink, push } = await book(answers);
  push(10);
  await lab.pass(5 * MINUTE);
  // Eight quick tries, and then one in 8.5 s at most.
  expect(calls.length).toBeLessThanOrEqual(44);
  answers[0] = 10;
  await lab.pass(20 * SECOND);
  expect([sink.log, lab.last().frames("sub").length]).toEqual([["live", 10], 1]);
});

test.each([
  [fail("invalid_request", "No such book."), "No such book."],
  [3, "A change is missing."],
])("a snapshot that never serves ends the stream", async (answer, message) => {
  const { lab, calls, sink, push } = await book([answer]);
  push(10);
  await lab.pass(MINUTE);
  expect([calls.length, sink.log, sink.errors]).toMatchObject([8, [], [{ message }]]);
});

test("only the latest thousand frames are held", async () => {
  const { lab, calls, sink, push } = await book([499, 500]);
  push(...Array.from({ length: 1500 }, (_, index) => index + 1));
  await lab.pass(3 * SECOND);
  expect([calls.length, sink.log]).toEqual([2, ["live", 1500]]);
});

test("a later gap starts over", async () => {
  const { lab, sink, push } = await book([10, 20]);
  push(10);
  await lab.pass(2 * SECOND);
  push(19, 20, 21);
  await lab.pass(2 * SECOND);
  expect(sink.log).toEqual(["live", 10, "stale", "live", 21]);
});

test.each(["stop", "loss", "close"])("a %s aborts the fetch, and its answer is dropped", async (cause) => {
  const { lab, calls, sink, subscription, push } = await book([10]);
  push(10);
  if (cause === "stop") subscription.stop();
  else if (cause === "loss") lab.last().emit("close", 1006);
  else await lab.time.run(lab.exchange.close());
  await lab.pass(5 * SECOND);
  expect([calls.length, calls[0].signal.aborted, sink.log.includes(10)]).toEqual([1, true, false]);
});

test("a book that may be quiet is fetched though no frame comes", async () => {
  const { lab, sink, push } = await book([10], { mayBeQuiet: true });
  await lab.pass(20 * SECOND);
  push(11);
  expect(sink.log).toEqual(["live", 10, 11]);
});

test("and again once it has been silent, since its changes may have stopped coming", async () => {
  const { lab, sink } = await book([10, 14], { mayBeQuiet: true });
  await lab.pass(45 * SECOND);
  expect(sink.log).toEqual(["live", 10, "stale", "live", 14]);
});
