import { readIfPermitted } from "../files.ts";

const HEADER_BYTES = 12, FOOTER_BYTES = 12, FOOTER_MAGIC = 0x595a;

/** The exports of the library's WebAssembly module, which is XZ Embedded. */
interface Decoder {
  readonly memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
}

/** The words of a decoder's context, and what `get_next_output` gives unless it fails. */
const CAPACITY = 0, INPUT = 1, INPUT_AT = 2, INPUT_END = 3, OUTPUT = 4, OUTPUT_END = 5;
const GOING_ON = 0, FINISHED = 1;
/** What it gives for a sound header that asks for a check or a filter which it lacks. */
const UNKNOWN_CHECK = 2, UNKNOWN_OPTIONS = 6;

/**
 * The library stops after one stream, so we cut them apart. Each ends with an index of the sizes of
 * its blocks, which leads back to its start. `size` is what the indexes claim for the text.
 */
function splitStreams(archive: Uint8Array): { streams: Uint8Array[]; size: number } {
  const view = new DataView(archive.buffer, archive.byteOffset, archive.length), streams = [];
  let size = 0;
  for (let end = archive.length; end > 0;) {
    while (view.getUint32(end - 4) === 0) end -= 4;
    if (view.getUint16(end - 2) !== FOOTER_MAGIC) throw new RangeError("no footer");
    const index = end - FOOTER_BYTES - 4 * (view.getUint32(end - 8, true) + 1);
    let at = index + 1, start = index - HEADER_BYTES;
    const number = (): number => {
      for (let value = 0, weight = 1;; weight *= 128) {
        const byte = view.getUint8(at++);
        value += (byte & 127) * weight;
        if (byte < 128) return value;
      }
    };
    for (let blocks = number(); blocks > 0; blocks--) {
      start -= 4 * Math.ceil(number() / 4);
      size += number();
    }
    if (!(start >= 0)) throw new RangeError("bad index");
    streams.push(archive.subarray(start, end));
    end = start;
  }
  return { streams: streams.reverse(), size };
}

/**
 * Importing the library starts Deno's CommonJS loader and Web Streams, which take 45 ms, so we take
 * the decoder out of its text where that can be read.
 */
function loadDecoder(): Decoder | undefined {
  try {
    const text = readIfPermitted(new URL(import.meta.resolve("xz-decompress")));
    const bytes = Uint8Array.fromBase64(/"data:application\/wasm;base64,([^"]+)"/.exec(text)![1]);
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Decoder;
  } catch {
    return undefined;
  }
}

/** Each chunk overwrites the one before. */
function* decode(decoder: Decoder, archive: Uint8Array): Generator<Uint8Array, void> {
  const { streams, size } = splitStreams(archive);
  let left = size;
  for (let input of streams) {
    const context = decoder.create_context();
    // The memory grows with the dictionary, which detaches its views.
    const words = () => new Uint32Array(decoder.memory.buffer, context, OUTPUT_END + 1);
    for (let status = GOING_ON; status !== FINISHED;) {
      const before = words();
      if (before[INPUT_AT] === before[INPUT_END]) {
        const piece = input.subarray(0, before[CAPACITY]);
        new Uint8Array(before.buffer, before[INPUT]).set(piece);
        decoder.supply_input(context, piece.length);
        input = input.subarray(piece.length);
      }
      status = decoder.get_next_output(context);
      if (status === UNKNOWN_CHECK || status === UNKNOWN_OPTIONS) {
        throw new DOMException("a filter or a SHA-256 check", "NotSupportedError");
      }
      const after = words(), length = after[OUTPUT_END];
      if (status > FINISHED || (left -= length) < 0) throw new RangeError("bad data");
      after[OUTPUT_END] = 0;
      yield new Uint8Array(after.buffer, after[OUTPUT], length);
    }
    decoder.destroy_context(context);
  }
}

export function unpackOnDemand(
  archive: Uint8Array,
  maxBytes: number,
): Iterable<Uint8Array> | undefined {
  const decoder = splitStreams(archive).size <= maxBytes ? loadDecoder() : undefined;
  return decoder && decode(decoder, archive);
}

export async function* unpack(archive: Uint8Array): AsyncGenerator<Uint8Array> {
  const decoder = loadDecoder();
  if (!decoder) return yield* unpackByStreams(archive);
  for (const chunk of decode(decoder, archive)) yield chunk.slice();
}

/** The library's own interface, for a browser or a process that may not read the library's file. */
export async function* unpackByStreams(archive: Uint8Array): AsyncGenerator<Uint8Array> {
  const { XzReadableStream } = (await import("xz-decompress")).default;
  for (const stream of splitStreams(archive).streams) {
    yield* new XzReadableStream(
      new ReadableStream({
        start(controller) {
          controller.enqueue(stream);
          controller.close();
        },
      }),
    );
  }
}
