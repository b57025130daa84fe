import { isLeft } from "fp-ts/lib/Either.js";
import { type AsyncResult, ok, type Result } from "../result.js";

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

/** Runs tasks that share a key one after another. */
export class Turns {
  private readonly tails = new Map<string, Promise<unknown>>();

  async take<A>(key: string, task: () => Promise<A>): Promise<A> {
    const turn = (this.tails.get(key) ?? Promise.resolve()).then(task, task);
    this.tails.set(key, turn);
    try {
      return await turn;
    } finally {
      if (this.tails.get(key) === turn) this.tails.delete(key);
    }
  }
}
