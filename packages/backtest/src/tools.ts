// What the perpkit command needs beyond the public entry.

export type { HistoryRow } from "./history/rows.js";
