// The strategy's first step, which comes before preprocessing: packed search settles many soft
// problems, and clause learning many formulas, in less time than the engine takes to start.
import type { Network } from "../model/network.ts";
import type { Task } from "../model/task.ts";
import type { PackedSearch } from "../packed/search.ts";
import { absorbTables } from "../preprocess/absorb.ts";
import { mergeScopes } from "../preprocess/merge.ts";
import { chain, type Reduction, sameVariables } from "../preprocess/reduction.ts";
import { bestFirst } from "../search/best_first.ts";
import type { Counters, Goal } from "../search/goal.ts";
import { wantsBounds } from "../solve/options/bounds.ts";
import { isParallel } from "../solve/options/local.ts";
import { wantsStructure } from "../solve/options/structure.ts";
import type { Run } from "../solve/run.ts";
import { bestFirstOptions } from "../solve/tree_search.ts";
import { addLearning, learningStep } from "./learning.ts";
import { Schedule } from "./schedule.ts";
import { bitsOf, SMALL_BITS, type Traits, traitsOf } from "./traits.ts";

/** A network is narrowed, and its root tightened again, when less than this share of it is left. */
const NARROW = 0.5;
/**
 * The search gets 2 to this much work, and twice as much for every four bits in the neighbours of a
 * variable, since those make elimination less likely to be quicker.
 */
const LEAST_WORK = 21, MOST_WORK = 27;
/** On a larger network, a first step in vain would take too long. */
const MAX_VARIABLES = 1 << 15;

/** What the opening leaves to the rest of the strategy. */
export interface Opening {
  readonly reduction: Reduction;
  /** The packed search, if one is under way. */
  readonly search?: Task<void>;
  readonly choice: string;
}

export function noteStrategy(run: Run, choices: readonly string[]): void {
  run.note(`Strategy: ${[...new Set(choices)].join(", ") || "propagation"}.`);
}

/** Whether packed search is likely to beat the engine. */
export function favoursPacking(run: Run, traits: Traits): boolean {
  const { simd, onNode } = run.settings;
  return simd && !onNode && traits.onlyTables && traits.softShare >= 0.5;
}

/** A packed search, to its end. Its dives are long, since a replayed path starts from a poor bound. */
export function* searchPacked(run: Run, search: PackedSearch): Task<void> {
  yield* bestFirst(search, { ...bestFirstOptions(run), minReplay: 0.01, maxReplay: 0.02 });
  run.raiseLowerBound(Infinity);
}

/** Gives `undefined` if the problem is not one for it. */
export async function open(run: Run): Promise<Opening | undefined> {
  const { settings } = run, network = { ...run.scale.network, top: run.cutoff };
  if (wantsBounds(settings) || wantsStructure(settings)) return;
  if (network.domainSizes.length > MAX_VARIABLES) return;
  const traits = await run.supervise(traitsOf(network));
  if (!traits) return;
  if (learningStep(traits, network) === "first") return await openByLearning(run, network, traits);
  // Messages move little where a few penalties decide.
  const suits = traits.bits < SMALL_BITS || (traits.isRelaxable && traits.penalty === undefined);
  return suits && favoursPacking(run, traits)
    ? await openByPacking(run, network, traits)
    : undefined;
}

async function openByLearning(
  run: Run,
  network: Network,
  traits: Traits,
): Promise<Opening | undefined> {
  const schedule = new Schedule(run), reduction = sameVariables(network);
  const added = await addLearning(run, schedule, run.goalFor(reduction), network, traits);
  if (!added) return;
  const [strand, work] = added;
  await run.supervise(schedule.favour(strand, work * (run.settings.workScale ?? 1)));
  return { reduction, choice: "clause learning" };
}

async function openByPacking(
  run: Run,
  network: Network,
  traits: Traits,
): Promise<Opening | undefined> {
  const { settings } = run;
  const { PackedSearch, planPacking } = await import("../packed/search.ts");
  const summed = traits.bits < SMALL_BITS ? await run.supervise(sumTables(network)) : network;
  if (!summed) return;
  const goal = new OpeningGoal(run, sameVariables(summed));
  let search: PackedSearch | undefined;
  while (!run.isOver()) {
    const { network } = goal.reduction, plan = planPacking(network, run.memoryBytes / 4);
    if (!plan) break;
    search = new PackedSearch(network, plan, goal);
    const narrowed = await run.supervise(search.narrowed(NARROW));
    if (!narrowed) break;
    goal.reduction = chain(goal.reduction, narrowed);
    search = undefined;
  }
  if (!search && goal.reduction.network === summed) return;
  const { reduction } = goal, bits = bitsOf(reduction.network);
  goal.release();
  const choice = "message passing";
  if (!search?.plan.isSearchable || bits >= SMALL_BITS) return { reduction, choice };

  const schedule = new Schedule(run), strand = schedule.add(searchPacked(run, search), 1, () => 1);
  const { earlier } = search.plan, pairs = earlier.reduce((sum, count) => sum + count, 0);
  const around = 2 * pairs * bits / (earlier.length ** 2 || 1);
  const most = isParallel(settings) ? MOST_WORK - 3 : MOST_WORK;
  const work = 2 ** Math.min(LEAST_WORK + around / 4, most) * (settings.workScale ?? 1);
  const wasOver = run.isOver();
  await run.supervise(schedule.advance(work / 32));
  // Where constraints are counted and nearly all can hold, messages have nothing to move.
  if (!traits.isSatisfaction || run.lowerBound > network.constant) {
    await run.supervise(schedule.advance(work));
  }
  return {
    reduction,
    search: strand.task as Task<void>,
    choice: wasOver ? choice : "packed search",
  };
}

/** A table passes stronger messages than its parts would. */
function* sumTables(network: Network): Task<Network> {
  return yield* absorbTables(yield* mergeScopes(network));
}

/** Holds back its solutions until the root is done, so that they come after the initial bounds. */
class OpeningGoal implements Goal {
  readonly counters: Counters;
  readonly incumbent = undefined;
  #held: { values: Int32Array; cost: number } | undefined;
  #holds = true;

  constructor(private readonly run: Run, public reduction: Reduction) {
    this.counters = run.counters;
  }

  get cutoff(): number {
    return Math.min(this.run.cutoff, this.#held?.cost ?? Infinity);
  }

  accept(values: Int32Array, cost: number, depth: number): void {
    if (this.#holds) this.#held = { values: this.reduction.restore(values), cost };
    else this.run.accept(this.reduction.restore(values), cost, depth);
  }

  raiseLowerBound(bound: number): void {
    this.run.raiseLowerBound(Math.min(bound, this.cutoff));
  }

  release(): void {
    const { run } = this, held = this.#held;
    run.announce(sizeOf(this.reduction.network), run.lowerBound);
    this.#holds = false;
    if (held) run.accept(held.values, held.cost, 0);
  }
}

function sizeOf({ domainSizes, functions }: Network): Parameters<Run["announce"]>[0] {
  return {
    variables: domainSizes.length,
    values: domainSizes.reduce((sum, size) => sum + size, 0),
    functions: functions.filter(({ scope }) => scope.length > 1).length,
  };
}
