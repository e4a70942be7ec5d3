// Branch and bound with message passing at every node. It has no queues, supports or trail, so it
// pays where most variables feel every decision: on small, densely linked networks.
import type { Network } from "../model/network.ts";
import { tupleCount } from "../model/table.ts";
import { SLICE, type Task } from "../model/task.ts";
import type { Reduction } from "../preprocess/reduction.ts";
import { RELATION } from "../search/decision.ts";
import type { Dive, Diver } from "../search/dive.ts";
import type { Goal } from "../search/goal.ts";
import { narrow } from "./narrow.ts";
import { Packing } from "./packing.ts";
import { MAX_ENUMERATED, type Plan } from "./plan.ts";

export { planPacking } from "./plan.ts";

const { ABOVE, AT_MOST, EQUAL, UNEQUAL } = RELATION;
const FEW = 3;
/** The root is swept this often between two attempts at a solution. */
const SWEEPS = 5;
/** And it is left once they close less than this share of the gap. */
const STALL = 0.03;

/** It removes no value by dominance, so its paths mean the same under any cutoff, on any thread. */
export class PackedSearch implements Diver {
  readonly #packing: Packing;
  /** The decisions of the dive, and where each first branch that is being explored stands in them. */
  readonly #cells: number[] = [];
  #length = 0;
  readonly #frames: number[] = [];
  #backtracksEnd = 0;
  /** False once the current node has failed. */
  #isSound = true;
  /** The cutoff under which the root was last tightened, or -Infinity if that failed. */
  #rootCutoff = Infinity;
  rootBound: number;

  constructor(network: Network, readonly plan: Plan, readonly goal: Goal) {
    this.#packing = new Packing(network, plan);
    this.rootBound = network.constant;
  }

  *explore({ prefix = [], backtracks = Infinity, onOpen }: Dive = {}): Task<boolean> {
    const { goal } = this, packing = this.#packing;
    if (!(yield* this.#tightenRoot())) return true;
    this.#length = 0;
    this.#backtracksEnd = goal.counters.backtracks + backtracks;
    goal.counters.nodes += prefix.length / 3;
    packing.kernels.push();
    this.#isSound = true;
    for (let at = 0; this.#isSound && at < prefix.length; at += 3) this.#apply(prefix, at);
    for (;;) {
      packing.setCutoff(goal.cutoff);
      if (this.#advance()) break;
      yield packing.takeTicks();
    }
    const complete = this.#unwind(onOpen);
    yield packing.takeTicks();
    return complete;
  }

  cutShort(): void {
    this.#backtracksEnd = 0;
  }

  /** Sweeps the root until that stalls, rounding it to solutions on the way. False if none is left. */
  *#tightenRoot(): Task<boolean> {
    const { goal } = this, packing = this.#packing, { kernels, network } = packing;
    const cutoff = (): number => Math.min(goal.cutoff, network.top);
    for (let gain = 0; cutoff() < this.#rootCutoff || gain > STALL * (cutoff() - this.rootBound);) {
      this.#rootCutoff = cutoff();
      let isOpen = this.rootBound < cutoff();
      if (isOpen && packing.isCoarse(cutoff())) yield* packing.pack(cutoff());
      const before = packing.lowerBound;
      for (let k = 0; isOpen && k < SWEEPS; k++) {
        packing.setCutoff(cutoff());
        isOpen = kernels.sweep() !== 0;
        yield packing.takeTicks();
      }
      if (!isOpen) {
        this.#rootCutoff = -Infinity;
        break;
      }
      gain = packing.lowerBound - before;
      goal.raiseLowerBound(this.rootBound = Math.max(this.rootBound, packing.lowerBound));
      kernels.push();
      if (kernels.round()) this.#offer();
      kernels.pop();
    }
    return this.#rootCutoff > -Infinity;
  }

  /** Between dives: the network as the root has it, if less than that share of its cells is left. */
  *narrowed(share: number): Task<Reduction | undefined> {
    const packing = this.#packing, { network } = packing;
    if (!(yield* this.#tightenRoot()) || !packing.kernels.tighten()) {
      this.#rootCutoff = -Infinity;
      return void this.goal.raiseLowerBound(Infinity);
    }
    const domains = packing.readDomains(), sizes = domains.map((values) => values.length);
    let cells = 0;
    for (const { scope } of network.functions) cells += tupleCount(scope, sizes);
    if (cells >= share * this.plan.cells) return;
    const top = Math.min(network.top, this.goal.cutoff);
    return yield* narrow({ ...network, top }, domains, packing.moves);
  }

  /** Searches until it is time to pause, and then gives false, or until the dive ends. */
  #advance(): boolean {
    const packing = this.#packing, { kernels } = packing, { counters } = this.goal;
    const frames = this.#frames, cells = this.#cells;
    while (packing.ticks() < SLICE) {
      const stays = this.#isSound && this.#hasFewLeft();
      if (stays || (this.#isSound && kernels.tighten())) {
        const x = stays ? cells[this.#length - 3] : kernels.select();
        if (x < 0) {
          this.#offer();
          return this.#isSound = false;
        }
        frames.push(this.#length);
        this.#branch(x);
        kernels.push();
      } else {
        this.#isSound = false;
        if (frames.length === 0 || counters.backtracks >= this.#backtracksEnd) return true;
        // The second branch needs no level of its own: nothing is left to come back to.
        this.#length = frames.pop()! + 3;
        cells[this.#length - 2] ^= 1;
        kernels.pop();
        counters.backtracks++;
      }
      counters.nodes++;
      this.#apply(cells, this.#length - 3);
      if (counters.backtracks >= counters.backtrackLimit) break;
    }
    return false;
  }

  /** Whether the last decision has refuted a value and left so few that sweeps would be wasted. */
  #hasFewLeft(): boolean {
    const at = this.#length - 3;
    if (at < 0 || this.#cells[at + 1] !== UNEQUAL) return false;
    const size = this.#packing.kernels.sizeOf(this.#cells[at]);
    return size > 1 && size <= FEW;
  }

  /** Costs may have been rounded down, so an assignment within the bound may yet be too dear. */
  #offer(): void {
    const { goal } = this, packing = this.#packing;
    const values = packing.readAssignment(), cost = packing.costOf(values);
    if (cost < Math.min(goal.cutoff, packing.network.top)) {
      goal.accept(values, cost, this.#frames.length);
    }
  }

  /** Adds the branch on `x` that is tried first. */
  #branch(x: number): void {
    const { kernels } = this.#packing, cells = this.#cells, at = this.#length;
    const value = kernels.cheapest(x), size = kernels.sizeOf(x), halves = size > MAX_ENUMERATED;
    const middle = kernels.valueAt(x, (size - 1) >> 1);
    cells[at] = x;
    cells[at + 1] = !halves ? EQUAL : value <= middle ? AT_MOST : ABOVE;
    cells[at + 2] = halves ? middle : value;
    this.#length += 3;
  }

  #apply(decisions: ArrayLike<number>, at: number): void {
    const x = decisions[at], relation = decisions[at + 1], value = decisions[at + 2];
    const low = relation < AT_MOST ? value : 0, keepsInside = (relation & 1) === 0;
    this.#isSound = this.#packing.kernels.restrict(x, low, value, keepsInside) !== 0;
  }

  /** Returns to the root. Gives true if no second branch on the way is left open. */
  #unwind(onOpen: Dive["onOpen"]): boolean {
    const packing = this.#packing, frames = this.#frames, cells = this.#cells;
    let complete = true;
    while (frames.length > 0) {
      const from = frames.pop()!;
      packing.kernels.pop();
      cells[from + 1] ^= 1;
      this.#apply(cells, from);
      if (!this.#isSound) continue;
      complete = false;
      onOpen?.(cells, from, from + 3, packing.lowerBound);
    }
    packing.kernels.pop();
    return complete;
  }
}
