import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find((file) => existsSync(file));

/** Tests that need the browser are skipped without it, unless PERPKIT_REQUIRE_CHROMIUM is set: then they fail. */
export const WITHOUT_CHROMIUM = process.env.PERPKIT_REQUIRE_CHROMIUM === undefined && !executablePath;

/** Starts a headless browser that can reach no host, and has no traffic of its own to send. */
export function startBrowser() {
  if (!executablePath) throw new Error("chromium is not on the path.");
  return chromium.launch({
    executablePath,
    args: [
      "--host-resolver-rules=MAP * ~NOTFOUND",
      "--no-proxy-server",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-domain-reliability",
      "--disable-sync",
      "--no-pings",
      "--disable-gpu",
    ],
  });
}
