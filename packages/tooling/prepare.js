// Builds for `npm pack` and for an install from git. It is plain JavaScript, as a fresh clone has no tools yet.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const hasTools = existsSync(new URL("../../node_modules/tsx", import.meta.url));
// npm hands its own flags down, and under `npm pack --dry-run` the set-up would install nothing.
const env = { ...process.env, npm_config_dry_run: "false" };
// Standard output belongs to npm, which prints the tarball's name there.
execSync(`npm run -s ${hasTools ? "build" : "setup"}`, { env, stdio: ["ignore", 2, 2] });
