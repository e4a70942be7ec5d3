import { grown } from "./arrays.ts";
import type { Clauses } from "./clauses.ts";
import type { Decisions } from "./decisions.ts";
import type { Sums } from "./sums.ts";
import type { Trail } from "./trail.ts";

const IMPLIED = 1, FREE = 2;
/** Minimisation follows reasons this deep, and through sums of up to this many other terms. */
const MAX_DEPTH = 32, MAX_PEERS = 8;

/** Turns a conflict into a clause, or into the decisions that caused it. */
export class Analysis {
  /** The literals, all true, that cannot hold together. The caller writes the first of them. */
  readonly causes: number[] = [];
  /** The last clause learned. Its first literal is implied at the level of its second. */
  readonly clause: number[] = [];
  /** The number of levels in it. */
  glue = 0;
  /**
   * An analysis cannot pause, and reads a long sum once for each bound that the sum has moved. So
   * after this many ticks it blames all the decisions.
   */
  maxTicks = 1 << 24;
  /** By event: the strongest of its literals that the conflict needs, or 0. */
  private needed = new Int32Array(0);
  /** By event: whether the rest of the clause implies it, if that is known. */
  private verdict = new Int8Array(0);
  /** By level and by view: the last conflict that had it in its clause. */
  private levelStamps = new Int32Array(0);
  private viewStamps = new Int32Array(0);
  private stamp = 0;
  private readonly earlier: number[] = [];
  private readonly judged: number[] = [];

  constructor(
    private readonly trail: Trail,
    private readonly clauses: Clauses,
    private readonly sums: Sums,
    private readonly decisions: Decisions,
  ) {}

  /** Call after adding variables. */
  reserve(): void {
    const events = this.trail.literalCount >> 1;
    this.needed = grown(this.needed, events);
    this.verdict = grown(this.verdict, events);
    this.levelStamps = grown(this.levelStamps, events + 2);
    this.viewStamps = grown(this.viewStamps, 2 * this.trail.variableCount);
  }

  /** The highest level of the first `count` causes. */
  levelOf(count: number): number {
    let last = -1;
    for (let i = 0; i < count; i++) last = Math.max(last, this.trail.eventOf(this.causes[i]));
    return last < 0 ? 0 : this.trail.levelOf[last];
  }

  /**
   * Resolves the first `count` causes to the first unique implication point of their highest level
   * (Zhang et al., 2001). Gives the level at which `clause` implies its first literal.
   */
  learn(count: number, level: number): number {
    const { trail, needed, causes, earlier } = this, { levelOf } = trail;
    const deadline = trail.ticks + this.maxTicks;
    let open = 0, event = trail.length;
    earlier.length = 0;
    for (;;) {
      for (let i = 0; i < count; i++) {
        const cause = this.need(causes[i]);
        if (cause < 0) continue;
        if (levelOf[cause] === level) open++;
        else earlier.push(cause);
      }
      trail.ticks += 8 + 3 * count;
      do event--; while (needed[event] === 0);
      if (--open === 0) return this.assemble(event);
      if (trail.ticks > deadline) return this.learn(this.blameDecisions(level), level);
      if (trail.reason[event] > 0) this.clauses.markUsed(trail.reason[event]);
      count = this.explain(event, needed[event], 0);
      needed[event] = 0;
    }
  }

  /** Traces the first `count` causes back to decisions, and tells what it needs of each. */
  trace(count: number, onDecision: (event: number, literal: number) => void): void {
    const { trail, needed, causes } = this, deadline = trail.ticks + this.maxTicks;
    for (let event = trail.length - 1; event >= trail.levelEnds[0]; event--) {
      for (trail.ticks += 1 + 3 * count; count > 0;) this.need(causes[--count]);
      const isLate = trail.ticks > deadline,
        literal = isLate ? trail.literal[event] : needed[event];
      if (literal === 0) continue;
      if (trail.reason[event] === 0) onDecision(event, literal);
      else if (!isLate) count = this.explain(event, literal, 0);
      needed[event] = 0;
    }
  }

  /** Starts over with the decisions up to a level as the causes. Gives their number. */
  private blameDecisions(level: number): number {
    const { trail, causes } = this;
    let count = 0;
    this.needed.fill(0, 0, trail.length);
    for (let event = trail.levelEnds[0]; event < trail.length; event++) {
      if (trail.reason[event] === 0 && trail.levelOf[event] <= level) {
        causes[count++] = trail.literal[event];
      }
    }
    return count;
  }

  /** Gives the literal's event if the conflict has not met it yet, or else -1. */
  private need(literal: number): number {
    const event = this.trail.eventOf(literal);
    if (event < 0) return -1;
    const known = this.needed[event];
    if (literal > known) this.needed[event] = literal;
    if (known !== 0) return -1;
    this.decisions.bump(literal);
    return event;
  }

  private explain(event: number, literal: number, at: number): number {
    const reason = this.trail.reason[event];
    return reason > 0
      ? this.clauses.explain(reason, this.trail.literal[event], this.causes, at)
      : this.sums.explain(~reason, literal, event, this.causes, at);
  }

  private assemble(point: number): number {
    const { trail, needed, earlier, clause, levelStamps, viewStamps, judged } = this;
    const { levelOf, viewOf, negation } = trail;
    let stamp = ++this.stamp;
    for (const event of earlier) levelStamps[levelOf[event]] = stamp;
    const kept = Int32Array.from(
      earlier.filter((event) => !this.follows(event, needed[event], 0, 0)),
    );
    kept.sort();
    stamp = ++this.stamp;
    clause.length = 0;
    this.glue = 0;
    let backjump = 0;
    // From the last event back, so that the strongest literal of each view is the one that stays.
    for (let i = kept.length; i >= 0; i--) {
      const event = i === kept.length ? point : kept[i], view = viewOf[needed[event]];
      if (viewStamps[view] === stamp) continue;
      viewStamps[view] = stamp;
      if (clause.push(negation[needed[event]]) === 2) backjump = levelOf[event];
      if (levelStamps[levelOf[event]] !== stamp) this.glue++;
      levelStamps[levelOf[event]] = stamp;
    }
    needed[point] = 0;
    for (const event of earlier) needed[event] = 0;
    while (judged.length > 0) this.verdict[judged.pop()!] = 0;
    trail.ticks += 128 + 8 * earlier.length;
    return backjump;
  }

  /** Whether earlier literals of the clause imply a literal of an event (Sörensson and Biere, 2009). */
  private follows(event: number, literal: number, at: number, depth: number): boolean {
    const { trail, causes, verdict } = this, reason = trail.reason[event];
    if (reason === 0 || depth > MAX_DEPTH) return false;
    if (reason < 0 && this.sums.peersOf(~reason) > MAX_PEERS) return false;
    const end = this.explain(event, literal, at);
    trail.ticks += 4 + 2 * (end - at);
    for (let i = at; i < end; i++) {
      const cause = trail.eventOf(causes[i]);
      if (cause < 0 || this.needed[cause] >= causes[i]) continue;
      if (verdict[cause] === 0) {
        const isImplied = this.levelStamps[trail.levelOf[cause]] === this.stamp &&
          this.follows(cause, trail.literal[cause], end, depth + 1);
        verdict[cause] = isImplied ? IMPLIED : FREE;
        this.judged.push(cause);
      }
      if (verdict[cause] === FREE) return false;
    }
    return true;
  }
}
