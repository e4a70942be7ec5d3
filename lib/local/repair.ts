// Freeing a few variables of a solution, and looking for better values with an exact method.
import { minimizeByElimination } from "../decomposition/bucket_elimination.ts";
import type { BuildOptions } from "../engine/build.ts";
import { allocateMemory } from "../kernels/load.ts";
import type { Network } from "../model/network.ts";
import type { Task } from "../model/task.ts";
import { establishRoot } from "../preprocess/root.ts";
import { tidy } from "../preprocess/simplify.ts";
import type { BranchingOptions } from "../search/branching.ts";
import { DepthFirst, type LimitedDive } from "../search/depth_first.ts";
import type { Counters, Goal } from "../search/goal.ts";
import { Cutter } from "./subnetwork.ts";
import type { Point, Terrain } from "./terrain.ts";

/** How the engine treats a neighbourhood. */
export interface EngineOptions {
  readonly root: BuildOptions;
  readonly branching: BranchingOptions;
}

export const DEFAULT_ENGINE: EngineOptions = {
  root: {
    techniques: {
      consistency: 4,
      ranked: true,
      deadEnd: "support",
      eliminationDegree: 3,
      derivesEdges: true,
      simd: true,
      exportable: false,
    },
  },
  branching: {
    staticOrder: false,
    weightedDegree: true,
    lastConflict: true,
    decisionCount: Infinity,
    binary: true,
    dichotomy: 1,
    phaseSaving: true,
  },
};

/** A solution that is changed in place, so that no step has to go over all the variables. */
export interface Draft {
  readonly values: Int32Array;
  cost: number;
}

export function draftOf({ values, cost }: Point): Draft {
  return { values: values.slice(), cost };
}

/** How far a tree search may go, and what it is after. */
export interface Attempt extends Pick<LimitedDive, "backtracks" | "discrepancies"> {
  /** For a search of all the variables: the cost to beat, if not the draft's. It may drop at a pause. */
  readonly cutoff?: () => number;
  /** Do not try the current values first. */
  readonly unguided?: boolean;
  /** Stop at the first solution. */
  readonly first?: boolean;
  /** Called each time that the draft has changed. */
  readonly onChange?: () => void;
}

/** A larger memory is not kept, since clearing it would cost more than fresh pages do. */
const MAX_RECYCLED = 1 << 25;
/** The work of setting up an engine or an elimination, whatever its size. */
const SETUP_TICKS = 20_000;

export class Repairer {
  private readonly cutter: Cutter;
  private memory: WebAssembly.Memory | undefined;

  constructor(
    private readonly terrain: Terrain,
    /** By default the work is no part of a proof, and counts toward no limit. */
    private readonly counters: Counters = {
      nodes: 0,
      backtracks: 0,
      deadEndRemovals: 0,
      backtrackLimit: Infinity,
    },
    private readonly engine: EngineOptions = DEFAULT_ENGINE,
  ) {
    this.cutter = new Cutter(terrain);
  }

  /**
   * Branch and bound on the variables `free`, which must be all of them if the draft is forbidden.
   * Gives true if no better values are left for them.
   */
  *search(draft: Draft, free: readonly number[], attempt: Attempt): Task<boolean> {
    const { network: whole, count } = this.terrain;
    const part = free.length < count ? yield* this.cutter.cut(free, draft.values) : undefined;
    const rest = part ? draft.cost - part.cost : 0;
    const top = Math.min((attempt.cutoff?.() ?? draft.cost) - rest, whole.top);
    const guide = attempt.unguided ? undefined : part?.values ?? draft.values.slice();
    return yield* this.solve(
      { ...(part?.network ?? whole), top },
      guide,
      attempt,
      (values, cost) => {
        if (part) free.forEach((x, place) => draft.values[x] = values[place]);
        else draft.values.set(values);
        draft.cost = rest + cost;
        attempt.onChange?.();
      },
    );
  }

  /** Branch and bound on any network. Gives true if it has covered the whole tree. */
  *solve(
    given: Network,
    guide: Int32Array | undefined,
    limits: Pick<Attempt, "backtracks" | "discrepancies" | "first" | "cutoff">,
    onSolution: (values: Int32Array, cost: number) => void,
  ): Task<boolean> {
    if (given.top <= 0) return true;
    const network = yield* tidy(given), { root, branching } = this.engine;
    const techniques = { ...root.techniques, allocate: this.allocate };
    const state = yield* establishRoot(network, { ...root, techniques });
    yield SETUP_TICKS + loadingTicks(network);
    if (!state) return true;

    const goal = {
      cutoff: network.top,
      incumbent: guide,
      counters: this.counters,
      accept(values: Int32Array, cost: number): void {
        onSolution(goal.incumbent = values, goal.cutoff = cost);
      },
      raiseLowerBound(): void {},
    } satisfies Goal;
    const dive = new DepthFirst(state, goal, branching).explore(limits);
    for (let step = dive.next();; step = dive.next()) {
      if (step.done) return step.value;
      yield step.value;
      goal.cutoff = Math.min(goal.cutoff, limits.cutoff?.() ?? Infinity);
      if (limits.first && goal.cutoff < network.top) return false;
    }
  }

  /** Looks for any solution, trying the values of `guide` first. Gives the guide if `ticks` run out. */
  *complete(guide: Int32Array, ticks: number, unguided = false): Task<Point> {
    const draft = { values: guide, cost: Infinity };
    for (const step of this.search(draft, [...guide.keys()], { first: true, unguided })) {
      yield step;
      if ((ticks -= step) < 0) break;
    }
    return draft;
  }

  /** Gives `order` its best values by bucket elimination, or false if that takes over `maxCells`. */
  *eliminate(draft: Draft, order: readonly number[], maxCells: number): Task<boolean> {
    const { network, cost } = yield* this.cutter.cut(order, draft.values);
    const limits = { memoryBytes: MAX_RECYCLED, maxCells, allocate: this.allocate };
    const places = [...network.domainSizes.keys()];
    const best = yield* minimizeByElimination({ ...network, top: cost + 1 }, places, limits);
    yield SETUP_TICKS + 2000 * order.length;
    if (typeof best === "string") return false;
    order.forEach((x, place) => draft.values[x] = best.values[place]);
    draft.cost += best.cost - cost;
    return true;
  }

  private readonly allocate = (bytes: number): WebAssembly.Memory => {
    if (bytes > MAX_RECYCLED) return allocateMemory(bytes);
    if (!this.memory || this.memory.buffer.byteLength < bytes) {
      return this.memory = allocateMemory(2 * bytes);
    }
    new Uint8Array(this.memory.buffer).fill(0, 0, bytes);
    return this.memory;
  };
}

function loadingTicks({ functions }: Network): number {
  return functions.reduce((ticks, f) => ticks + 256 + 2 * f.costs.length, 0);
}
