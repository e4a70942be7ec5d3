// The automatic strategy: which methods run, when, and with what share of the work. It looks only at
// the network and at how the bounds move. A unit of work takes about 5 ns.
import type { OrderSearch } from "../decomposition/order_search.ts";
import type { State } from "../engine/state.ts";
import type { Task } from "../model/task.ts";
import type { Reduction } from "../preprocess/reduction.ts";
import { isParallel } from "../solve/options/local.ts";
import { startEngine } from "../solve/prepare.ts";
import type { Run } from "../solve/run.ts";
import { addLearning, learningStep, type Step } from "./learning.ts";
import { Methods } from "./methods.ts";
import { favoursPacking, noteStrategy, type Opening } from "./opening.ts";
import { ENGINE_TICK, Schedule, type Strand } from "./schedule.ts";
import { SMALL_BITS, type Traits, traitsOf } from "./traits.ts";
import { Trees } from "./trees.ts";

/** The work of each step, in the order in which they come. */
const WORK = {
  /** Tree search alone, so that an easy problem pays for nothing else. */
  probe: 2 ** 19,
  /** More of that, for each cost in the tables. */
  perCell: 12,
  /** A bet against penalties alone. */
  bet: 2 ** 26,
  /** A first elimination order. */
  order: 2 ** 18,
  /** The first round of mini-buckets. */
  buckets: 2 ** 22,
  /** The exact methods, for each function, before local search joins them. */
  perFunction: 2 ** 14,
  /** TRW-S, and again VAC. */
  relaxation: 2 ** 25,
  /** Packed search alone. */
  packed: 2 ** 21,
  /** Local search alone. */
  local: 2 ** 22,
  /** Russian dolls, before their share drops. */
  dolls: 2 ** 29,
  /** After this much the problem counts as hard. */
  medium: 2 ** 27,
};
/** Elimination that visits up to 2 to this many tuples is quick, once its order is polished. */
const QUICK_BITS = 31.5;
/** Mini-buckets are tried up to this, if it is also under this share of the bits of an assignment. */
const HOPEFUL_BITS = 44, HOPEFUL_SHARE = 0.25;

/** Local search has had its chance after this much work in vain, times the cube of the bits. */
const PATIENCE = 64;
const MAX_BETS = 5;

/** Solves what the opening, if there was one, and preprocessing have left. */
export async function solveAutomatically(
  run: Run,
  reduction: Reduction,
  opening?: Opening,
): Promise<void> {
  const traits = await run.supervise(traitsOf(reduction.network));
  if (traits) await new Strategy(run, reduction, traits, opening).solve();
  else if (run.closed) noteStrategy(run, opening ? [opening.choice] : []);
}

class Strategy {
  private readonly methods: Methods;
  private readonly schedule: Schedule;
  /** Each method that has started, with the reason for it. */
  private readonly choices: string[] = [];
  private readonly trees: Trees;

  constructor(
    private readonly run: Run,
    private readonly reduction: Reduction,
    private readonly traits: Traits,
    opening: Opening | undefined,
  ) {
    this.methods = new Methods(run, reduction);
    this.schedule = new Schedule(run);
    this.trees = new Trees(this.schedule, this.methods);
    if (opening) this.choices.push(opening.choice);
    if (opening?.search) this.trees.addPacked(opening.search, opening.reduction).raisedAt = 0;
  }

  async solve(): Promise<void> {
    const { run, traits } = this;
    // Most failures on a small or soft problem come from the bound and say little about the function
    // that they blame. The size of the costs is the better guide there.
    const isSmall = traits.bits < SMALL_BITS,
      isSoft = !traits.hasHardCosts && !traits.isSatisfaction;
    if (traits.onlyTables && traits.hasSoftCosts && (isSmall || isSoft)) {
      run.adjust({ costWeights: 1 });
    }
    // Local search soon finds the optimum of a small problem. Long dives then prove it with less replay.
    if (isSmall) run.adjust({ minReplay: 1, maxReplay: 2 });
    await this.isOverAfterLearning("first");
    const state = await run.supervise(startEngine(run, this.reduction));
    try {
      if (state) await this.addMethods(state);
      if (state || run.closed) noteStrategy(run, this.choices);
      await this.isOverAfter(undefined, Infinity);
    } finally {
      this.trees.workers?.dismiss();
    }
  }

  /** Starts the methods one after another, each only if those before it have not been enough. */
  private async addMethods(state: State): Promise<void> {
    const { run, traits, methods, schedule, trees } = this, rootBound = state.lowerBound;
    const tree = trees.addEngine(methods.treeSearch(state));
    this.choices.push("best-first search");
    if (await this.isOverAfter(tree, WORK.probe + WORK.perCell * traits.cells)) {
      if (run.closed) this.choices[this.choices.length - 1] += " (the problem is easy)";
      return;
    }
    if (traits.bits < SMALL_BITS) await this.tryPacked();
    if (trees.packedLeads) await this.addWorkers();
    if (await this.isOverAfterLearning("after probe")) return;

    // Messages move little where a few penalties decide, so there the bet comes before them.
    const betsFirst = traits.isRelaxable && traits.penalty !== undefined && !trees.packed;
    const bet = betsFirst && this.addAspiration(rootBound);
    if (bet && await this.isOverAfter(bet, WORK.bet)) return;

    // Large domains make elimination unlikely, and a relaxation worth the first try.
    const relaxesFirst = traits.bits >= 2 * state.variableCount;
    if (relaxesFirst && await this.isOverAfterRelaxing(tree, rootBound)) return;
    const orders = traits.onlyTables ? await methods.orders(HOPEFUL_BITS + 8) : undefined;
    if (orders) await this.perform(orders.improve(this.scaled(WORK.order)));
    if (orders && this.isQuick(orders)) {
      if (await this.isOverAfter(await this.addBuckets(orders), WORK.medium)) return;
    } else {
      if (await this.isOverAfterLearning("after order")) return;
      if (!relaxesFirst && await this.isOverAfterRelaxing(tree, rootBound)) return;
      const hopeful = Math.min(HOPEFUL_BITS, HOPEFUL_SHARE * traits.bits);
      if (orders && widthOf(orders) <= hopeful) await this.addBuckets(orders);
    }

    await this.addWorkers();

    // What a method costs to set up grows with the problem, and so does the wait before it.
    const wait = WORK.perFunction * this.reduction.network.functions.length;
    if (await this.isOverAfter(undefined, WORK.probe + wait / 16)) return;
    if (!betsFirst) this.addAspiration(rootBound);
    if (await this.isOverAfter(undefined, WORK.probe + wait)) return;
    const local: Strand = schedule.add(
      await methods.localSearch(),
      1,
      () => this.localShare(local, rootBound),
    );
    this.choices.push("local search");
    if (await this.isOverAfter(local, WORK.local)) return;

    await this.tryPacked();
    if (await this.isOverAfter(undefined, WORK.medium / 4)) return;
    if (traits.isBanded) await this.addDolls();
    if (!(await this.isOverAfter(undefined, 3 * WORK.medium))) {
      await this.isOverAfterLearning("last");
    }
  }

  private async tryPacked(): Promise<void> {
    const search = !this.trees.packed && favoursPacking(this.run, this.traits) &&
      await this.methods.packedSearch();
    if (!search) return;
    this.choices.push("packed search");
    await this.isOverAfter(this.trees.addPacked(search, this.reduction), WORK.packed);
  }

  private async addWorkers(): Promise<void> {
    if (!isParallel(this.run.settings) || this.schedule.remote || this.run.isOver()) return;
    await this.tryPacked();
    await this.trees.handOver();
  }

  private async isOverAfterLearning(step: Step): Promise<boolean> {
    const { run, schedule, methods, reduction, traits } = this;
    if (run.isOver() || step !== learningStep(traits, reduction.network)) return run.isOver();
    const added = await addLearning(run, schedule, methods.goal, reduction.network, traits);
    if (added) this.choices.push("clause learning");
    return added ? this.isOverAfter(...added) : run.isOver();
  }

  private async addDolls(): Promise<void> {
    const { methods, schedule } = this;
    const dolls: Strand = schedule.add(
      await methods.dolls(),
      ENGINE_TICK,
      () => dolls.work < this.scaled(WORK.dolls) ? 6 : 0.3,
    );
    this.choices.push("Russian dolls (neighbours are close in the order)");
  }

  /** While most of the gap is open a proof is far off, and a better solution is worth more. */
  private localShare(local: Strand, rootBound: number): number {
    const { run, traits } = this, closed = (run.lowerBound - rootBound) / (run.cutoff - rootBound);
    const patience = local.foundAt < 0 && !run.guide ? WORK.medium : PATIENCE * traits.bits ** 3;
    if (local.fruitless > this.scaled(patience)) return 0.03;
    if (this.schedule.work < this.scaled(WORK.medium)) return 0.08;
    // The long dives of a small problem hide how near the proof is.
    const most = traits.bits < SMALL_BITS ? 0.25 : 3;
    return Math.min(most, closed < 0.4 ? 3 : closed < 0.6 ? 0.5 : 0.1);
  }

  /** Whichever of mini-buckets and tree search has the better lower bound gets more of the work. */
  private async addBuckets(orders: OrderSearch): Promise<Strand> {
    const task = await this.methods.buckets(orders, this.scaled(WORK.buckets));
    const share = (): number =>
      this.isQuick(orders) ? 8 : buckets.raisedAt > this.trees.raisedAt ? 5 : 0.7;
    const buckets: Strand = this.schedule.add(task, 1, share);
    const method = this.isQuick(orders) ? "bucket elimination" : "mini-buckets";
    this.choices.push(`${method} (2^${widthOf(orders).toFixed(0)} tuples)`);
    return buckets;
  }

  /** On a large soft model, the tree search starts over from a tight relaxation if there is one. */
  private async isOverAfterRelaxing(tree: Strand, rootBound: number): Promise<boolean> {
    const { run, traits } = this;
    if (run.isOver()) return true;
    if (!traits.isRelaxable || traits.bits < this.scaled(SMALL_BITS)) return false;
    const search = await this.perform(
      await this.methods.relaxation(rootBound, this.scaled(WORK.relaxation)),
    );
    if (search || run.closed) this.choices.push("TRW-S and VAC (they close most of the gap)");
    if (search) tree.task = search;
    return search ? this.isOverAfter(tree, WORK.relaxation) : run.isOver();
  }

  /**
   * Where penalties dwarf the other costs, a second search bets that none has to be paid. A lost bet
   * is followed by one with twice the gap.
   */
  private addAspiration(rootBound: number): Strand | undefined {
    const { run, methods } = this;
    let ceiling = rootBound + (this.traits.penalty ?? Infinity);
    if (ceiling >= run.cutoff || run.lowerBound >= rootBound + 4 * (ceiling - rootBound)) return;
    function* bets(): Task<void> {
      for (let k = 0; k < MAX_BETS && ceiling < run.cutoff; k++, ceiling += ceiling - rootBound) {
        if (run.lowerBound < ceiling) yield* methods.aspiration(ceiling);
      }
    }
    const bet: Strand = this.schedule.add(bets(), ENGINE_TICK, () => {
      if (bet.foundAt >= 0) return 8;
      if (run.cutoff <= ceiling) return 0;
      const isAhead = run.lowerBound - rootBound < (ceiling - rootBound) / 8 || bet.raisedAt >= 0;
      return isAhead && bet.work < this.scaled(4 * WORK.medium) ? 3 : 0.3;
    });
    this.choices.push("a bet that few penalties are paid");
    return bet;
  }

  /** Gives work to one strand, or else to all by their shares. */
  private async isOverAfter(strand: Strand | undefined, work: number): Promise<boolean> {
    const { run, schedule } = this;
    const scaled = this.scaled(work);
    await this.perform(strand ? schedule.favour(strand, scaled) : schedule.advance(scaled));
    return run.isOver();
  }

  private perform<Result>(task: Task<Result>): Promise<Result | undefined> {
    return this.trees.workers?.attend(task) ?? this.run.supervise(task);
  }

  private isQuick(orders: OrderSearch): boolean {
    return 2 ** widthOf(orders) <= this.scaled(2 ** QUICK_BITS);
  }

  private scaled(work: number): number {
    return Math.ceil(work * (this.run.settings.workScale ?? 1));
  }
}

/** The base-2 logarithm of the tuples that elimination visits along the best order so far. */
function widthOf(orders: OrderSearch): number {
  return Math.log2(orders.best?.totalCells ?? Infinity);
}
