export { type History, type HistoryOptions, readHistory } from "./history/read.js";
export type * from "./history/rows.js";
export { fillsCsv } from "./report/csv.js";
export { type ReportHtmlOptions, reportHtml } from "./report/html.js";
export type * from "./report/report.js";
export type { Point } from "./report/run.js";
