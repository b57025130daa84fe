import { crc32 } from "node:zlib";
import { importLazily } from "@perpkit/core/internal";
import type { Entry, ZipFile } from "yauzl";
import { Flaw } from "../faults.js";
import { MAX_FILES } from "../limits.js";
import { type Bytes, bytesOf, checkInflation, inflate } from "./bytes.js";

export interface ZipMember {
  readonly name: string;
  bytes(): Bytes;
}

/** What yauzl 3 has beyond its published types. */
interface Zip extends ZipFile {
  eachEntry(): AsyncIterable<Entry>;
  readLocalFileHeaderPromise(entry: Entry, options: { minimal: true }): Promise<{ fileDataStart: number }>;
}

const STORED = 0;
const DEFLATED = 8;

/** yauzl's own streams come in small pieces and leave the checksum unchecked, so it only finds the members. */
async function* contentOf(path: string, entry: Entry, start: number): Bytes {
  const method = entry.compressionMethod;
  if (entry.isEncrypted()) throw new Flaw("it is locked with a password. Unpack it first.");
  if (method !== STORED && method !== DEFLATED)
    throw new Flaw(`it is packed by method ${method}, and only deflate is read. Unpack it first.`);
  const packed = bytesOf(path, start, start + entry.compressedSize);
  let checksum = 0;
  for await (const chunk of method === STORED ? packed : inflate(packed, "raw")) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32)
    throw new Flaw("the archive is damaged, as its checksum does not match. Download it again.");
}

const importYauzl = importLazily("yauzl", () => import("yauzl"));

export async function membersOf(path: string): Promise<ZipMember[]> {
  const { default: yauzl } = await importYauzl();
  const members: ZipMember[] = [];
  let inflated = 0;
  let zip: Zip | undefined;
  try {
    zip = await new Promise<Zip>((resolve, reject) => {
      const options = { lazyEntries: true, autoClose: false };
      yauzl.open(path, options, (error, opened) => (error ? reject(error) : resolve(opened as Zip)));
    });
    if (zip.entryCount > MAX_FILES)
      throw new Flaw(`it holds more than ${MAX_FILES} files, which is the limit.`);
    for await (const entry of zip.eachEntry()) {
      if (entry.fileName.endsWith("/")) continue;
      // By the sizes that it declares, an archive is refused before any of it is inflated.
      inflated += entry.uncompressedSize;
      checkInflation(zip.fileSize, inflated);
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      members.push({ name: entry.fileName, bytes: () => contentOf(path, entry, fileDataStart) });
    }
    return members;
  } catch (error) {
    if (error instanceof Flaw || !(error instanceof Error) || "syscall" in error) throw error;
    const [reason] = error.message.split(". ");
    throw new Flaw(`the archive is cut short or damaged (${reason}). Download it again.`);
  } finally {
    zip?.close();
  }
}
