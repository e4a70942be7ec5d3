import { allocateMemory } from "../kernels/load.ts";
import { loadPackedKernels, type PackedKernels } from "../kernels/packed.ts";
import type { Network } from "../model/network.ts";
import { costAt, denseCosts, indexOfTuple, stridesOf, type Table } from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import type { Moves } from "./narrow.ts";
import { type Plan, SCOPE, STAGING } from "./plan.ts";

/** The widest gap between the bounds that the kernels take. */
const MAX_GAP = 2 ** 21;
/** Costs are packed anew once the gap takes no more than this many of their steps. */
const MIN_GAP = 2 ** 17;
/** The kernels' steps in a tick. */
const STEPS = 8;

/**
 * A network in the kernels' 32-bit costs: less its constant, times a power of two, rounded down. No
 * assignment costs more there than it truly does, so their lower bounds hold.
 */
export class Packing {
  readonly kernels: PackedKernels;
  private readonly memory: WebAssembly.Memory;
  #scale = 0;
  #steps = 0;
  /** The kernels' handle of each function. */
  readonly #handles: number[] = [];
  readonly #words: Int32Array;

  constructor(readonly network: Network, private readonly plan: Plan) {
    this.memory = allocateMemory(plan.bytes);
    this.kernels = loadPackedKernels(this.memory);
    this.#words = new Int32Array(this.memory.buffer);
  }

  /** Whether the cutoff has come down so far since `pack` that the costs are too coarse. */
  isCoarse(cutoff: number): boolean {
    return (cutoff - this.network.constant) * this.#scale < MIN_GAP;
  }

  /** Loads the network, for solutions below a cutoff that is above its constant. */
  *pack(cutoff: number): Task<void> {
    const { kernels, plan, network: { domainSizes: sizes, functions, constant } } = this;
    const pace = new Pace(), gap = cutoff - constant;
    for (this.#scale = MAX_GAP; gap * this.#scale > MAX_GAP;) this.#scale /= 2;
    kernels.reset(
      sizes.length,
      Math.max(0, ...sizes),
      Math.max(0, ...plan.links),
      STAGING,
      plan.frame,
      plan.tables,
      plan.stack,
    );
    sizes.forEach((size, x) =>
      kernels.addVariable(size, plan.earlier[x], plan.later[x], plan.links[x])
    );
    this.#handles.length = 0;
    const words = new Int32Array(this.memory.buffer, SCOPE);
    const staged = new Float64Array(this.memory.buffer, STAGING);
    for (const table of functions as readonly Table[]) {
      const { scope } = table, costs = denseCosts(table, sizes), strides = stridesOf(scope, sizes);
      for (let i = 0; i < scope.length; i++) {
        let rank = 0;
        for (const x of scope) if (x < scope[i]) rank++;
        words[2 * rank] = scope[i];
        words[2 * rank + 1] = strides[i];
      }
      staged.set(costs);
      this.#handles.push(
        kernels.addTable(
          scope.length,
          SCOPE,
          STAGING,
          costs.length,
          this.#scale,
          gap,
          plan.isSearchable,
        ),
      );
      if (pace.due(64 + costs.length)) yield pace.take();
    }
    this.setCutoff(cutoff);
  }

  /** It may only fall. True costs are integers, so a wanted one is at most one below it. */
  setCutoff(cutoff: number): void {
    const dearest = Math.ceil(cutoff) - 1 - this.network.constant;
    this.kernels.setUpper(dearest < 0 ? 0 : Math.floor(dearest * this.#scale) + 1);
  }

  /** The work done since `takeTicks`. */
  ticks(): number {
    return (this.#steps += this.kernels.takeTicks() + 64) / STEPS;
  }

  takeTicks(): number {
    const ticks = Math.ceil(this.ticks());
    this.#steps = 0;
    return ticks;
  }

  get lowerBound(): number {
    return this.network.constant + Math.ceil(this.kernels.lower() / this.#scale);
  }

  /** The live values of each variable. */
  readDomains(): number[][] {
    const { kernels } = this;
    return this.network.domainSizes.map((_, x) => {
      const values: number[] = [];
      for (let k = 0, size = kernels.sizeOf(x); k < size; k++) values.push(kernels.valueAt(x, k));
      return values;
    });
  }

  /** Right after `tighten`: the cost moves so far, as far as they are whole in the network's costs. */
  get moves(): Moves {
    const { kernels } = this, words = this.#words, unit = this.#scale > 1 ? 0 : 1 / this.#scale;
    return (index, free, x, values, amounts) => {
      const row = free.length === 2
        ? kernels.arcDelta(x, free[0] + free[1] - x)
        : kernels.linkDelta(this.#handles[index], x);
      for (let k = 0; k < values.length; k++) amounts[k] = unit * words[(row >> 2) + values[k]];
    };
  }

  /** The assignment, once each variable has one value left. */
  readAssignment(): Int32Array {
    return this.plan.links.map((_, x) => this.kernels.valueAt(x, 0));
  }

  /** What an assignment truly costs. */
  costOf(values: Int32Array): number {
    const { domainSizes, functions, constant } = this.network;
    let cost = constant;
    for (const table of functions as readonly Table[]) {
      cost += costAt(table, indexOfTuple(table, domainSizes, values));
    }
    return cost;
  }
}
