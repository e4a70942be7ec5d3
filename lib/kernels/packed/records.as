// The records of packed search. A row is one 32-bit cost for each value of a variable, padded to
// whole vectors of four, and a value is held as its byte offset in a row.
//
// All that changes in search lies in the frame, so a level is saved and restored by one copy.

/** Deltas stay within this, give or take 2^21, so that a cost less eight of them cannot overflow. */
export const MAX_DELTA: i32 = 1 << 26;
/** Stands in a table for any cost that no solution can pay. */
export const FORBIDDEN: i32 = 1 << 29;
/** The unary cost of a removed value, and of the padding. */
export const REMOVED: i32 = 1 << 28;

/** Room for `count` pointers. */
@unmanaged
export class List {
  first: usize;
  end: usize;

  @inline
  get count(): i32 {
    return <i32> (this.end - this.first) >> 2;
  }

  @inline
  add(item: usize): void {
    store<usize>(this.end, item);
    this.end += 4;
  }

  /** The item must be there. */
  @inline
  remove(item: usize): void {
    const last = this.end - 4;
    let at = this.first;
    while (load<usize>(at) != item) at += 4;
    store<usize>(at, load<usize>(last));
    this.end = last;
  }
}

/** Its record is followed by four lists, and then by its unary costs. */
@unmanaged
export class Variable {
  index: i32;
  capacity: usize;
  /** The bytes of a row, and the part of it that has live values. */
  width: usize;
  low: usize;
  high: usize;
  /** Its unary costs when it last had all that its functions could give. Not in the frame. */
  marginals: usize;
  isRetired: bool;

  /** The live values, in order. */
  @inline
  get values(): List {
    return changetype<List>(changetype<usize>(this) + 32);
  }

  /** The links of the larger tables that it is in. */
  @inline
  get links(): List {
    return changetype<List>(changetype<usize>(this) + 40);
  }

  /** The arcs to the later variables, or to the earlier ones. */
  @inline
  arcs(later: bool): List {
    return changetype<List>(changetype<usize>(this) + 48 + (<usize> later << 3));
  }

  @inline
  get unary(): usize {
    return changetype<usize>(this) + VARIABLE_BYTES;
  }
}
export const VARIABLE_BYTES: usize = 64;

/** A function's hold on one variable. Its record is followed by the row of costs moved out of it. */
@unmanaged
export class Side {
  @inline
  get delta(): usize {
    return changetype<usize>(this) + SIDE_BYTES;
  }
}
export const SIDE_BYTES: usize = 16;

/** One side of a binary function. The residue of a pair is its cost in the table less two deltas. */
@unmanaged
export class Arc extends Side {
  to: Variable;
  twin: Arc;
  /** For each value of its own variable, a row of the other's. */
  table: usize;
  /** What it counts for in the choice of a variable. */
  weight: f32;
}

/** One side of a table of three or more variables. */
@unmanaged
export class Link extends Side {
  owner: Variable;
  factor: Factor;
  /** The link of the next variable, and so on round to this one. */
  next: Link;
  /** The table, with the others in the order of `next` and the owner's rows last. */
  table: usize;
}

@unmanaged
export class Factor {
  /** The variables that are not retired. */
  freeCount: i32;
  weight: f32;
}

/** The start of the frame. */
@unmanaged
export class Frame {
  /** The cost that every assignment has at least. */
  lower: i32;
  /** The first unused bytes of the frame and of the tables. */
  top: usize;
  tablesTop: usize;
  /** Set when a delta has reached `MAX_DELTA`. No more unary costs are extended then. */
  isSpent: bool;
  /** The direction of the next sweep. */
  goesForward: bool;

  /** The variables that are not retired, in order. */
  @inline
  get free(): List {
    return changetype<List>(changetype<usize>(this) + 16);
  }
}
export const FRAME_BYTES: usize = 32;

/** What is not restored on backtracking. */
@unmanaged
export class Books {
  frame: Frame;
  /** Only assignments that cost less are wanted. */
  upper: i32;
  ticks: i32;
  /** Whether no domain has more than four values. */
  isNarrow: bool;
  /** The variables, by index. */
  variables: usize;
  /** Room for the tuples of a table, two words each. */
  scratch: usize;
  /** Scratch for one variable: a row, and two words for each link. */
  share: usize;
  targets: usize;
  zeros: usize;
  /** The first unused byte of the saved frames. */
  stackTop: usize;
}

@inline
export function books(): Books {
  return changetype<Books>(16);
}

@inline
export function variable(index: i32): Variable {
  return load<Variable>(books().variables + (<usize> index << 2));
}

@inline
export function padded(bytes: usize): usize {
  return (bytes + 15) & ~15;
}

export function allocateInFrame(bytes: usize): usize {
  const frame = books().frame, start = frame.top;
  frame.top += padded(bytes);
  for (let at = start; at < frame.top; at += 16) v128.store(at, i32x4.splat(0));
  return start;
}

/** It may hold anything. */
@inline
export function allocateTable(bytes: usize): usize {
  const frame = books().frame, start = frame.tablesTop;
  frame.tablesTop += padded(bytes);
  return start;
}
