import type { Stream } from "../exchange/api.js";
import { Channel } from "./channel.js";

/** A channel whose source can fetch at the reader's pace, and so need never overflow it. */
export class PacedChannel<A> extends Channel<A> {
  private readonly capacity: number;
  /** How many values have been pushed since the queue was last seen empty. */
  private pushed = 0;
  private onEmpty: (() => void) | undefined;

  constructor(venue: string | undefined, capacity: number) {
    super(venue, capacity);
    this.capacity = capacity;
    this.onClose(() => this.onEmpty?.());
  }

  override stream(): Stream<A> {
    const stream = super.stream();
    const { next } = stream;
    stream.next = () => {
      const read = next();
      if (this.onEmpty && !this.isReadable()) this.onEmpty();
      return read;
    };
    return stream;
  }

  override push(value: A): void {
    this.pushed = this.isReadable() ? this.pushed + 1 : 1;
    super.push(value);
  }

  /** How many more values are sure to fit. */
  room(): number {
    return this.isReadable() ? this.capacity - this.pushed : this.capacity;
  }

  /** Waits until so many values fit, or the channel closes. */
  async makeRoom(count: number): Promise<void> {
    if (!this.open || this.room() >= count) return;
    await new Promise<void>((resolve) => {
      this.onEmpty = resolve;
    });
    this.onEmpty = undefined;
  }
}
