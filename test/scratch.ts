// One folder for the whole run, which tests find with `inject("scratch")`.

import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

export default function setup(project: TestProject) {
  const scratch = mkdtempSync(join(tmpdir(), "perpkit-"));
  // So that a script in it finds the libraries.
  symlinkSync(join(import.meta.dirname, "../node_modules"), join(scratch, "node_modules"), "junction");
  project.provide("scratch", scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
