import { existsSync, mkdirSync, readFileSync } from "node:fs";
import type { Profiler, Runtime } from "node:inspector";
import { SourceMap } from "node:module";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { PACKAGE } from "./processes.js";
import { table } from "./tables.js";

const SHOWN = 25;
/** The native `dispatch` is the profiler being started and stopped. */
const NOT_WORK: readonly unknown[] = ["(idle)", "dispatch"];
/** Node's plumbing is on every stack, so among callers it would crowd out the code that can be tuned. */
const NODE_OR_NATIVE = / node:|^\S+$|^\([a-z ]+\)$/;

export function profileFile(name: string): string {
  const folder = join(PACKAGE, "profiles");
  mkdirSync(folder, { recursive: true });
  return join(folder, `${name}.cpuprofile`);
}

const sourceMaps = new Map<string, SourceMap | undefined>();

function sourceMapOf(url: string): SourceMap | undefined {
  if (!sourceMaps.has(url)) {
    const file = `${fileURLToPath(url)}.map`;
    sourceMaps.set(url, existsSync(file) ? new SourceMap(JSON.parse(readFileSync(file, "utf8"))) : undefined);
  }
  return sourceMaps.get(url);
}

/** The file that a frame is in. perpkit's built chunks are traced back to its source. */
function sourceOf({ url, lineNumber, columnNumber }: Runtime.CallFrame): string {
  if (!url.startsWith("file:")) return url;
  if (url.includes("node_modules/")) return url.replace(/.*node_modules\//, "");
  const entry = sourceMapOf(url)?.findEntry(lineNumber, columnNumber);
  return (entry && "originalSource" in entry ? entry.originalSource : url).replace(/.*packages\//, "");
}

/** Milliseconds by function: in its own code, and with all that it calls. */
function costsOf({
  nodes,
  samples = [],
  timeDeltas = [],
}: Profiler.Profile): Record<"own" | "total", Map<string, number>> {
  const names = new Map(
    nodes.map(({ id, callFrame }) => [
      id,
      `${callFrame.functionName || "(anonymous)"} ${sourceOf(callFrame)}`.trim(),
    ]),
  );
  const parents = new Map(nodes.flatMap(({ id, children = [] }) => children.map((child) => [child, id])));
  const stackOf = (id: number | undefined): string[] =>
    id === undefined ? [] : [names.get(id) ?? "", ...stackOf(parents.get(id))];
  const add = <K>(sums: Map<K, number>, key: K, ms: number): unknown =>
    sums.set(key, (sums.get(key) ?? 0) + ms);

  const byNode = new Map<number, number>();
  for (const [index, id] of samples.entries()) add(byNode, id, (timeDeltas[index] ?? 0) / 1000);
  const costs = { own: new Map<string, number>(), total: new Map<string, number>() };
  for (const [id, ms] of byNode) {
    const stack = stackOf(id);
    if (NOT_WORK.includes(stack[0])) continue;
    add(costs.own, stack[0], ms);
    for (const name of new Set(stack)) add(costs.total, name, ms);
  }
  return costs;
}

/** The costliest functions of a profile, as shares of the main thread's busy time. */
export function summarize(file: string): string {
  const { own, total } = costsOf(JSON.parse(readFileSync(file, "utf8")));
  const busyMs = total.get("(root)") ?? 0;
  for (const name of total.keys()) if (NODE_OR_NATIVE.test(name)) total.delete(name);
  const top = (costs: Map<string, number>): string[][] =>
    [...costs]
      .sort(([, a], [, b]) => b - a)
      .slice(0, SHOWN)
      .map(([name, ms]) => [`${((100 * ms) / busyMs).toFixed(1)}%`, name]);
  const withCallees = top(total);
  const rows = top(own).map((row, index) => [...row, ...(withCallees[index] ?? [])]);
  const heading = `Profile ${relative(process.cwd(), file)}, busy for ${busyMs.toFixed(0)} ms:`;
  return `${heading}\n\n${table(["Own", "Function", "With callees", "Function"], rows)}`;
}
