import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { run } from "../run.js";
import { manifestOf, ROOT } from "../workspace.js";
import { commandOf, type } from "./page.js";

const { name, version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
export const TARBALL: string = `${name}-${version}.tgz`;

/** A folder outside the checkout, in which each costly thing is made once, when it is first needed. */
export class Scratch {
  readonly root: string = mkdtempSync(join(tmpdir(), "perpkit-packages-"));
  readonly #given: string | undefined;

  /** Also takes from this process's environment every way in which a child could find the checkout's packages. */
  constructor(tarball: string | undefined) {
    this.#given = tarball;
    const { env } = process;
    const path = (env.PATH ?? "")
      .split(delimiter)
      .filter((folder) => !folder.startsWith(join(ROOT, "node_modules")));
    env.PATH = [join(this.root, "pnpm/node_modules/.bin"), ...path].join(delimiter);
    delete env.NODE_PATH;
    delete env.REDIS_URL;
    Object.assign(env, { NO_COLOR: "1", npm_config_loglevel: "warn", npm_config_prefer_offline: "true" });
  }

  /** A fresh clone of the last commit, after the README's `npm pack`. */
  clone(): string {
    const folder = join(this.root, "clone");
    if (existsSync(folder)) return folder;
    run(this.root, "git", "clone", "--quiet", ROOT, folder);
    type(folder, commandOf("README.md", /^npm pack/));
    return folder;
  }

  tarball(): string {
    return this.#given ?? join(this.clone(), TARBALL);
  }

  /** A new app with these packages from npm. */
  app(label: string, ...specs: string[]): string {
    const folder = join(this.root, label);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), "{}");
    if (specs.length > 0) run(folder, "npm", "install", "--no-audit", ...specs);
    return folder;
  }

  /** Puts the workspace's version of pnpm on the path. */
  needPnpm(): void {
    const spec = /pnpm@\S+/.exec(manifestOf(ROOT).scripts?.pnpm ?? "")?.[0] ?? "pnpm";
    if (!existsSync(join(this.root, "pnpm"))) this.app("pnpm", spec);
  }

  /** Installs the tarball into an app by the README's line. */
  install(folder: string, manager: "npm" | "pnpm" = "npm"): string {
    if (manager === "pnpm") this.needPnpm();
    cpSync(this.tarball(), join(folder, TARBALL));
    type(folder, commandOf("README.md", new RegExp(`^${manager} (install|add) .*\\.tgz`)));
    return folder;
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }
}

/** Copies a file from test/installs into an app, and gives its name. */
export function fixture(folder: string, file: string): string {
  cpSync(join(ROOT, "test/installs", file), join(folder, file));
  return file;
}
