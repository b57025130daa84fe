import { isLeft } from "fp-ts/lib/Either.js";
import { type AsyncResult, chain, done, ok, type Result } from "../result.js";
import type { Lifetime, Waiting } from "../time/lifetime.js";

const WORKERS = 8;

/** Runs a task for every item, a few at a time, and gives the results in the items' order. */
export async function mapAll<A, B>(items: readonly A[], task: (item: A) => Promise<B>): Promise<B[]> {
  const results = new Array<B>(items.length);
  const queue = items.entries();
  const work = async (): Promise<void> => {
    for (const [index, item] of queue) results[index] = await task(item);
  };
  await Promise.all(Array.from({ length: Math.min(WORKERS, items.length) }, work));
  return results;
}

/** Fetches a list for every item, a few at a time, and joins them. The first failure stops the rest. */
export async function gather<A, B>(
  items: readonly A[],
  fetch: (item: A) => AsyncResult<B[]>,
): AsyncResult<B[]> {
  let failure: Result<B[]> | undefined;
  const lists = await mapAll(items, async (item) => {
    const result = failure ?? (await fetch(item));
    if (!isLeft(result)) return result.right;
    failure ??= result;
    return [];
  });
  return failure ?? ok(lists.flat() as B[]);
}

/** Runs tasks that share a key one after another. A task leaves the line as soon as its call ends. */
export class Turns {
  private readonly lifetime: Lifetime;
  private readonly tails = new Map<string, AsyncResult<void>>();

  constructor(lifetime: Lifetime) {
    this.lifetime = lifetime;
  }

  take<A>(key: string, { signal }: Waiting, task: () => AsyncResult<A>): AsyncResult<A> {
    const before = this.tails.get(key);
    const turn = before ? this.lifetime.race(before, signal).then((waited) => chain(waited, task)) : task();
    const tail: AsyncResult<void> = Promise.allSettled([before, turn]).then(() => {
      if (this.tails.get(key) === tail) this.tails.delete(key);
      return done;
    });
    this.tails.set(key, tail);
    return turn;
  }
}
