import { sharedByCopies } from "../copies.js";
import { amendError, ExchangeError } from "../errors.js";
import type { Stream } from "../exchange/api.js";
import type { DrivenClock } from "../time/driven-clock.js";

type Read<A> = IteratorResult<A, undefined>;

const ENDED: Read<never> = { done: true, value: undefined };

/** Keep only the latest value, or keep every value up to a bound. */
export type Backlog = "latest" | number;

const channelsByStream = sharedByCopies("channels", () => new WeakMap<object, Channel<unknown>>());

/** The channel behind one of the library's own streams. */
export function channelOf(stream: object): Channel<unknown> | undefined {
  return channelsByStream.get(stream);
}

/** The error of a stream that holds as many events as it may. */
export function overflow(maxQueue: number): ExchangeError {
  return new ExchangeError(
    "aborted",
    `The reader is ${maxQueue} events behind, so the stream has ended rather than drop any. Read faster or raise streams.maxQueue, and fetch what was missed.`,
  );
}

interface Reader<A> {
  promise: Promise<Read<A>>;
  resolve(read: Read<A>): void;
  reject(error: Error): void;
}

/** The buffer between a source and one reader. */
export class Channel<A> {
  private readonly venue: string | undefined;
  private readonly backlog: Backlog;
  private readonly cleanups: (() => void)[] = [];
  private values: (A | undefined)[] = [];
  private head = 0;
  private reader: Reader<A> | undefined;
  private onReadable: (() => void) | undefined;
  private failure: ExchangeError | undefined;
  private superseded: ExchangeError | undefined;
  open = true;
  /** Told while the reader waits. */
  clock: DrivenClock | undefined;

  constructor(venue: string | undefined, backlog: Backlog) {
    this.venue = venue;
    this.backlog = backlog;
  }

  /** The reader's side. It exposes nothing of the source. */
  stream(): Stream<A> {
    const stream: Stream<A> = {
      next: () => this.read(),
      return: async () => {
        this.end();
        return ENDED;
      },
      [Symbol.asyncIterator]: () => stream,
    };
    channelsByStream.set(stream, this);
    return stream;
  }

  /** Whether a read would settle at once. */
  isReadable(): boolean {
    return this.head < this.values.length || !this.open;
  }

  /** Calls back once, as soon as a read would settle at once. */
  whenReadable(listener: () => void): void {
    this.onReadable = listener;
    if (this.isReadable()) this.announce();
  }

  /** Runs when the channel closes, or now if it has. */
  onClose(cleanup: () => void): void {
    if (this.open) this.cleanups.push(cleanup);
    else cleanup();
  }

  push(value: A): void {
    if (!this.open) return;
    if (this.reader) this.takeReader()?.resolve({ done: false, value });
    else if (this.backlog === "latest") this.values[0] = value;
    else if (this.values.length - this.head < this.backlog) this.values.push(value);
    else this.fail(overflow(this.backlog));
    this.announce();
  }

  /** Withdraws an unread latest value that is out of date. */
  retract(): void {
    if (this.backlog === "latest") this.values.length = 0;
  }

  /** Ends with an error, which the reader gets after the events that are queued. */
  fail(error: ExchangeError): void {
    if (!this.open) return;
    this.retract();
    this.close();
    const failure = amendError(error, { venue: this.venue });
    if (this.reader) this.takeReader()?.reject(failure);
    else this.failure = failure;
  }

  /** Ends quietly and at once. */
  end(): void {
    this.values = [];
    this.head = 0;
    this.failure = undefined;
    this.close();
    this.takeReader()?.resolve(ENDED);
  }

  /** Ends quietly, once the reader has had the events that are queued. */
  finish(): void {
    this.retract();
    this.close();
    this.takeReader()?.resolve(ENDED);
  }

  private read(): Promise<Read<A>> {
    if (this.head < this.values.length) return Promise.resolve({ done: false, value: this.shift() });
    const { failure } = this;
    this.failure = undefined;
    if (!this.open) return failure ? Promise.reject(failure) : Promise.resolve(ENDED);
    if (this.reader) this.supersede(this.reader);
    else this.clock?.noteWait(1);
    const reader = {} as Reader<A>;
    reader.promise = new Promise((resolve, reject) => {
      reader.resolve = resolve;
      reader.reject = reject;
    });
    this.reader = reader;
    return reader.promise;
  }

  /** A read that lost a `Promise.race` is never awaited again. Were it kept, it would swallow an event and leak. */
  private supersede(earlier: Reader<A>): void {
    this.superseded ??= new ExchangeError(
      "invalid_request",
      "A stream has one read at a time, and a later one replaced this.",
    );
    earlier.promise.catch(() => {});
    earlier.reject(this.superseded);
  }

  private shift(): A {
    const value = this.values[this.head] as A;
    this.values[this.head++] = undefined;
    if (this.head * 2 >= this.values.length) {
      this.values.splice(0, this.head);
      this.head = 0;
    }
    return value;
  }

  private takeReader(): Reader<A> | undefined {
    const { reader } = this;
    this.reader = undefined;
    if (reader) this.clock?.noteWait(-1);
    return reader;
  }

  private announce(): void {
    const { onReadable } = this;
    this.onReadable = undefined;
    onReadable?.();
  }

  private close(): void {
    this.open = false;
    for (const cleanup of this.cleanups.splice(0)) cleanup();
    this.announce();
  }
}
