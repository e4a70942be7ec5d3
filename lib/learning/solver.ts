import { SLICE } from "../model/task.ts";
import { Analysis } from "./analysis.ts";
import { Clauses } from "./clauses.ts";
import { Decisions } from "./decisions.ts";
import { Sums } from "./sums.ts";
import type { Term } from "./term.ts";
import { Trail } from "./trail.ts";

/** `core`: the assumptions cannot all hold. `refuted`: nothing can, whatever is assumed. */
export type Outcome = "paused" | "solved" | "core" | "refuted";

const PAUSE = SLICE;
const CACHED_VARIABLES = 1 << 15;
/** It restarts when the recent glue is this many times the usual (Biere and Fröhlich, 2015). */
const RESTART_MARGIN = 1.1, MIN_RESTART = 30, RECENT = 1 / 32, USUAL = 1 / 4096;
/** The conflicts before the first deletion of clauses, and how many more before each next one. */
const FIRST_REDUCTION = 2000, REDUCTION_STEP = 200;

/** Conflict-driven clause learning over bounds of integer variables, with clauses and sums. */
export class Solver {
  readonly trail = new Trail();
  readonly decisions = new Decisions(this.trail);
  readonly sums = new Sums(this.trail);
  private readonly clauses = new Clauses(this.trail);
  readonly analysis = new Analysis(this.trail, this.clauses, this.sums, this.decisions);
  conflicts = 0;
  nodes = 0;
  /** After the outcome `core`: indexes of assumptions, and a clause that denies one of them. */
  core: number[] = [];
  coreClause: number[] = [];
  private isRefuted = false;
  /** They are all made at level 1, so that a restart need not make them again. */
  private assumptions: readonly number[] = [];
  private assumed = 0;
  /** By event of level 1, counted from its start: the assumption that made it. */
  private readonly assumedAt: number[] = [];
  private reserved = 0;
  private recentGlue = 0;
  private usualGlue = 0;
  private nextRestart = MIN_RESTART;
  private nextReduction = FIRST_REDUCTION;
  private reductions = 0;

  /** The memory in use, in cells. */
  get size(): number {
    return this.clauses.top + this.sums.size + this.trail.literalCount;
  }

  /** A step takes longer the less of the problem fits in the cache. */
  takeTicks(): number {
    const { ticks } = this.trail;
    this.trail.ticks = 0;
    return Math.ceil(ticks * (1.25 + Math.min(3, this.trail.variableCount / CACHED_VARIABLES)));
  }

  /** At level 0. The array is overwritten. */
  addClause(literals: number[]): void {
    const { trail } = this, { truth, viewOf } = trail;
    trail.ticks += 24 + 4 * literals.length;
    if (literals.length > 2) literals.sort((a, b) => a - b);
    else if (literals[0] > literals[1]) literals.reverse();
    let size = 0;
    for (const literal of literals) {
      if (truth[literal] > 0) return;
      const isImplied = size > 0 && viewOf[literals[size - 1]] === viewOf[literal];
      if (truth[literal] === 0 && !isImplied) literals[size++] = literal;
    }
    if (size === 0) this.isRefuted = true;
    else if (size === 1) trail.assign(literals[0], 0);
    else {
      if (size < literals.length) literals.length = size;
      this.clauses.reserve();
      this.clauses.add(literals, 0);
    }
  }

  /** At level 0. Gives the number of the sum. */
  addSum(terms: readonly Term[], capacity: number): number {
    this.sums.reserve();
    return this.sums.add(terms, capacity);
  }

  /** Returns to level 0, and from then on searches only where these literals hold. */
  assume(literals: readonly number[]): void {
    this.backjump(0);
    this.assumptions = literals;
  }

  /** Makes room for the variables that have been added. */
  reserve(): void {
    if (this.reserved === this.trail.variableCount) return;
    this.reserved = this.trail.variableCount;
    for (const part of [this.decisions, this.sums, this.clauses, this.analysis]) part.reserve();
  }

  /** Goes on until it has an answer, a slice of work is done, or `conflicts` reaches the limit. */
  search(conflictLimit: number): Outcome {
    const { trail } = this;
    this.reserve();
    while (!this.isRefuted) {
      const causes = this.propagate();
      if (causes >= 0) {
        if (this.resolve(causes)) return "core";
        if (this.conflicts >= conflictLimit) return "paused";
      } else if (trail.ticks >= PAUSE) return "paused";
      else if (this.conflicts >= this.nextReduction) this.reduce();
      else if (this.assumed < this.assumptions.length) {
        if (!this.assumeNext()) return "core";
      } else if (this.conflicts >= this.nextRestart && this.isStuck()) {
        this.nextRestart = this.conflicts + MIN_RESTART;
        this.backjump(Math.min(1, this.assumptions.length));
      } else {
        const literal = this.decisions.next();
        if (literal === 0) return "solved";
        this.nodes++;
        trail.openLevel();
        trail.assign(literal, 0);
      }
    }
    return "refuted";
  }

  backjump(level: number): void {
    const { trail, sums, decisions } = this;
    if (trail.level <= level) return;
    const end = trail.levelEnds[level];
    trail.ticks += 6 * (trail.length - end);
    for (let event = trail.length - 1; event >= end; event--) {
      const literal = trail.literal[event], view = trail.viewOf[literal];
      if (event < trail.head) sums.refund(view, trail.before[event], literal);
      decisions.release(view);
      trail.undoLast();
    }
    trail.head = end;
    trail.level = level;
    if (level === 0) this.assumed = 0;
    while (sums.dequeue() >= 0);
  }

  /** Gives the number of causes of a conflict, or -1 at a fixpoint or when it is time to pause. */
  private propagate(): number {
    const { trail, sums, clauses } = this, { causes } = this.analysis;
    while (trail.ticks < PAUSE) {
      if (trail.head < trail.length) {
        const literal = trail.literal[trail.head], before = trail.before[trail.head++];
        const sum = sums.charge(trail.viewOf[literal], before, literal);
        if (sum >= 0) return sums.explainConflict(sum, causes);
        const clause = clauses.propagate(before, literal);
        if (clause === 0) continue;
        clauses.markUsed(clause);
        return clauses.explain(clause, -1, causes, 0);
      }
      const sum = sums.dequeue();
      if (sum < 0) break;
      if (!sums.propagate(sum)) return sums.explainConflict(sum, causes);
    }
    return -1;
  }

  /** Learns from a conflict. Gives true if it is a core. */
  private resolve(causes: number): boolean {
    const { analysis, trail } = this, level = analysis.levelOf(causes);
    this.conflicts++;
    if (level === 0) {
      this.isRefuted = true;
      return false;
    }
    if (level === 1 && this.assumptions.length > 0) {
      this.findCore(causes);
      return true;
    }
    this.backjump(analysis.learn(causes, level));
    const { clause, glue } = analysis;
    trail.assign(clause[0], clause.length > 1 ? this.clauses.add(clause, glue) : 0);
    this.decisions.decay();
    this.recentGlue += (glue - this.recentGlue) * Math.max(RECENT, 1 / this.conflicts);
    this.usualGlue += (glue - this.usualGlue) * Math.max(USUAL, 1 / this.conflicts);
    return false;
  }

  /** Gives false if the assumption is false already. */
  private assumeNext(): boolean {
    const { trail } = this, index = this.assumed++, literal = this.assumptions[index];
    if (trail.level === 0) trail.openLevel();
    trail.ticks += 4;
    if (trail.truth[literal] === 0) {
      this.assumedAt[trail.length - trail.levelEnds[0]] = index;
      trail.assign(literal, 0);
    }
    if (trail.truth[literal] > 0) return true;
    const denial = this.analysis.causes[0] = trail.negation[literal];
    this.findCore(1);
    this.core.push(index);
    this.coreClause.push(denial);
    return false;
  }

  private findCore(causes: number): void {
    const { trail } = this;
    this.core = [];
    this.coreClause = [];
    this.analysis.trace(causes, (event, literal) => {
      this.core.push(this.assumedAt[event - trail.levelEnds[0]]);
      this.coreClause.push(trail.negation[literal]);
    });
    this.backjump(0);
  }

  private isStuck(): boolean {
    return this.recentGlue > RESTART_MARGIN * this.usualGlue;
  }

  private reduce(): void {
    this.backjump(0);
    this.clauses.reduce();
    this.nextReduction = this.conflicts + FIRST_REDUCTION + REDUCTION_STEP * ++this.reductions;
  }
}
