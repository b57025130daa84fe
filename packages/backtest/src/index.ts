export type * from "./history/rows.js";
