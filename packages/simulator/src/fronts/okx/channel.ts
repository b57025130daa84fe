import type { Params } from "../../wire/params.js";
import type { Okx } from "./context.js";

export type SocketName = "public" | "private" | "business";

/** One subscription's way to its client. */
export interface Outlet {
  send(data: readonly unknown[], beside?: object): void;
  /** Timers that end with the subscription. */
  after(ms: number, action: () => void): void;
  every(ms: number, action: () => void): void;
}

export interface Channel {
  readonly socket: SocketName;
  readonly needsLogin?: boolean;
  /** Whether the account may have it on 30 connections only. */
  readonly counted?: boolean;
  /** Whether its first data comes before the acknowledgement. */
  readonly eager?: boolean;
  /** Checks a subscription's `arg`. What it returns starts the subscription, and gives the way to stop it. */
  prepare(okx: Okx, arg: Params): (outlet: Outlet) => () => void;
}

export type Channels = Readonly<Record<string, Channel>>;
