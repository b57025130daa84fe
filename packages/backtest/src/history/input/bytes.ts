import { open } from "node:fs/promises";
import { createGunzip, createInflateRaw } from "node:zlib";
import { CutShort, Flaw } from "../faults.js";
import { FREE_INFLATION, MAX_INFLATION } from "../limits.js";

export type Bytes = AsyncGenerator<Buffer, void>;

/** Small, as most files are first opened for a look at their beginning. */
const FIRST_READ = 8192;
const LATER_READ = 524_288;

/** The most that is inflated at once, which bounds what can come out before it is checked. */
const INFLATE_STEP = 65_536;

/** A stretch of a file. It is open only during each read, so a pass that is abandoned holds nothing. */
export async function* bytesOf(path: string, start = 0, end: number = Number.POSITIVE_INFINITY): Bytes {
  for (let at = start; at < end; ) {
    const buffer = Buffer.allocUnsafe(Math.min(at === start ? FIRST_READ : LATER_READ, end - at));
    const handle = await open(path);
    const { bytesRead } = await handle.read(buffer, 0, buffer.length, at).finally(() => handle.close());
    if (bytesRead === 0) return;
    at += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

export function checkInflation(packed: number, inflated: number): void {
  if (inflated > FREE_INFLATION && inflated > packed * MAX_INFLATION)
    throw new Flaw(
      `the archive inflates to more than ${MAX_INFLATION} times its size, which is the limit. ` +
        "If it really is history, unpack it first.",
    );
}

/** Driven by hand, as a piped stream that fails throws away what it had inflated before the failure. */
export async function* inflate(source: AsyncIterable<Buffer>, wrapping: "gzip" | "raw"): Bytes {
  const stream = (wrapping === "gzip" ? createGunzip : createInflateRaw)({ chunkSize: 262_144 });
  const output: Buffer[] = [];
  let [packed, inflated] = [0, 0];
  let failure: NodeJS.ErrnoException | undefined;
  let wake = (): void => {};
  stream.on("data", (chunk: Buffer) => {
    inflated += chunk.length;
    output.push(chunk);
  });
  stream.on("error", (error) => {
    failure = error;
  });
  stream.on("close", () => wake());

  async function* step(input: Buffer | undefined): Bytes {
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (stream.closed) resolve();
      else if (input) stream.write(input, () => resolve());
      else stream.end();
    });
    packed += input?.length ?? 0;
    checkInflation(packed, inflated);
    yield* output.splice(0);
    if (failure?.code === "Z_BUF_ERROR") throw new CutShort("the archive is cut short. Download it again.");
    if (failure) throw new Flaw(`the archive is damaged (${failure.message}). Download it again.`);
  }

  try {
    for await (const chunk of source)
      for (let at = 0; at < chunk.length; at += INFLATE_STEP)
        yield* step(chunk.subarray(at, at + INFLATE_STEP));
    yield* step(undefined);
  } finally {
    stream.destroy();
  }
}

/** The bytes, inflated if they turn out to be gzipped. */
export async function* unwrapped(source: Bytes): Bytes {
  try {
    const { value: first } = await source.next();
    if (!first) return;
    const all = (async function* (): Bytes {
      yield first;
      yield* source;
    })();
    yield* first[0] === 0x1f && first[1] === 0x8b ? inflate(all, "gzip") : all;
  } finally {
    await source.return();
  }
}
