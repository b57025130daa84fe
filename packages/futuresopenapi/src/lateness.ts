import type { Lateness } from "@perpkit/core/adapter";

/** The account is cached for up to a minute, to which this adds a margin. For orders no bound is documented. */
export const LATENESS: Lateness = { ordersMs: 5000, positionsMs: 65_000 };
