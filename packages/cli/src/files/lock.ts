import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { UsageError } from "../exit.js";
import { beside } from "./names.js";
import { cannotWrite } from "./problem.js";

/** In a container every run can have the same process id, so the id alone does not show a lock to be ours. */
const held = new Set<string>();

/** Keeps a second command from writing a file at the same time. The lock of a killed process is taken over. */
export async function withLock<A>(path: string, work: () => Promise<A>): Promise<A> {
  const lock = resolve(beside(path, "lock"));
  try {
    if (!create(lock)) {
      const owner = Number(readFileSync(lock, "utf8"));
      if (owner === process.pid ? held.has(lock) : isAlive(owner))
        throw new UsageError(`Process ${owner} is writing ${path}. If it is not perpkit, remove ${lock}.`);
      writeFileSync(lock, String(process.pid));
    }
  } catch (error) {
    throw new UsageError(cannotWrite(path, error));
  }
  held.add(lock);
  try {
    return await work();
  } finally {
    held.delete(lock);
    rmSync(lock, { force: true });
  }
}

function create(lock: string): boolean {
  try {
    writeFileSync(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

function isAlive(pid: number): boolean {
  if (!Number.isInteger(pid) || pid <= 0) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
