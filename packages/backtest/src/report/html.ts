import { printable } from "./format.js";
import type { BacktestReport } from "./report.js";
import { reportSummary } from "./summary.js";

export interface ReportHtmlOptions {
  /** Heads the page. It is shown as text, whatever it holds. */
  readonly title?: string | undefined;
}

/** A report as one HTML page that needs no other file and no network. */
export function reportHtml(report: BacktestReport, { title = "Backtest" }: ReportHtmlOptions = {}): string {
  const text = `${printable(title)}\n\n${reportSummary(report)}`;
  return `<!doctype html><meta charset="utf-8"><pre>${text.replace(/[&<]/g, (c) => `&#${c.charCodeAt(0)};`)}</pre>`;
}
