import { allocateMemory } from "../kernels/load.ts";
import { tupleCount } from "../model/table.ts";
import { Pace, SLICE, type Task } from "../model/task.ts";
import { blockLength, Contraction, scratchCells } from "./contraction.ts";
import { union } from "./elimination_tree.ts";
import { type Factor, factorAt, select } from "./factor.ts";
import type { Scope } from "./graph.ts";

/** The kernel's addresses are signed 32-bit integers. */
export const MAX_WORKSPACE_BYTES = 2 ** 31 - 2 ** 24;

/** The most tuples in one job: the kernel counts its steps in 32 bits. */
export const MAX_JOB = 2 ** 32;

/** In cells of 4 bytes, this stands for itself and for every larger cost. */
export const SATURATED = 2 ** 32 - 1;

/** The size of each of two temporary tables: one of merged inputs, one of partial results. */
const TEMPORARY_CELLS = 1 << 15;
/** Below this many tuples a job is too small to be worth rearranging. */
const SMALL_JOB = 1 << 13;

/** Where tables may start in a workspace whose jobs have up to `maxInputs` inputs. */
export function firstFreeCell(maxInputs: number, cellBytes = 8): number {
  return 8 / cellBytes * scratchCells(maxInputs + 1) + 2 * (TEMPORARY_CELLS + 8);
}

/** A memory in which tables may reach up to the cell `end`. */
export function memoryFor(end: number, allocate = allocateMemory): WebAssembly.Memory {
  return allocate(8 * (end + 8));
}

/** A memory of factors, and the operation from which every kind of elimination is made. */
export class Workspace {
  readonly cells: Float64Array;
  /** The same as `cells`, unless those are narrow. */
  readonly costs: Float64Array | Uint32Array;
  readonly pace: Pace = new Pace();
  readonly bytes: Uint8Array;
  readonly #contraction: Contraction;
  readonly #merged: number;
  readonly #partial: number;

  /**
   * The memory is scratch up to `firstFreeCell`. Narrow cells, of 4 bytes, serve only to eliminate
   * one variable with its choices, whose place is still counted in cells of 8.
   */
  constructor(
    readonly sizes: readonly number[],
    memory: WebAssembly.Memory,
    maxInputs: number,
    cellBytes: 4 | 8 = 8,
  ) {
    this.cells = new Float64Array(memory.buffer);
    this.costs = cellBytes === 8 ? this.cells : new Uint32Array(memory.buffer);
    this.bytes = new Uint8Array(memory.buffer);
    this.#contraction = new Contraction(memory, sizes, cellBytes);
    this.#merged = 8 / cellBytes * scratchCells(maxInputs + 1);
    this.#partial = this.#merged + TEMPORARY_CELLS + 8;
  }

  /**
   * Writes to `output` the sum of `inputs` with the variables `eliminated` taken out: by the
   * minimum at a temperature of 0, else by -T ln Σ exp(-cost / T). If `choices` is given, it is
   * where to record the best value of the one eliminated variable.
   */
  *contract(
    inputs: readonly Factor[],
    output: Factor,
    eliminated: Scope,
    temperature = 0,
    choices = 0,
  ): Task<void> {
    const { sizes, pace } = this, job = this.#contraction, kept = output.scope;
    const length = blockLength(kept, sizes, inputs.length);
    const keptCells = tupleCount(kept, sizes), folds = tupleCount(eliminated, sizes);
    if (keptCells < 32 && eliminated.length > 1 && folds >= 256) {
      const late = eliminated.slice(-Math.max(1, blockLength(eliminated, sizes, 512)));
      const partial = factorAt(this.#partial, union(kept, late), sizes);
      const fits = tupleCount(partial.scope, sizes) <= TEMPORARY_CELLS;
      const inUse = output.start === partial.start || inputs[0]?.start === partial.start;
      if (fits && late.length < eliminated.length && !inUse) {
        // A tiny output would make tiny blocks, so some variables wait for a second job.
        yield* this.contract(inputs, partial, eliminated.slice(0, -late.length), temperature);
        return yield* this.contract([partial], output, late, temperature);
      }
    }
    if (inputs.length === 0) {
      this.costs[this.#merged] = 0;
      inputs = [factorAt(this.#merged, [], sizes)];
    } else if (keptCells * folds >= SMALL_JOB) {
      inputs = this.#mergeSmall(inputs, kept.slice(kept.length - length), keptCells * folds);
    }
    job.prepare(inputs, kept, eliminated, length);
    const ticksPerStep = Math.ceil(job.ticksPerStep + (temperature > 0 ? job.block : 0));
    for (let step = 0, batch = Math.ceil(SLICE / ticksPerStep); step < job.steps; step += batch) {
      const stop = Math.min(job.steps, step + batch);
      job.run(step, stop, output.start, choices, temperature);
      if (pace.due((stop - step) * ticksPerStep + 256 * inputs.length)) yield pace.take();
    }
  }

  /** Writes `p a + q b` cell by cell over one scope, and `Infinity` wherever either is infinite. */
  *blend(output: Factor, p: number, a: Factor, q: number, b: Factor): Task<void> {
    const count = tupleCount(output.scope, this.sizes);
    for (let done = 0; done < count; done += SLICE) {
      const length = Math.min(SLICE, count - done);
      blendCells(this.cells, output.start + done, p, a.start + done, q, b.start + done, length);
      if (this.pace.due(length)) yield this.pace.take();
    }
  }

  /** Adds up beforehand, as one table of whole blocks, the small inputs that would need a map. */
  #mergeSmall(inputs: readonly Factor[], block: Scope, tuples: number): readonly Factor[] {
    const { sizes } = this, limit = Math.min(TEMPORARY_CELLS, tuples / 4);
    const merged: Factor[] = [], others: Factor[] = [];
    let scope = block;
    for (const input of inputs.toSorted((f, g) => f.scope.length - g.scope.length)) {
      const wider = select(input.scope, block, true).length > 0 ? union(scope, input.scope) : [];
      const fits = wider.length > 0 && tupleCount(wider, sizes) <= limit;
      if (fits) scope = wider;
      (fits ? merged : others).push(input);
    }
    if (merged.length === 0) return inputs;
    const table = factorAt(this.#merged, select(scope, block, false).concat(block), sizes);
    const job = this.#contraction;
    job.prepare(merged, table.scope, [], block.length);
    job.run(0, job.steps, table.start, 0, 0);
    others.push(table);
    return others;
  }
}

function blendCells(
  cells: Float64Array,
  output: number,
  p: number,
  a: number,
  q: number,
  b: number,
  length: number,
): void {
  for (let i = 0; i < length; i++) {
    const blend = p * cells[a + i] + q * cells[b + i];
    cells[output + i] = Math.abs(blend) < Infinity ? blend : Infinity;
  }
}
