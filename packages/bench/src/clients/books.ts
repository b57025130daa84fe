import { once } from "node:events";
import { connect, type Socket } from "node:net";
import type { Setup } from "../contract.js";
import { BOOK_TIME, type Sides } from "../scenario.js";
import { checkBook, checkLines, type SeenLevel } from "./checks.js";
import type { Operation, Operations } from "./worker.js";

/** A client's subscription to one book. */
export interface Watcher<Book> {
  /** Waits for the book to change. */
  next(): Promise<Book>;
  timeOf(book: Book): number | undefined;
  bestBid(book: Book): unknown;
  sidesOf(book: Book): Sides<SeenLevel>;
}

/** Connects the line on which deltas are asked for. The books must have been subscribed first. */
export async function openPacer({ baseUrl, pacerPort }: Setup): Promise<Socket> {
  const pacer = connect({ host: new URL(baseUrl).hostname, port: pacerPort, noDelay: true });
  await once(pacer, "connect");
  return pacer;
}

/** A call asks for `size` deltas, and reads the best bid of each book that it is given until the last. */
async function follow<Book>(setup: Setup, watcher: Watcher<Book>): Promise<Operation> {
  await watcher.next();
  const pacer = await openPacer(setup);
  const request = Uint8Array.of(setup.size);
  let update = 1;
  let bestBid: unknown;
  return {
    async call() {
      update += setup.size;
      pacer.write(request);
      let book: Book;
      do {
        book = await watcher.next();
        bestBid = watcher.bestBid(book);
      } while (watcher.timeOf(book) !== BOOK_TIME + update);
      return book;
    },
    check(book: Book) {
      const sides = watcher.sidesOf(book);
      checkBook(sides, update);
      checkLines("best bids", [String(bestBid)], [String(sides.bids[0]?.[0])]);
    },
  };
}

export function bookOperations<Book>(watch: (setup: Setup) => Promise<Watcher<Book>>): Operations {
  const create = async (setup: Setup): Promise<Operation> => follow(setup, await watch(setup));
  return { book: create, burst: create };
}
