import type { Lateness } from "@perpkit/core/adapter";

/** The account is cached for up to a minute, to which this adds a margin. For orders no bound is documented. */
export const LATENESS: Lateness = { ordersMs: 5000, positionsMs: 65_000 };

/** How long before a read an order can have been made and not be in it, with times in whole seconds. */
export const UNSHOWN_MS: number = LATENESS.ordersMs + 1000;
