import { existsSync, writeFileSync } from "node:fs";
import { type Config, ExchangeError, loadConfig } from "@perpkit/connect";
import { EXIT, type ExitCode, UsageError } from "../exit.js";
import { outcomeOf } from "../outcome.js";
import type { Screen } from "../output/screen.js";
import { count, type Line, toned } from "../output/text.js";
import { wrap } from "../output/wrap.js";
import { examine } from "./examine.js";
import { type Check, type Finding, failure } from "./finding.js";
import { Recording } from "./recording.js";
import { doctorOf } from "./venue-checks.js";

const TONES = { ok: "good", warn: "warn", fail: "bad", skip: "faint" } as const;
const STATUS_WIDTH = 6;
const NAME_WIDTH = 24;

interface DoctorOptions {
  readonly config: string;
  readonly symbol?: string;
  readonly save?: string;
}

interface Result extends Finding {
  readonly section: string;
  readonly name: string;
}

export async function doctor(
  screen: Screen,
  { config: file, symbol, save }: DoctorOptions,
): Promise<ExitCode> {
  const loaded = await loadConfig(file);
  if (save !== undefined && existsSync(save)) throw new UsageError(`${save} exists. Choose another name.`);
  const [config, recording] = save === undefined ? [loaded] : recorded(loaded);
  const checks = await runChecks(screen, config, symbol);

  const tally = (status: Finding["status"]): number =>
    checks.filter((check) => check.status === status).length;
  const report = { venue: config.venue, passed: tally("fail") === 0, checks };
  const totals = `${tally("ok")} passed, ${tally("fail")} failed, ${count(tally("warn"), "warning")}.`;
  const lines: Line[] = ["", toned(report.passed ? "good" : "bad", totals)];
  if (checks.some(({ detail }) => detail === "empty")) {
    lines.push("An empty list does not show that its rows decode. Run doctor again after a first trade.");
  }
  if (save !== undefined && recording) {
    write(save, recording.serialize(report));
    lines.push(
      `Saved to ${save}. It still shows balances, positions and orders: read it before you share it.`,
    );
  }
  screen.result(report, lines);
  return report.passed ? EXIT.ok : EXIT.failed;
}

async function runChecks(screen: Screen, config: Config, symbol: string | undefined): Promise<Result[]> {
  const { signal } = screen;
  const venue = await doctorOf(config);
  const results: Result[] = [];
  let current = "";
  const section = (title: string): void => {
    screen.partial([...(current ? [""] : []), toned("strong", title)]);
    current = title;
  };
  const check: Check = async (name, run) => {
    screen.progress(`Checking ${name}…`);
    const outcome = await outcomeOf(Promise.resolve().then(run));
    if (signal.aborted) throw new ExchangeError("aborted", "Interrupted.");
    const finding = outcome instanceof ExchangeError ? failure(outcome, venue) : outcome;
    results.push({ section: current, name, ...finding });
    screen.partial(linesOf(name, finding, screen.size.columns));
    return finding;
  };
  section("Connection");
  await examine({ config, doctor: venue, symbol, signal, check, section });
  return results;
}

function linesOf(name: string, { status, detail, remedy }: Finding, columns: number): Line[] {
  const indent = " ".repeat(STATUS_WIDTH + NAME_WIDTH);
  const remedies = remedy ? [[indent, toned(TONES[status], `→ ${remedy}`)]] : [];
  const finding = [
    toned(TONES[status], status),
    " ".repeat(STATUS_WIDTH - status.length),
    `${name} `.padEnd(NAME_WIDTH),
    detail,
  ];
  return [finding, ...remedies].flatMap((line) => wrap(line, columns, indent));
}

/** A config whose replies are kept. Those of `paper` come from the venue that it follows. */
function recorded(config: Config): [Config, Recording] {
  const wire = (config.venue === "paper" && config.follow) || config;
  if (wire.proxy)
    throw new UsageError("--save cannot record through a proxy. Run doctor without one of the two.");
  const recording = new Recording(wire);
  const sending = { transport: "ky", fetch: recording.fetch } as const;
  if (config.venue !== "paper" || !config.follow) return [{ ...config, ...sending }, recording];
  return [{ ...config, follow: { ...config.follow, ...sending } }, recording];
}

function write(file: string, text: string): void {
  try {
    writeFileSync(file, text, { flag: "wx", mode: 0o600 });
  } catch (error) {
    throw new UsageError(`Cannot write ${file} (${(error as NodeJS.ErrnoException).code}).`);
  }
}
