import { base64 } from "../kernels/bucket.wasm.ts";
import { kernelLoader } from "../kernels/load.ts";
import { base64 as narrowBase64 } from "../kernels/narrow_bucket.wasm.ts";
import type { Factor } from "./factor.ts";
import type { Scope } from "./graph.ts";

interface Kernels {
  extendMap(map: number, length: number, size: number, stride: number): void;
  contract(...job: number[]): void;
}

const loadWide = kernelLoader<Kernels>(base64), loadNarrow = kernelLoader<Kernels>(narrowBase64);

/** In the order in which the kernel's soft minimum reads them. */
const SOFT_MINIMUM_CONSTANTS = [
  [50, 1.5 * 2 ** 52, Math.LOG2E, Math.LN2],
  [30240, 3360, 30, 15120, 420],
  [1 - Math.SQRT2, 1 + Math.SQRT2],
  [2, 2 / 3, 2 / 5, 2 / 7, 2 / 9, 2 / 11, 2 / 13, 2 / 15, Math.LN2 / 2],
].flat();

/** A block stays within this, and so within the first-level cache, unless it would be tiny. */
const USUAL_BLOCK = 512;
const MAX_BLOCK = 1 << 12;
const MAX_DIMENSIONS = 64;

// The scratch area at the start of the memory, in words of 4 bytes.
const DIMENSIONS = 128;
const ZEROS = DIMENSIONS + 2 * MAX_DIMENSIONS;
const PARTIAL = ZEROS + 2 * MAX_BLOCK;
const RECORDS = PARTIAL + 2 * MAX_BLOCK;
const WORDS_PER_INPUT = 2 + MAX_DIMENSIONS + 16;
const MAP_WORDS = 1 << 16;

/** The cells of scratch that jobs of up to `maxInputs` factors need. */
export function scratchCells(maxInputs: number): number {
  return 8 * Math.ceil((RECORDS + MAP_WORDS + maxInputs * WORDS_PER_INPUT) / 16);
}

/** How many of the last variables of an output make up its block. */
export function blockLength(scope: Scope, sizes: readonly number[], inputCount: number): number {
  const most = Math.min(MAX_BLOCK, MAP_WORDS / inputCount), usual = Math.min(USUAL_BLOCK, most);
  let length = 0;
  for (let cells = 1; length < scope.length; length++) {
    const larger = cells * sizes[scope[scope.length - 1 - length]];
    if (larger > (cells < 32 ? most : usual)) break;
    cells = larger;
  }
  return length;
}

/**
 * One job of the kernel at a time: the sum of some factors, with some variables eliminated. The
 * last variables of the output form a block, within which each input is a scalar, a run of cells,
 * or cells picked by a map that is built once. Index arithmetic is thus for each block, not cell.
 */
export class Contraction {
  /** The number of cells in a block. */
  block = 1;
  /** A step is one block for one tuple of the eliminated variables. */
  steps = 0;
  ticksPerStep = 0;
  #folds = 1;
  #record = 0;
  #recordsEnd = 0;
  readonly #words: Int32Array;
  readonly #kernels: Kernels;
  /** For each variable, its column in a record; the variables of the block come after those. */
  readonly #columns: Int32Array;
  readonly #strides = new Int32Array(MAX_DIMENSIONS);

  constructor(
    memory: WebAssembly.Memory,
    readonly sizes: readonly number[],
    readonly cellBytes: 4 | 8,
  ) {
    this.#words = new Int32Array(memory.buffer);
    this.#kernels = (cellBytes === 8 ? loadWide : loadNarrow)(memory);
    this.#columns = new Int32Array(sizes.length);
    const cells = new Float64Array(memory.buffer);
    SOFT_MINIMUM_CONSTANTS.forEach((constant, i) => cells.fill(constant, 2 * i, 2 * i + 2));
  }

  /** There must be an input, and each must lie within `kept` and `eliminated`. */
  prepare(inputs: readonly Factor[], kept: Scope, eliminated: Scope, blockLength: number): void {
    const { sizes } = this, words = this.#words, all = kept.length + eliminated.length;
    const outer = all - blockLength;
    this.block = this.steps = this.#folds = 1;
    for (let column = 0; column < all; column++) {
      const x = column < eliminated.length
        ? eliminated[eliminated.length - 1 - column]
        : kept[column < outer ? outer - 1 - column : kept.length - 1 - (column - outer)];
      this.#columns[x] = column;
      words[DIMENSIONS + 2 * column] = sizes[x];
      words[DIMENSIONS + 2 * column + 1] = 0;
      if (column < eliminated.length) this.#folds *= sizes[x];
      if (column < outer) this.steps *= sizes[x];
      else this.block *= sizes[x];
    }
    this.#record = 2 + outer;
    this.#recordsEnd = RECORDS + inputs.length * this.#record;
    this.ticksPerStep = this.block / 4 + 4 * inputs.length;
    for (let k = 0, map = this.#recordsEnd; k < inputs.length; k++) {
      map = this.#describe(inputs[k], RECORDS + k * this.#record, outer, all, map);
    }
  }

  /** Does the steps from `from` to `to`, which must follow on from the last call. */
  run(from: number, to: number, output: number, choices: number, temperature: number): void {
    const { cellBytes } = this,
      folds = this.#folds,
      record = 4 * this.#record,
      end = 4 * this.#recordsEnd;
    // deno-fmt-ignore
    this.#kernels.contract(
      from, to, folds, cellBytes * this.block, 4 * DIMENSIONS, 4 * RECORDS, end, record,
      4 * ZEROS, 4 * PARTIAL, cellBytes * output, 8 * choices, temperature,
    );
  }

  /** Writes the record of an input, and returns where the next map goes. */
  #describe(input: Factor, record: number, outer: number, all: number, map: number): number {
    const words = this.#words, strides = this.#strides, columns = this.#columns, { scope } = input;
    const { cellBytes } = this;
    for (let column = 0; column < all; column++) strides[column] = 0;
    for (let i = 0; i < scope.length; i++) {
      strides[columns[scope[i]]] = cellBytes * input.strides[i];
    }
    for (let column = 0; column < outer; column++) words[record + 2 + column] = strides[column];
    let scalar = true, consecutive = true;
    for (
      let column = outer, bytes = cellBytes;
      column < all;
      bytes *= words[DIMENSIONS + 2 * column++]
    ) {
      if (strides[column] !== 0) scalar = false;
      if (strides[column] !== bytes) consecutive = false;
    }
    words[record] = cellBytes * input.start;
    words[record + 1] = Number(!scalar);
    if (scalar || consecutive) return map;
    map += 4;
    words[map] = 0;
    for (let column = outer, length = 1; column < all; length *= words[DIMENSIONS + 2 * column++]) {
      this.#kernels.extendMap(4 * map, length, words[DIMENSIONS + 2 * column], strides[column]);
    }
    words[record + 1] = 4 * map + this.#gatherFor(map, DIMENSIONS + 2 * outer);
    this.ticksPerStep += this.block / 8;
    return map + this.block + 8;
  }

  /** Which of the kernel's gathers suits a map, whose fastest dimension is at the word `first`. */
  #gatherFor(map: number, first: number): number {
    const words = this.#words, size = words[first], next = words[map + 1];
    const hasPairs = size % 2 === 0 && next <= this.cellBytes;
    if (this.cellBytes === 8) return !hasPairs ? 0 : next === 8 ? 1 : 2;
    const hasFours = this.block >= 4 && (size === 2 ? words[first + 2] % 2 : size % 4) === 0 &&
      words[map + 3] <= 12;
    for (let i = 0; i < 4; i++) {
      const offset = hasFours ? words[map + i] : 8 * (i >> 1) + next * (i & 1);
      words[map - 4 + i] = 0x03020100 + 0x01010101 * offset;
    }
    return hasFours ? 2 : Number(hasPairs);
  }
}
