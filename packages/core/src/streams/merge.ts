import { sharedByCopies } from "../copies.js";
import type { Stream } from "../exchange/api.js";
import type { DrivenClock } from "../time/driven-clock.js";
import { shield } from "../util/shield.js";
import { channelOf } from "./channel.js";

/** An event from one of the merged streams, tagged with the name that its stream was given. */
export type Merged<Streams> = {
  [K in keyof Streams]: Streams[K] extends AsyncIterable<infer A>
    ? {
        /** The key that the stream was given under. Testing it narrows `value`. */
        readonly name: K;
        /** What that stream gave. */
        readonly value: A;
      }
    : never;
}[keyof Streams];

interface Source {
  readonly name: string;
  readonly iterator: AsyncIterator<unknown>;
  readonly clock?: DrivenClock | undefined;
  /** Calls back once, when there is something to take. */
  expect(onArrival: () => void): void;
  /** Gives `undefined` if what had arrived has been withdrawn since. */
  take(): Promise<IteratorResult<unknown>> | undefined;
  /** Takes in nothing new, and ends after what is queued. Absent on a foreign stream, whose queue cannot be seen. */
  readonly finish: (() => void) | undefined;
}

/** How to finish each merged stream, so that one inside another loses nothing either. */
const finishByStream = sharedByCopies("mergedStreams", () => new WeakMap<object, () => void>());

/** The library's own streams are read only when the reader is there, so that it gets their latest state. */
function sourceOf(name: string, stream: AsyncIterable<unknown>): Source {
  const iterator = stream[Symbol.asyncIterator]();
  const channel = channelOf(iterator);
  if (channel) {
    return {
      name,
      iterator,
      clock: channel.clock,
      expect: (onArrival) => channel.whenReadable(onArrival),
      take: () => (channel.isReadable() ? iterator.next() : undefined),
      finish: () => channel.finish(),
    };
  }
  let read: Promise<IteratorResult<unknown>> | undefined;
  return {
    name,
    iterator,
    expect(onArrival) {
      read = iterator.next();
      read.then(onArrival, onArrival);
    },
    take: () => read,
    finish: finishByStream.get(iterator),
  };
}

/**
 * Reads several streams in one loop, taking turns among those that have something. Unlike `Promise.race`, it
 * loses no event when two are ready together. A failure in one stream ends them all, and is thrown after
 * every event that was queued.
 *
 * @example
 * ```ts
 * const events = merge({ ticker: exchange.watchTicker(symbol), fill: exchange.watchFills({ symbol }) });
 * for await (const { name, value } of events) {
 *   console.log(name === "fill" ? `filled at ${value.price}` : `last ${value.last}`);
 *   break; // ends both streams
 * }
 * ```
 */
export function merge<Streams extends Readonly<Record<string, AsyncIterable<unknown>>>>(
  streams: Streams,
): Stream<Merged<Streams>> {
  const sources = new Set(Object.entries(streams).map(([name, stream]) => sourceOf(name, stream)));
  const clocks = new Set([...sources].flatMap(({ clock }) => clock ?? []));
  const arrived: Source[] = [];
  // A source is asked again only when the reader comes back, so that its own back-pressure rule applies.
  const idle = [...sources];
  let wake: (() => void) | undefined;
  let isFinishing = false;
  let failure: { readonly error: unknown } | undefined;

  function ask(source: Source): void {
    source.expect(() => {
      if (sources.has(source)) arrived.push(source);
      wake?.();
    });
  }

  async function stop(): Promise<IteratorReturnResult<undefined>> {
    const open = [...sources];
    sources.clear();
    failure = undefined;
    wake?.();
    await Promise.all(open.map(({ iterator }) => iterator.return?.()));
    return { done: true, value: undefined };
  }

  function finish(): void {
    isFinishing = true;
    for (const source of sources) {
      if (source.finish) source.finish();
      else if (!arrived.includes(source)) abandon(source);
    }
    wake?.();
  }

  /** It is not waited for: a generator does not return before its pending read has settled. */
  function abandon(source: Source): void {
    sources.delete(source);
    shield("A merged stream's return", () => source.iterator.return?.());
  }

  function failWith(source: Source, error: unknown): IteratorReturnResult<undefined> {
    if (sources.delete(source)) failure ??= { error };
    finish();
    return { done: true, value: undefined };
  }

  function arrival(): Promise<void> {
    for (const clock of clocks) clock.noteWait(1);
    return new Promise((resolve) => {
      wake = () => {
        wake = undefined;
        for (const clock of clocks) clock.noteWait(-1);
        resolve();
      };
    });
  }

  async function next(): Promise<IteratorResult<Merged<Streams>, undefined>> {
    while (sources.size > 0) {
      for (const source of idle.splice(0)) if (sources.has(source)) ask(source);
      const source = arrived.shift();
      if (!source) {
        await arrival();
        continue;
      }
      const read = await source.take()?.catch((error: unknown) => failWith(source, error));
      if (read?.done) sources.delete(source);
      else if (isFinishing && !source.finish) abandon(source);
      else idle.push(source);
      if (read && !read.done)
        return { done: false, value: { name: source.name, value: read.value } as Merged<Streams> };
    }
    const thrown = failure;
    failure = undefined;
    if (thrown) throw thrown.error;
    return { done: true, value: undefined };
  }

  const merged: Stream<Merged<Streams>> = { next, return: stop, [Symbol.asyncIterator]: () => merged };
  finishByStream.set(merged, finish);
  return merged;
}
