import { functionCost } from "../model/globals/global.ts";
import type { Network } from "../model/network.ts";
import type { Task } from "../model/task.ts";
import type { Goal } from "../search/goal.ts";
import { Cores } from "./cores.ts";
import { encode } from "./encode.ts";
import type { Encoding } from "./encoding.ts";
import type { Solver } from "./solver.ts";

export { canEncode } from "./scope.ts";

export interface LearningOptions {
  /** It gives up if the encoding would take more memory. */
  readonly memoryBytes: number;
  /** The ticks of the first turn at finding solutions, and of the first at finding cores. */
  readonly firstTurn: number;
  /** It first searches below each of these in turn, where dearer costs are hard constraints. */
  readonly ceilings?: readonly number[];
  /** Replaces `Analysis.maxTicks`. */
  readonly analysisTicks?: number;
  /** Told at each pause of its own lower bound, which may trail the goal's, and of new conflicts. */
  readonly onProgress?: (bound: number, conflicts: number) => void;
}

/** A cell of the solver with its share of the watches and of the room that arrays keep to grow. */
const CELL_BYTES = 32, MAX_CELLS = 1 << 23;
const TURN_GROWTH = 1.5;

/**
 * Searches a network that `canEncode` has passed, by clause learning, until nothing is left below the
 * goal's cutoff. It ends early, with no claim, if the encoding turns out too large.
 */
export function* learn(network: Network, goal: Goal, options: LearningOptions): Task<void> {
  const maxCells = Math.min(MAX_CELLS, options.memoryBytes / CELL_BYTES);
  for (const ceiling of [...options.ceilings ?? [], Infinity]) {
    const top = Math.min(network.top, goal.cutoff, ceiling);
    if (network.constant < top) {
      const encoding = yield* encode({ ...network, top }, maxCells);
      if (!encoding) return;
      if (encoding.objective.least < top) {
        yield* new Optimizer(network, goal, encoding, top, options).run(ceiling === Infinity);
      }
    }
    options.onProgress?.(ceiling, 0);
    goal.raiseLowerBound(ceiling);
    if (goal.cutoff <= ceiling) return;
  }
}

/** Takes turns at asking for any better solution, and at raising the lower bound by cores. */
class Optimizer {
  private readonly solver: Solver;
  private readonly cores: Cores;
  /** The sum that keeps the objective below `cutoff`. */
  private readonly bounded: number;
  private seeksCores = false;
  private counted = { conflicts: 0, nodes: 0 };
  private followed: Int32Array | undefined;

  constructor(
    private readonly network: Network,
    private readonly goal: Goal,
    private readonly encoding: Encoding,
    private cutoff: number,
    private readonly options: LearningOptions,
  ) {
    const { solver, objective, trail } = encoding;
    this.solver = solver;
    solver.analysis.maxTicks = options.analysisTicks ?? solver.analysis.maxTicks;
    this.cores = new Cores(solver, objective);
    this.bounded = solver.addSum(objective.terms, cutoff - 1 - objective.least);
    solver.reserve();
    this.follow(this.followed = goal.incumbent);
    for (const { from } of objective.terms) {
      const view = trail.viewOf[from];
      if (view & 1) solver.decisions.saved[view >> 1] = trail.sizeOf(view) - 1;
    }
  }

  /** Ends when no solution is left below `cutoff`. */
  *run(usesCores: boolean): Task<void> {
    const { solver, cores, goal, options } = this, { counters } = goal;
    const takesTurns = usesCores && this.encoding.objective.terms.length > 0;
    for (let turn = options.firstTurn, left = turn, bound = cores.lowerBound;;) {
      if (goal.cutoff < this.cutoff) this.tighten();
      const room = counters.backtrackLimit - counters.backtracks, { conflicts } = solver;
      const outcome = solver.search(this.counted.conflicts + room);
      if (outcome === "refuted") return this.count();
      if (outcome === "solved") this.accept();
      if (outcome === "core") cores.relax();
      if (outcome !== "paused" && this.seeksCores) {
        if (outcome === "solved") cores.widen();
        cores.assume(this.cutoff);
      }
      const ticks = solver.takeTicks();
      if ((left -= ticks) <= 0 && takesTurns) {
        if (this.seeksCores) left = turn *= TURN_GROWTH;
        else left = cores.lowerBound > bound || turn === options.firstTurn ? turn : turn / 4;
        if (!this.seeksCores) bound = cores.lowerBound;
        this.switchTurns();
      }
      if (cores.lowerBound >= this.cutoff) return this.count();
      if (solver.conflicts >= this.counted.conflicts + room) this.count();
      options.onProgress?.(cores.lowerBound, solver.conflicts - conflicts);
      goal.raiseLowerBound(cores.lowerBound);
      yield ticks;
    }
  }

  /**
   * Adds its work to the goal's counters, but only at the limit or the end: a tree search
   * that runs in its pauses measures its own dives by them.
   */
  private count(): void {
    const { solver: { conflicts, nodes }, goal: { counters }, counted } = this;
    counters.backtracks += conflicts - counted.conflicts;
    counters.nodes += nodes - counted.nodes;
    this.counted = { conflicts, nodes };
  }

  private switchTurns(): void {
    const { solver, cores } = this;
    this.seeksCores = !this.seeksCores;
    solver.assume([]);
    if (this.seeksCores) cores.assume(this.cutoff);
    else cores.restate(this.cutoff);
  }

  private accept(): void {
    const { solver, network, goal } = this, { trail, views, values } = this.encoding;
    const solution = Int32Array.from(views, (view, x) => values[x][trail.least(view)]);
    let cost = network.constant;
    for (const f of network.functions) cost += functionCost(f, network.domainSizes, solution);
    for (let x = 1; x < trail.variableCount; x++) solver.decisions.target[x] = trail.least(2 * x);
    trail.ticks += 64 * network.functions.length + 4 * trail.variableCount;
    if (cost <= this.cores.lowerBound) this.count();
    goal.accept(solution, cost, trail.level);
    this.followed = goal.incumbent;
    this.tighten();
  }

  private tighten(): void {
    const { solver, goal } = this;
    this.cutoff = Math.min(this.cutoff, goal.cutoff);
    solver.backjump(0);
    solver.sums.setCapacity(this.bounded, this.cutoff - 1 - this.encoding.objective.least);
    this.cores.tighten(this.cutoff);
    if (goal.incumbent !== this.followed) this.follow(this.followed = goal.incumbent);
  }

  /** Steers toward a solution that another method has found. */
  private follow(solution: Int32Array | undefined): void {
    const { encoding, solver: { trail, decisions: { target } } } = this;
    target.fill(-1);
    solution?.forEach((value, x) => {
      const rank = target[encoding.views[x] >> 1] = encoding.rankOf(x, value);
      encoding.equalities[x]?.forEach((literal, k) => {
        if (literal !== 0) target[trail.viewOf[literal] >> 1] = Number(k === rank);
      });
    });
    trail.ticks += 4 * trail.variableCount;
  }
}
