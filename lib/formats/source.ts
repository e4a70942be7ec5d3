import { InputError, SoftarcError } from "../model/errors.ts";
import { limitError, LIMITS, MemoryBudget } from "../model/limits.ts";
import { drive, type Task } from "../model/task.ts";
import { asUtf8, concatenate } from "./bytes.ts";
import { fileError, openFile } from "./files.ts";
import type { Wait } from "./reader.ts";
import { Scanner } from "./scanner.ts";

/** A path, the bytes of a file, or a stream of them. The bytes may be compressed. */
export type Source = string | URL | Uint8Array | ReadableStream<Uint8Array>;

/**
 * What reading any file takes.
 * @internal
 */
export interface SourceOptions {
  /** What messages call a source that is not a path. */
  readonly name?: string;
  /** Stops the reading, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Told, in one line, of anything that is read but suspect. */
  readonly onWarning?: (message: string) => void;
}

/** The ways to unpack a kind of archive. They throw if it is damaged. */
interface Unpacker {
  /** An empty chunk only offers a pause. */
  unpack(archive: Uint8Array): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Chunks that overwrite each other, if the text is known to be that short. */
  unpackOnDemand?(archive: Uint8Array, maxBytes: number): Iterable<Uint8Array> | undefined;
}

const ARCHIVES: { name: string; magic: RegExp; load?: () => Promise<Unpacker> }[] = [
  { name: "gzip", magic: /^1f8b/, load: () => import("./archives/gzip.ts") },
  { name: "bzip2", magic: /^425a683[1-9](31|17|$)/, load: () => import("./archives/bzip2.ts") },
  { name: "xz", magic: /^fd377a58/, load: () => import("./archives/xz.ts") },
  { name: "zip", magic: /^504b0304/ },
  { name: "zstd", magic: /^28b52ffd/ },
];

const MAGIC_BYTES = 5;
const CHUNK_BYTES = 1 << 18;
const TURN_MILLISECONDS = 50;
/** So much text is unpacked in a moment, even if it is one comment in which no reader pauses. */
const MAX_ON_DEMAND = 1 << 24;

export function isPath(source: Source): source is string | URL {
  return typeof source === "string" || source instanceof URL;
}

/** What messages call a source. */
export function nameOf(source: Source, name = "input"): string {
  if (!(source instanceof URL)) return typeof source === "string" ? source : name;
  return source.protocol === "file:" ? decodeURIComponent(source.pathname) : source.href;
}

/**
 * Runs `read` over the text of a source. A plain file, or a small xz archive, is read as the scanner
 * advances. A stream or any other archive is first taken in as a list of chunks, which the scanner
 * drops one by one, so readers never wait. A damaged archive is named as such, and nothing is said
 * of its garbage.
 */
export async function scan<Result>(
  source: Source,
  options: SourceOptions,
  read: (scanner: Scanner, wait: Wait) => Task<Result>,
  budget: MemoryBudget = new MemoryBudget(),
): Promise<Result> {
  const { signal } = options, file = nameOf(source, options.name);
  signal?.throwIfAborted();
  const intake = new Intake(file, budget, signal);
  const opened = isPath(source) ? await openFile(source, file) : source;
  // Naming the class of streams would load it, which takes 12 ms.
  const raw = "getReader" in opened
    ? await intake.stream(opened)
    : opened instanceof Uint8Array
    ? slices(opened)
    : opened;
  try {
    let head: Uint8Array = new Uint8Array(0);
    while (head.length < MAGIC_BYTES) {
      const { done, value } = raw.next();
      if (done) break;
      head = head.length === 0 && value.length >= MAGIC_BYTES ? value : concatenate([head, value]);
    }
    const magic = Array.from(head.subarray(0, MAGIC_BYTES), (b) => b.toString(16).padStart(2, "0"));
    const archive = ARCHIVES.find((archive) => archive.magic.test(magic.join("")));
    let chunks = prepend(head, raw);
    if (archive) chunks = await intake.unpack(archive, chunks);
    const scanner = new Scanner(asUtf8(chunks), file, (message) => {
      intake.verify();
      options.onWarning?.(message);
    });
    const result = await driveWaiting((wait) => read(scanner, wait), signal);
    intake.verify();
    return result;
  } catch (error) {
    if (error instanceof InputError) intake.verify();
    throw error;
  } finally {
    raw.return();
  }
}

/** As `drive`, for a task that may have to wait for promises. */
async function driveWaiting<Result>(
  start: (wait: Wait) => Task<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const pending: Promise<unknown>[] = [];
  const task = start(function* <Value>(promise: Promise<Value>): Task<Value> {
    let value: Value;
    pending.push(promise.then((settled) => value = settled));
    yield 0;
    return value!;
  });
  function* stretch(): Task<IteratorResult<number, Result>> {
    for (;;) {
      const step = task.next();
      if (step.done || pending.length > 0) return step;
      yield step.value;
    }
  }
  for (;; await pending.pop()) {
    const step = await drive(stretch(), signal);
    if (step.done) return step.value;
  }
}

function* prepend(head: Uint8Array, rest: Iterable<Uint8Array>): Generator<Uint8Array, void> {
  yield head;
  yield* rest;
}

function* failingWith(
  explain: (cause: unknown) => Error,
  chunks: Iterable<Uint8Array>,
): Generator<Uint8Array, void> {
  try {
    yield* chunks;
  } catch (cause) {
    throw explain(cause);
  }
}

function* slices(bytes: Uint8Array): Generator<Uint8Array, void> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** Takes in what cannot be read on demand, within the limits and with an eye on the signal. */
class Intake {
  /** What is left of an archive that is unpacked on demand. */
  #rest: Iterable<Uint8Array> = [];
  readonly #verified: Uint8Array[] = [];

  constructor(
    readonly file: string,
    readonly budget: MemoryBudget,
    readonly signal?: AbortSignal,
  ) {}

  async stream(stream: ReadableStream<Uint8Array>): Promise<Generator<Uint8Array, void>> {
    const reader = stream.getReader();
    // Cancelling ends a read that is waiting on a silent pipe.
    const cancel = () => void reader.cancel().catch(() => {});
    this.signal?.addEventListener("abort", cancel);
    try {
      const next = () => reader.read() as Promise<IteratorResult<Uint8Array>>;
      return this.#release(await this.#gather({ [Symbol.asyncIterator]: () => ({ next }) }));
    } catch (error) {
      cancel();
      this.signal?.throwIfAborted();
      throw error instanceof SoftarcError ? error : fileError(error, this.file, "read");
    } finally {
      this.signal?.removeEventListener("abort", cancel);
    }
  }

  async unpack(
    { name, load }: typeof ARCHIVES[number],
    packed: Iterable<Uint8Array>,
  ): Promise<Generator<Uint8Array, void>> {
    const place = { file: this.file };
    if (!load) throw new InputError(`${name} archives are not read: use gzip, bzip2 or xz`, place);
    const { unpack, unpackOnDemand } = await load();
    const archive = concatenate([
      ...this.#release(await this.#gather(Iterator.from(packed).map((chunk) => chunk.slice()))),
    ]);
    const damage = (cause: unknown): InputError => {
      const fault = cause instanceof DOMException && cause.name === "NotSupportedError"
        ? `has ${cause.message}, which is not read: pack it with the default options`
        : "is truncated or corrupt";
      return new InputError(`the ${name} archive ${fault}`, place);
    };
    try {
      const chunks = unpackOnDemand?.(archive, MAX_ON_DEMAND);
      if (!chunks) return this.#release(await this.#gather(unpack(archive)));
      this.#rest = failingWith(damage, chunks);
      return this.#takeRest();
    } catch (error) {
      this.signal?.throwIfAborted();
      if (error instanceof SoftarcError) throw error;
      throw damage(error);
    }
  }

  /** Throws if the part of the archive that is still to be read is damaged. */
  verify(): void {
    for (const chunk of this.#rest) this.#verified.push(chunk.slice());
  }

  *#takeRest(): Generator<Uint8Array, void> {
    yield* this.#rest;
    yield* this.#verified;
  }

  async #gather(source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Uint8Array[]> {
    const chunks = [], place = { file: this.file };
    let total = 0, turnEnds = performance.now() + TURN_MILLISECONDS;
    for await (const chunk of source) {
      total += chunk.length;
      if (total > LIMITS["bytes once unpacked"]) throw limitError("bytes once unpacked", place);
      this.budget.spend(chunk.length, place);
      for (const slice of slices(chunk)) chunks.push(slice);
      if (performance.now() >= turnEnds) {
        // A true timer: once an npm module is loaded, `nextTurn` alone does not let timers fire.
        await new Promise((resolve) => setTimeout(resolve));
        turnEnds = performance.now() + TURN_MILLISECONDS;
      }
      this.signal?.throwIfAborted();
    }
    this.signal?.throwIfAborted();
    return chunks;
  }

  *#release(chunks: Uint8Array[]): Generator<Uint8Array, void> {
    for (chunks.reverse(); chunks.length > 0;) {
      const chunk = chunks.pop()!;
      this.budget.spend(-chunk.length);
      yield chunk;
    }
  }
}
