import type { Stream } from "../exchange/api.js";

/** An event from one of the merged streams, tagged with the name that its stream was given. */
export type Merged<Streams> = {
  [K in keyof Streams]: Streams[K] extends AsyncIterable<infer A>
    ? { readonly name: K; readonly value: A }
    : never;
}[keyof Streams];

interface Source {
  readonly name: string;
  readonly iterator: AsyncIterator<unknown>;
}

interface Arrival {
  readonly source: Source;
  readonly read: Promise<IteratorResult<unknown>>;
}

/**
 * Reads several streams in one loop, in order of arrival. Unlike `Promise.race`, it loses no event when two
 * are ready together and holds no memory for a silent stream. A failure in one stream ends them all.
 */
export function merge<Streams extends Readonly<Record<string, AsyncIterable<unknown>>>>(
  streams: Streams,
): Stream<Merged<Streams>> {
  const sources = new Set<Source>(
    Object.entries(streams).map(([name, stream]) => ({ name, iterator: stream[Symbol.asyncIterator]() })),
  );
  const arrivals: Arrival[] = [];
  // A source is asked again only when the reader comes back, so that its own back-pressure rule applies.
  const idle = [...sources];
  let wake: (() => void) | undefined;

  function ask(source: Source): void {
    const read = source.iterator.next();
    const arrive = (): void => {
      arrivals.push({ source, read });
      wake?.();
    };
    read.then(arrive, arrive);
  }

  async function stop(): Promise<IteratorReturnResult<undefined>> {
    const open = [...sources];
    sources.clear();
    wake?.();
    await Promise.all(open.map(({ iterator }) => iterator.return?.()));
    return { done: true, value: undefined };
  }

  async function next(): Promise<IteratorResult<Merged<Streams>, undefined>> {
    while (sources.size > 0) {
      idle.splice(0).forEach(ask);
      const arrival = arrivals.shift();
      if (!arrival) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
        continue;
      }
      const { done, value } = await arrival.read.catch(async (error: unknown) => {
        await stop();
        throw error;
      });
      if (done) sources.delete(arrival.source);
      else {
        idle.push(arrival.source);
        return { done: false, value: { name: arrival.source.name, value } as Merged<Streams> };
      }
    }
    return { done: true, value: undefined };
  }

  const merged: Stream<Merged<Streams>> = { next, return: stop, [Symbol.asyncIterator]: () => merged };
  return merged;
}
