// What the perpkit command needs beyond the public entry.

export { reportSummary } from "./report/summary.js";
