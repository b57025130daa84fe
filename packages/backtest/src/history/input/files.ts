import { readdir, realpath, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { Flaw, fault, placed } from "../faults.js";
import { MAX_FILES } from "../limits.js";
import type { Notes } from "../notes.js";
import { type Bytes, bytesOf, unwrapped } from "./bytes.js";
import { membersOf } from "./zip.js";

/** A file, or a member of a zip. */
export interface Input {
  readonly name: string;
  /** Whether it was asked for by name, rather than found among others. */
  readonly isNamed: boolean;
  bytes(): Bytes;
}

const CLUTTER =
  /^(?:\.|~\$|__MACOSX$|(?:readme|licen[cs]e)\b|thumbs\.db$|desktop\.ini$)|\.(?:checksum|md5|sha\d*(?:sum)?|md)$/i;
const UNFINISHED = /\.(?:part|partial|crdownload|download|tmp)$/i;

async function isZip(path: string): Promise<boolean> {
  const { value } = await bytesOf(path, 0, 4).next();
  return ["504b0304", "504b0506"].includes(value?.toString("hex") ?? "");
}

/** Every file under some paths, once each. */
export async function findInputs(paths: readonly string[], notes: Notes): Promise<Input[]> {
  const inputs: Input[] = [];
  const seen = new Set<string>();

  function isStray(name: string, path: string): boolean {
    if (name.split("/").some((part) => part !== "." && CLUTTER.test(part))) return true;
    if (!UNFINISHED.test(name)) return false;
    notes.warn("files left out", () => `${path} is left out, as its name marks an unfinished download.`);
    return true;
  }

  async function addZip(path: string, isNamed: boolean): Promise<void> {
    const all = await membersOf(path);
    if (all.some(({ name }) => name === "[Content_Types].xml" || name === "mimetype")) {
      if (isNamed) throw new Flaw("it is a workbook or a document. Save it as CSV.");
      return notes.warn("files left out", () => `${path} is left out, as it is a workbook or a document.`);
    }
    const members = all.filter(({ name }) => !isStray(name, `${path} (${name})`));
    if (members.length === 0 && isNamed) throw new Flaw("the archive holds no history.");
    for (const { name, bytes } of members)
      inputs.push({
        name: `${path} (${name.replace(/\p{Cc}/gu, "?")})`,
        isNamed: isNamed && members.length === 1,
        bytes: () => unwrapped(bytes()),
      });
  }

  async function add(path: string, isNamed: boolean): Promise<void> {
    try {
      const [real, entry] = await Promise.all([realpath(path), stat(path)]);
      // This also ends a loop of links.
      if (seen.has(real)) return notes.warn("files left out", () => `${path} is given twice, and read once.`);
      seen.add(real);
      if (entry.isDirectory()) {
        for (const name of (await readdir(path)).sort())
          if (!isStray(name, join(path, name))) await add(join(path, name), false);
      } else if (!entry.isFile()) {
        if (isNamed) throw new Flaw("it is a pipe or a device, and history has to be read more than once.");
      } else if (await isZip(real)) await addZip(path, isNamed);
      else inputs.push({ name: path, isNamed, bytes: () => unwrapped(bytesOf(real)) });
      if (inputs.length > MAX_FILES)
        throw new Flaw(`there are more than ${MAX_FILES} files, which is the limit.`);
    } catch (error) {
      throw placed(error, path);
    }
  }

  for (const path of paths) {
    if (/^[a-z][a-z\d+]+:\/\//i.test(path))
      throw fault(
        path.replace(/\/\/[^/]*@|[?#].*/g, (part) => (part.startsWith("//") ? "//" : "")),
        "history is read from disk. Download the file first.",
      );
    await add(path, true);
  }
  return inputs;
}

/** A file's own name, or that of the member of a zip. */
export function shortName(name: string): string {
  return basename(/\.zip \((.*)\)$/i.exec(name)?.[1] ?? name);
}
