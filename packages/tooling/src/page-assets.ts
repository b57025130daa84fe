import type { Plugin } from "esbuild";
import { pageAssets } from "../../backtest/src/report/assets.js";

/** Puts the finished script and style sheet of the backtest report in place of the module that makes them. */
export const EMBED_PAGE: Plugin = {
  name: "embed-page",
  setup(build) {
    build.onLoad({ filter: /backtest[\\/]src[\\/]report[\\/]assets\.ts$/ }, () => ({
      contents: `export function pageAssets() { return ${JSON.stringify(pageAssets())}; }`,
    }));
  },
};
