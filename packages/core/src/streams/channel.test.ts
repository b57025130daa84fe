import { expect, test, vi } from "vitest";
import { ExchangeError } from "../errors.js";
import { type Backlog, Channel } from "./channel.js";

function holding(backlog: Backlog, ...values: number[]) {
  const channel = new Channel<number>("somewhere", backlog);
  for (const value of values) channel.push(value);
  return { channel, stream: channel.stream() };
}

test("a latest-only channel keeps the last value, unless it is withdrawn", async () => {
  const { channel, stream } = holding("latest", 1, 2, 3);
  expect((await stream.next()).value).toBe(3);
  channel.push(4);
  channel.retract();
  const read = stream.next();
  channel.push(5);
  expect((await read).value).toBe(5);
});

test("a full queue gives what it holds, and then an error", async () => {
  const { stream } = holding(2, 1, 2, 3, 4);
  expect([(await stream.next()).value, (await stream.next()).value]).toEqual([1, 2]);
  await expect(stream.next()).rejects.toMatchObject({ kind: "aborted", venue: "somewhere" });
  expect((await stream.next()).done).toBe(true);
});

test("the bound counts unread values only", async () => {
  const { channel, stream } = holding(3, 0, 1);
  for (let value = 0; value < 20; value++) {
    channel.push(value + 2);
    expect((await stream.next()).value).toBe(value);
  }
});

test("finishing leaves queued events to be read, and returning does not", async () => {
  const { channel, stream } = holding(5, 1, 2);
  channel.finish();
  expect((await stream.next()).value).toBe(1);
  await stream.return();
  expect((await stream.next()).done).toBe(true);
});

test("a failure hides an unread state, and cleans up once", async () => {
  const { channel, stream } = holding("latest", 1);
  const cleanup = vi.fn();
  channel.onClose(cleanup);
  channel.fail(new ExchangeError("auth", "No."));
  await expect(stream.next()).rejects.toMatchObject({ kind: "auth" });
  await stream.return();
  expect(cleanup).toHaveBeenCalledOnce();
});

test("a read that was abandoned does not swallow the next event", async () => {
  const { channel, stream } = holding(5);
  const abandoned = stream.next();
  const read = stream.next();
  channel.push(1);
  expect((await read).value).toBe(1);
  await expect(abandoned).rejects.toMatchObject({ kind: "invalid_request" });
});
