// The methods that the strategy chooses from, each as a task that reports to the run. What is not
// needed on every problem is loaded on demand, since loading takes longer than an easy solve.
import type { OrderSearch } from "../decomposition/order_search.ts";
import type { State } from "../engine/state.ts";
import type { Task } from "../model/task.ts";
import type { Coordinator } from "../parallel/coordinator.ts";
import type { Reduction } from "../preprocess/reduction.ts";
import { establishRoot } from "../preprocess/root.ts";
import { bestFirst } from "../search/best_first.ts";
import { DepthFirst } from "../search/depth_first.ts";
import type { Goal } from "../search/goal.ts";
import { preprocess, rootOptions } from "../solve/prepare.ts";
import type { Run } from "../solve/run.ts";
import { bestFirstOptions, branchingOptions, startSearch } from "../solve/tree_search.ts";
import { searchPacked } from "./opening.ts";
import type { Strand } from "./schedule.ts";

/** TRW-S is worth going on with if its first sweeps close this share of the gap, and keeping at this. */
const PROMISING = 0.2, TIGHT = 0.5;
const FIRST_SWEEPS = 6;

export class Methods {
  readonly goal: Goal;

  constructor(private readonly run: Run, private readonly reduction: Reduction) {
    this.goal = run.goalFor(reduction);
  }

  /** Hybrid best-first search, to its end. */
  *treeSearch(state: State, steer?: (search: DepthFirst) => void): Task<void> {
    const search = yield* startSearch(this.run, this.reduction, state);
    steer?.(search);
    yield* bestFirst(search, bestFirstOptions(this.run));
    this.goal.raiseLowerBound(Infinity);
  }

  /** A search among the solutions below `ceiling` only, to which dearer costs are hard constraints. */
  *aspiration(ceiling: number): Task<void> {
    const { run, goal: shared } = this;
    const goal: Goal = {
      get cutoff(): number {
        return Math.min(ceiling, shared.cutoff);
      },
      get incumbent(): Int32Array | undefined {
        return shared.cutoff <= ceiling ? shared.incumbent : undefined;
      },
      counters: shared.counters,
      accept: (values, cost, depth) => shared.accept(values, cost, depth),
      raiseLowerBound: (bound) => shared.raiseLowerBound(Math.min(bound, ceiling)),
    };
    const state = yield* this.engine(goal.cutoff);
    if (state) {
      yield* bestFirst(
        new DepthFirst(state, goal, branchingOptions(run, this.reduction)),
        bestFirstOptions(run),
      );
    }
    goal.raiseLowerBound(Infinity);
  }

  /**
   * Gives a tree search from the bound of TRW-S and VAC, if that closes most of the gap that is left
   * above `rootBound`. `ticks` is for each of the two.
   */
  async relaxation(rootBound: number, ticks: number): Promise<Task<Task<void> | undefined>> {
    const [{ trws }, { enforceVac }, { branchOnConflicts }] = await Promise.all([
      import("../bounds/trws.ts"),
      import("../bounds/vac.ts"),
      import("../bounds/integrality.ts"),
    ]);
    const { goal } = this,
      options = { accuracy: 3e-4, patience: 2, goal, solutionPeriod: 20, ticks };
    return (function* (methods: Methods): Task<Task<void> | undefined> {
      const state = yield* methods.engine(goal.cutoff);
      const closes = (share: number): boolean =>
        state!.lowerBound - rootBound >= share * (goal.cutoff - rootBound);
      let open = state !== undefined &&
        (yield* trws(state, { ...options, iterations: FIRST_SWEEPS }));
      if (open && closes(PROMISING)) open = yield* trws(state!, options);
      if (open && closes(TIGHT)) open = yield* enforceVac(state!, { ticks });
      goal.raiseLowerBound(open ? state!.lowerBound : Infinity);
      return open && closes(TIGHT) ? methods.treeSearch(state!, branchOnConflicts) : undefined;
    })(this);
  }

  /** Packed search, if it can take the network. */
  async packedSearch(): Promise<Task<void> | undefined> {
    const { PackedSearch, planPacking } = await import("../packed/search.ts");
    const { run, reduction: { network } } = this, plan = planPacking(network, run.memoryBytes / 4);
    if (plan?.isSearchable) return searchPacked(run, new PackedSearch(network, plan, this.goal));
  }

  /**
   * Hands a tree search over to threads or ranks: the engine's, or a packed search of `packed`. If
   * they are all lost, it goes on here.
   */
  async workers(strand: Strand, packed?: Reduction): Promise<Coordinator | undefined> {
    const { searchOfWorkers, startWorkers } = await import("../solve/parallel.ts"), { run } = this;
    const coordinator = await startWorkers(run, packed ?? this.reduction, !!packed),
      own = strand.task;
    if (!coordinator) return;
    strand.task = (function* (): Task<unknown> {
      yield* searchOfWorkers(run, coordinator);
      return yield* own;
    })();
    return coordinator;
  }

  async orders(maxBits: number): Promise<OrderSearch> {
    const { OrderSearch } = await import("../decomposition/order_search.ts");
    return new OrderSearch(this.reduction.network, this.run.settings.seed, 2 ** maxBits);
  }

  /** Bucket elimination if it is or becomes affordable, and until then AND/OR search on mini-buckets. */
  async buckets(orders: OrderSearch, firstTicks: number): Promise<Task<void>> {
    const { AndOrSolver } = await import("../decomposition/and_or_solver.ts"), { run, goal } = this;
    const solver = new AndOrSolver(this.reduction.network, {
      upperBound: () => goal.cutoff,
      onSolution: (values, cost) => goal.accept(values, cost, 0),
      onLowerBound: (bound) => goal.raiseLowerBound(bound),
    }, { memoryBytes: run.memoryBytes / 2, seed: run.settings.seed, orders, firstTicks });
    return (function* (): Task<void> {
      if ((yield* solver.solve()) === "proved") goal.raiseLowerBound(Infinity);
    })();
  }

  async localSearch(): Promise<Task<void>> {
    const { improve } = await import("../local/improve.ts");
    return improve(this.reduction.network, this.goal, this.run.random);
  }

  /** Russian doll search in the order of the variables. */
  async dolls(): Promise<Task<unknown>> {
    const { decompositionSearch } = await import("../solve/decomposition_search.ts");
    const recipe = {
      decompositionSearch: 3,
      maxProper: 1,
      staticOrder: true,
      consistency: 1,
      costWeights: 0,
    };
    const { run } = this;
    // Directional consistency has moved costs to the first variables, which the small dolls leave out.
    return run.under(
      recipe,
      (function* (): Task<unknown> {
        return yield* decompositionSearch(run, yield* preprocess(run));
      })(),
    );
  }

  private engine(cutoff: number): Task<State | undefined> {
    const { network } = this.reduction, top = Math.min(network.top, cutoff);
    return establishRoot({ ...network, top }, { ...rootOptions(this.run), alternate: true });
  }
}
