import { ExchangeError } from "../errors.js";

const BANNER_ADVICE =
  " The app was bundled as an ES module, which has no require. Give it one with esbuild's flag " +
  `--banner:js="import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);"`;

/**
 * Imports a module that needs `library` on first use, or rejects as `config` with the cause. The outcome is
 * kept, because a bundle may answer a second try with the half of the module that did load.
 */
export function importLazily<A>(library: string, load: () => Promise<A>): () => Promise<A> {
  let loading: Promise<A> | undefined;
  function explain(error: unknown): never {
    const cause = (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");
    const advice = cause.startsWith("Dynamic require of") ? BANNER_ADVICE : "";
    throw new ExchangeError("config", `The package ${library} could not be loaded: ${cause}.${advice}`);
  }
  return () => {
    loading ??= load().catch(explain);
    return loading;
  };
}
