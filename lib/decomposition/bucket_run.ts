import type { Network } from "../model/network.ts";
import type { Task } from "../model/task.ts";
import { type Bucket, type BucketPlan, type Keep, planBuckets } from "./bucket_plan.ts";
import { cellOf, type Factor } from "./factor.ts";
import type { Scope } from "./graph.ts";
import { isTable, Layout } from "./tables.ts";
import { firstFreeCell, MAX_WORKSPACE_BYTES, memoryFor, Workspace } from "./workspace.ts";

export interface EliminationLimits {
  /** For the tables, on top of a scratch area of about 1 MB. */
  readonly memoryBytes: number;
  /** The most tuples to visit, conditioning included. */
  readonly maxCells?: number;
  /** Gives a zeroed memory of at least `bytes`, for a caller that eliminates many networks in turn. */
  readonly allocate?: (bytes: number) => WebAssembly.Memory;
}

/** The most factors that one bucket of a network can hold. */
export function mostInputs({ functions, domainSizes }: Network): number {
  return 3 * functions.length + 2 * domainSizes.length + 2;
}

/** The first cell past a memory budget that starts at `start`. */
export function cellLimit(start: number, memoryBytes: number): number {
  return Math.floor(Math.min(start + memoryBytes / 8, MAX_WORKSPACE_BYTES / 8));
}

/** A factor as two, over the variables outside a cutset and those in it. */
interface Split {
  readonly free: Factor;
  readonly fixed: Factor;
}

function split({ scope, strides, start }: Factor, cutset: Scope): Split {
  const free = { scope: [] as number[], strides: [] as number[], start };
  const fixed = { scope: [] as number[], strides: [] as number[], start };
  for (let i = 0; i < scope.length; i++) {
    const part = cutset.includes(scope[i]) ? fixed : free;
    part.scope.push(scope[i]);
    part.strides.push(strides[i]);
  }
  return { free, fixed };
}

/** A planned bucket elimination, which goes through the tuples of its cutset one by one. */
export class BucketRun {
  readonly workspace: Workspace;
  /** By place in the order. The cutset has its current tuple here. */
  readonly values: Int32Array;
  #started = false;
  readonly #splits: (Split | undefined)[];

  /**
   * Gives `undefined` where the limits are too tight, or a function is not a table. Cells of 4 bytes
   * go with "choices" only, and a result of `SATURATED` or more is then only a lower bound.
   */
  static *plan(
    network: Network,
    order: ArrayLike<number>,
    keep: Keep,
    limits: EliminationLimits,
    cellBytes: 4 | 8 = 8,
  ): Task<BucketRun | undefined> {
    const tables = network.functions.filter(isTable), maxInputs = mostInputs(network);
    if (tables.length < network.functions.length) return;
    const start = firstFreeCell(maxInputs, cellBytes);
    const layout = new Layout(network.domainSizes, tables, order, start);
    const room = { start: layout.end, limit: cellLimit(start, limits.memoryBytes) };
    const plan = yield* planBuckets(layout.sizes, layout.factors, keep, room, limits.maxCells);
    if (!plan) return;
    const run = new BucketRun(layout, plan, maxInputs, limits, cellBytes);
    yield* layout.load(run.workspace);
    return run;
  }

  constructor(
    readonly layout: Layout,
    readonly plan: BucketPlan,
    maxInputs: number,
    { allocate }: EliminationLimits,
    readonly cellBytes: 4 | 8,
  ) {
    this.workspace = new Workspace(
      layout.sizes,
      memoryFor(plan.end, allocate),
      maxInputs,
      cellBytes,
    );
    this.values = new Int32Array(layout.sizes.length);
    this.#splits = new Array(plan.factors.length).fill(undefined);
  }

  /** Eliminates everything under the next tuple of the cutset. `undefined` after the last one. */
  *next(temperature: number): Task<number | undefined> {
    const { plan, workspace } = this, again = this.#started;
    if (again && !this.#advanceCutset()) return;
    this.#started = true;
    for (const bucket of plan.buckets) {
      if (again && !bucket.repeated && plan.keep !== "messages") continue;
      const choices = plan.keep === "choices" ? this.choicesOf(bucket) : 0;
      const inputs = this.inputsOf(bucket);
      yield* workspace.contract(inputs, bucket.message, [bucket.variable], temperature, choices);
    }
    if (workspace.pace.due(plan.buckets.length + plan.roots.length + 64)) {
      yield workspace.pace.take();
    }
    return plan.roots.reduce(
      (sum, f) => sum + workspace.costs[cellOf(plan.factors[f], this.values)],
      0,
    );
  }

  /** Where the choices of a bucket start, in cells of 8 bytes. */
  choicesOf(bucket: Bucket): number {
    return this.plan.spare * this.cellBytes / 8 + bucket.choices;
  }

  /** The factors of a bucket under the current tuple of the cutset. */
  inputsOf(bucket: Bucket): Factor[] {
    const { factors } = this.plan;
    return bucket.inputs.map((f) => bucket.repeated ? this.#conditioned(f) : factors[f]);
  }

  #conditioned(f: number): Factor {
    const { cutset, factors } = this.plan;
    const { free, fixed } = this.#splits[f] ??= split(factors[f], cutset);
    return { scope: free.scope, strides: free.strides, start: cellOf(fixed, this.values) };
  }

  #advanceCutset(): boolean {
    for (const x of this.plan.cutset) {
      if (++this.values[x] < this.layout.sizes[x]) return true;
      this.values[x] = 0;
    }
    return false;
  }
}
