import { grown } from "./arrays.ts";
import type { Trail } from "./trail.ts";

/** A clause is its size, its glue (0 if it was given), its last use, then its literals. */
const GLUE = 1, USED = 2, LITERALS = 3;
/** A list of watches is its start, end and limit in the pool. */
const END = 1, LIMIT = 2, LIST = 3;
/** Learned clauses of up to this glue stay for ever, and up to that while they are used. */
const CORE_GLUE = 2, USEFUL_GLUE = 6;

/** Clauses under two watched literals (Moskewicz et al., 2001). */
export class Clauses {
  private cells = new Int32Array(1024);
  /** The end of the last clause. No clause is at 0. */
  top = 1;
  /** By literal: the clauses to visit when it becomes true. */
  private lists = new Int32Array(0);
  /** A bit for each literal that has had a watch, so that a leap of a bound skips the others. */
  private watched = new Int32Array(0);
  /** Pairs of a literal that would satisfy the clause, and the clause, negated if it is binary. */
  private pool = new Int32Array(1024);
  private poolTop = 0;
  private round = 0;

  constructor(private readonly trail: Trail) {}

  /** Call after adding variables. */
  reserve(): void {
    const { literalCount } = this.trail;
    this.lists = grown(this.lists, LIST * literalCount);
    this.watched = grown(this.watched, (literalCount >> 5) + 1);
  }

  /** Stores a clause of two literals or more, and watches the first two. */
  add(literals: readonly number[], glue: number): number {
    const clause = this.top, size = literals.length;
    const cells = this.cells = grown(this.cells, this.top += LITERALS + size);
    cells[clause] = size;
    cells[clause + GLUE] = glue;
    cells[clause + USED] = this.round;
    for (let i = 0; i < size; i++) cells[clause + LITERALS + i] = literals[i];
    this.attach(clause);
    return clause;
  }

  /** Visits the watches of the literals above `before` up to `literal`. Gives a false clause, or 0. */
  propagate(before: number, literal: number): number {
    if (literal === before + 1) return this.visit(literal);
    const { watched } = this;
    this.trail.ticks += (literal - before) >> 7;
    for (let at = literal; at > before; at--) {
      const bits = watched[at >> 5] << (31 - (at & 31));
      if (bits === 0) at &= ~31;
      else if ((at -= Math.clz32(bits)) > before) {
        const conflict = this.visit(at);
        if (conflict !== 0) return conflict;
      }
    }
    return 0;
  }

  /** Writes the negations of a clause's literals, but for `implied`, from `at` on. Gives the end. */
  explain(clause: number, implied: number, into: number[], at: number): number {
    const { cells } = this, { negation } = this.trail, end = clause + LITERALS + cells[clause];
    for (let i = clause + LITERALS; i < end; i++) {
      if (cells[i] !== implied) into[at++] = negation[cells[i]];
    }
    return at;
  }

  markUsed(clause: number): void {
    this.cells[clause + USED] = this.round;
  }

  /**
   * At a fixpoint of level 0, drops what is decided, and the worse half of the learned clauses by
   * their glue (Audemard and Simon, 2009).
   */
  reduce(): void {
    const { cells, lists, top, trail } = this, { truth, negation } = trail, doubtful = [];
    for (let clause = 1; clause < top; clause += LITERALS + cells[clause]) {
      const glue = cells[clause + GLUE], idle = this.round - cells[clause + USED];
      if (glue > CORE_GLUE && (glue > USEFUL_GLUE || idle > 1)) doubtful.push(clause);
      for (let i = 0; i < 2; i++) {
        const list = LIST * negation[cells[clause + LITERALS + i]];
        lists[list + END] = lists[list];
      }
    }
    doubtful.sort((a, b) =>
      cells[a + USED] - cells[b + USED] || cells[b + GLUE] - cells[a + GLUE] || cells[b] - cells[a]
    );
    for (let i = 0; i < doubtful.length >> 1; i++) cells[doubtful[i] + GLUE] = -1;
    this.top = 1;
    for (let clause = 1, end; clause < top; clause = end) {
      end = clause + LITERALS + cells[clause];
      const moved = this.top, glue = cells[clause + GLUE], used = cells[clause + USED];
      let to = moved + LITERALS, stays = glue >= 0;
      for (let i = clause + LITERALS; stays && i < end; i++) {
        if (truth[cells[i]] === 0) cells[to++] = cells[i];
        else stays = truth[cells[i]] < 0;
      }
      if (!stays) continue;
      cells[moved] = to - moved - LITERALS;
      cells[moved + GLUE] = glue;
      cells[moved + USED] = used;
      this.top = to;
      this.attach(moved);
    }
    this.round++;
    trail.ticks += top + 32 * doubtful.length;
  }

  private visit(trigger: number): number {
    const { trail, cells, lists } = this, { truth, negation } = trail;
    const list = LIST * trigger, start = lists[list], end = lists[list + END];
    const falsified = negation[trigger];
    let { pool } = this, from = start, to = start, conflict = 0, ticks = 0;
    while (from < end) {
      const blocker = pool[to] = pool[from], clause = pool[to + 1] = pool[from + 1];
      from += 2;
      to += 2;
      if (truth[blocker] > 0 || conflict !== 0) continue;
      if (clause < 0) {
        if (truth[blocker] < 0) conflict = -clause;
        else trail.assign(blocker, -clause);
        continue;
      }
      ticks += 3;
      const at = clause + LITERALS, other = cells[at] ^ cells[at + 1] ^ falsified;
      pool[to - 2] = other;
      if (truth[other] > 0) continue;
      const last = at + cells[clause];
      let i = at + 2;
      while (i < last && truth[cells[i]] < 0) i++;
      ticks += (i - at) >> 2;
      if (i < last) {
        cells[at] = other;
        this.watch(negation[cells[at + 1] = cells[i]], other, clause);
        cells[i] = falsified;
        pool = this.pool;
        to -= 2;
        ticks += 2;
      } else if (truth[other] < 0) conflict = clause;
      else trail.assign(other, clause);
    }
    lists[list + END] = to;
    trail.ticks += 2 + ticks + ((end - start) >> 1);
    return conflict;
  }

  private attach(clause: number): void {
    const { cells } = this, { negation } = this.trail, tag = cells[clause] === 2 ? -clause : clause;
    const first = cells[clause + LITERALS], second = cells[clause + LITERALS + 1];
    this.watch(negation[first], second, tag);
    this.watch(negation[second], first, tag);
  }

  private watch(trigger: number, blocker: number, tag: number): void {
    const { lists } = this, list = LIST * trigger;
    if (lists[list + END] === lists[list + LIMIT]) this.relocate(trigger);
    const at = lists[list + END];
    this.pool[at] = blocker;
    this.pool[at + 1] = tag;
    lists[list + END] = at + 2;
  }

  private relocate(trigger: number): void {
    const { lists, poolTop: start } = this, list = LIST * trigger;
    const from = lists[list], length = lists[list + END] - from;
    const pool = this.pool = grown(this.pool, this.poolTop += 2 * length + 4);
    for (let i = 0; i < length; i++) pool[start + i] = pool[from + i];
    lists[list] = start;
    lists[list + END] = start + length;
    lists[list + LIMIT] = this.poolTop;
    this.watched[trigger >> 5] |= 1 << (trigger & 31);
  }
}
