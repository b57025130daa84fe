// Some entries work with a library that the app installs. It is not declared as a peer, because npm would then
// refuse other versions of it, and pnpm would make one copy of perpkit for each variant of it in a workspace.

// A named import of `createRequire` would collide with the banner that bundled apps begin with.
import Module from "node:module";
import { isAbsolute, join } from "node:path";
import { ExchangeError } from "../errors.js";

const MOST_CALLERS = 20;

/** The files on the call stack, innermost first, from the caller of `entry` on if that is given. */
function filesOnStack(entry?: (...args: never[]) => unknown): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = MOST_CALLERS;
    Error.prepareStackTrace = (_, sites) => sites.map((site) => site.getFileName() ?? "");
    const trace: { stack?: unknown } = {};
    Error.captureStackTrace(trace, entry);
    const files: string[] = Array.isArray(trace.stack) ? trace.stack : [];
    return files.filter((file) => file.startsWith("file:") || isAbsolute(file));
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

function resolveFrom(file: string, name: string): string | undefined {
  try {
    return Module.createRequire(file).resolve(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}

/**
 * Finds a library's file as the code that called `entry` would, since under pnpm perpkit's own folder cannot see it.
 * Failing that, it looks from the working directory and from perpkit, and then throws `config` with `advice`.
 */
export function resolveFromApp(name: string, entry: (...args: never[]) => unknown, advice: string): string {
  const places = [...filesOnStack(entry), join(process.cwd(), "package.json"), ...filesOnStack()];
  for (const place of new Set(places)) {
    const file = resolveFrom(place, name);
    if (file) return file;
  }
  throw new ExchangeError("config", advice);
}

/** Loads the library that `resolveFromApp` finds. */
export function requireFromApp(name: string, entry: (...args: never[]) => unknown, advice: string): unknown {
  const file = resolveFromApp(name, entry, advice);
  return Module.createRequire(file)(file);
}
