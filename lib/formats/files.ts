import { InputError } from "../model/errors.ts";

const CHUNK_BYTES = 1 << 18;

const CAUSES: Readonly<Record<string, string>> = {
  NotFound: "no such file or directory",
  PermissionDenied: "permission denied",
  IsADirectory: "this is a directory",
};

/** A failure of the system, as one line that names the file. */
export function fileError(error: unknown, file: string, action: "read" | "write"): InputError {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  return new InputError(`cannot ${action}: ${CAUSES[name] ?? message.split("\n")[0]}`, { file });
}

/** Whether a file is there and may be looked at. */
export function exists(path: string | URL): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

/** The text of a file. It throws where reading would need the user's consent, and never prompts. */
export function readIfPermitted(path: URL): string {
  const { state } = Deno.permissions.querySync({ name: "read", path });
  if (state !== "granted") throw new Deno.errors.PermissionDenied(path.href);
  return Deno.readTextFileSync(path);
}

/** Whether two paths lead to one existing file, through links or not. */
export function isSameFile(first: string | URL, second: string | URL): boolean {
  if (!exists(first) || !exists(second)) return false;
  const a = Deno.statSync(first), b = Deno.statSync(second);
  return a.ino
    ? a.ino === b.ino && a.dev === b.dev
    : Deno.realPathSync(first) === Deno.realPathSync(second);
}

/** A regular file is read on demand. A pipe may keep us waiting, so it comes as a stream. */
export async function openFile(
  path: string | URL,
  name: string,
): Promise<Generator<Uint8Array, void> | ReadableStream<Uint8Array>> {
  try {
    const { isFile, size } = Deno.statSync(path);
    return isFile ? fileChunks(path, name, size) : (await Deno.open(path)).readable;
  } catch (error) {
    throw fileError(error, name, "read");
  }
}

/** Each chunk overwrites the one before, so whoever keeps one must copy it. */
function* fileChunks(path: string | URL, name: string, size: number): Generator<Uint8Array, void> {
  let file: Deno.FsFile | undefined;
  try {
    file = Deno.openSync(path);
    for (const chunk = new Uint8Array(Math.min(CHUNK_BYTES, size + 64));;) {
      const count = file.readSync(chunk);
      if (count === null) return;
      yield chunk.subarray(0, count);
    }
  } catch (error) {
    throw fileError(error, name, "read");
  } finally {
    file?.close();
  }
}

/** Writes a file whole or not at all. A device or a pipe is written in place. */
export async function replaceFile(
  path: string,
  content: ReadableStream<Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  const found = await Deno.stat(path).catch(() => undefined);
  const inPlace = found !== undefined && !found.isFile;
  const target = found?.isFile ? await Deno.realPath(path) : path;
  const draft = inPlace ? path : `${target}.${crypto.randomUUID().slice(0, 8)}.tmp`;
  try {
    const file = await Deno.open(draft, { write: true, createNew: !inPlace });
    await content.pipeTo(file.writable, { signal });
    if (!inPlace) await Deno.rename(draft, target);
  } catch (error) {
    if (!inPlace) await Deno.remove(draft).catch(() => {});
    signal?.throwIfAborted();
    throw error instanceof InputError ? error : fileError(error, path, "write");
  }
}
