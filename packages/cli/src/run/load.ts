import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import Module from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Strategy } from "@perpkit/connect";
import { UsageError } from "../exit.js";

/** Each entry of the all-in-one package that the separate command can reach too, with its name there. */
const SEPARATE: Readonly<Record<string, string>> = {
  perpkit: "@perpkit/connect",
  "perpkit/simulator": "@perpkit/simulator",
  "perpkit/backtest": "@perpkit/backtest",
};

const SHAPE = "export default async (exchange, { signal, params }) => { … }";

/** Imports a strategy file. What is wrong with its text is bad usage, and what its own code throws is thrown on. */
export async function loadStrategy(file: string): Promise<Strategy> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`${file}: There is no such file.`);
  if (!/\.(m?ts|[cm]?js)$/.test(file))
    throw new UsageError(`${file}: A strategy is a .ts, .mts, .js, .mjs or .cjs file.`);
  const hooks = await import("./hooks.js");
  const { port1: loaded, port2: port } = new MessageChannel();
  const data = { entries: ownEntries(), port };
  const { registerHooks } = Module as { registerHooks?: (hooks: object) => void };
  if (registerHooks) {
    hooks.initialize(data);
    registerHooks({ resolve: hooks.resolve, load: hooks.load });
  } else Module.register(hooks.url, { data, transferList: [port] });

  try {
    const { default: exported } = await import(pathToFileURL(file).href);
    // A default export that was compiled to CommonJS lies one level down.
    const strategy = typeof exported === "function" ? exported : exported?.default;
    if (typeof strategy === "function") return strategy;
    throw new UsageError(`${file} has no function as its default export. Write: ${SHAPE}`);
  } catch (error) {
    const problem = error instanceof Error && problemOf(error, () => locate(loaded, hooks.javaScriptOf));
    throw problem ? new UsageError(problem) : error;
  } finally {
    loaded.close();
  }
}

/** A strategy gets the copy of perpkit that runs it, so its folder needs no install of its own. */
function ownEntries(): Record<string, string> {
  const manifest = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const isAllInOne = manifest.name === "perpkit";
  const shared = Object.entries(SEPARATE).flatMap(([name, separate]) =>
    [name, separate].map((each) => [each, import.meta.resolve(isAllInOne ? name : separate)]),
  );
  const names = isAllInOne ? Object.keys(manifest.exports).map((path) => `perpkit${path.slice(1)}`) : [];
  return Object.fromEntries([...shared, ...names.map((name) => [name, import.meta.resolve(name)])]);
}

function problemOf(error: NodeJS.ErrnoException, search: () => string | undefined): string | undefined {
  const { name, code, message, stack = "" } = error;
  if (/MODULE_NOT_FOUND|^ERR_(UNKNOWN_FILE|UNSUPPORTED_DIR|IMPORT_|PACKAGE_PATH)/.test(code ?? ""))
    return message;
  if (name !== "SyntaxError") return undefined;
  if (/^.+\.m?ts(:\d+:\d+)?: /.test(message)) return message;
  const [, path, line] = /^(.+):(\d+)\n/.exec(stack) ?? [];
  const place = path ? `${path.startsWith("file:") ? fileURLToPath(path) : path}:${line}` : search();
  return place && `${place}: ${message}`;
}

/** Node gives no place with a syntax error in an imported module, but it does when asked to check one. */
function locate(loaded: MessagePort, javaScriptOf: (path: string) => string): string | undefined {
  const paths: string[] = [];
  for (let next = receiveMessageOnPort(loaded); next; next = receiveMessageOnPort(loaded))
    paths.push(fileURLToPath(next.message));
  for (const path of paths.filter((each) => /\.m?[jt]s$/.test(each))) {
    const check = ["--check", "--input-type=module"];
    const { stderr } = spawnSync(process.execPath, check, { input: javaScriptOf(path), encoding: "utf8" });
    const [, line] = /^\[stdin\]:(\d+)$/m.exec(stderr) ?? [];
    if (line) return `${path}:${line}`;
  }
  return undefined;
}
