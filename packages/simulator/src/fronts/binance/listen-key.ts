import type { Timing } from "../../time/timing.js";
import { decline, hmacHex } from "../../wire/front.js";
import type { Endpoints } from "./context.js";

const LIFE_MS = 3_600_000;

export type UserEvent = Readonly<Record<string, unknown>> & { readonly e: string };

/** One family's listen key. */
export class ListenKey {
  /** The user streams, for the events that do not come from the engine. */
  readonly listeners: Set<(event: UserEvent) => void> = new Set();
  readonly #timing: Timing;
  readonly #family: string;
  #made = 0;
  #key = "";
  #expiresAt = -Infinity;

  constructor(timing: Timing, family: string) {
    this.#timing = timing;
    this.#family = family;
  }

  /** How long a key has to live, which is 0 for any but the current one. */
  leftMs(key: string = this.#key): number {
    return key === this.#key ? Math.max(0, this.#expiresAt - this.#timing.monotonic()) : 0;
  }

  /** Renews the current key, or makes one. */
  open(): string {
    if (this.leftMs() === 0) this.#key = hmacHex(this.#family, String(++this.#made));
    this.#expiresAt = this.#timing.monotonic() + LIFE_MS;
    return this.#key;
  }

  renew(): string {
    return this.leftMs() > 0 ? this.open() : decline(-1125, "the listen key has expired, or was never made");
  }

  close(): void {
    this.renew();
    this.#expiresAt = -Infinity;
  }

  announce(event: UserEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}

export const LISTEN_KEYS: Endpoints = {
  "POST v1/listenKey": {
    access: "key",
    weight: 1,
    run: ({ listenKey }) => ({ listenKey: listenKey.open() }),
  },
  "PUT v1/listenKey": {
    access: "key",
    weight: 1,
    run: ({ listenKey }) => ({ listenKey: listenKey.renew() }),
  },
  "DELETE v1/listenKey": {
    access: "key",
    weight: 1,
    run({ listenKey }) {
      listenKey.close();
      return {};
    },
  },
};
