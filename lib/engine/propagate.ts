import type { Task } from "../model/task.ts";
import { SLICE as SLICE_TICKS } from "../model/task.ts";
import { findFullSupports, findSupports, hasFullSupport, projectAssigned } from "./binary.ts";
import { removeDeadEnds } from "./dead_end.ts";
import { tryEliminate } from "./eliminate.ts";
import { findExistentialSupport } from "./existential.ts";
import { ARC, INT_CELL, LINK, NODE, QUEUE, VARIABLE } from "./layout.ts";
import {
  clearQueues,
  dequeue,
  dequeuePropagator,
  dequeueRaised,
  enqueue,
  enqueueRaised,
  wake,
  wakeWatchers,
} from "./queues.ts";
import type { State } from "./state.ts";
import { needsPruning, pruneByBounds } from "./unary.ts";

const { TO } = ARC;
const { TICKS } = INT_CELL;
const { PROPAGATOR } = LINK;
const { COUNT, NEXT, TWIN } = NODE;
const { ASSIGNED, DEAD_END, ELIMINATION, EXISTENTIAL, SHRUNK } = QUEUE;
const { ARCS, LINKS, RANK, SIZE, SUPPORT, VALUES } = VARIABLE;
const SLICE = SLICE_TICKS;

export type Outcome = "consistent" | "failed" | "paused";

/**
 * Runs the queues, the cheapest and most telling first, until they are empty or the bounds meet.
 * It pauses once the state has a slice of ticks: take them, and call it again. After a failure the
 * state is good for nothing but `pop`.
 */
export function propagate(state: State): Outcome {
  const { techniques } = state, { consistency } = techniques;
  if (consistency < 2 || state.revisions <= revisionLimit(state)) return runQueues(state);
  // A tiny cost can circle through functions and move a little of a huge one on each lap. Plain arc
  // consistency moves costs one way only, so it ends such a propagation, at a weaker fixpoint.
  state.isWeakened = true;
  techniques.consistency = 1;
  const outcome = runQueues(state);
  techniques.consistency = consistency;
  return outcome;
}

function revisionLimit(state: State): number {
  return 256 * (state.variableCount + state.propagators.length + 64);
}

function runQueues(state: State): Outcome {
  const { ints, costs } = state, { consistency, deadEnd, eliminationDegree } = state.techniques;
  for (let sound = true;;) {
    if (!sound) {
      clearQueues(state);
      state.revisions = 0;
      return "failed";
    }
    if ((ints[TICKS] += 8) > SLICE) return "paused";
    state.revisions++;
    let x: number;
    if ((x = dequeue(ints, ASSIGNED)) !== 0) sound = onAssigned(state, x);
    else if ((x = dequeue(ints, EXISTENTIAL)) !== 0) {
      if (consistency === 4 && state.isFree(x)) sound = findExistentialSupport(state, x);
    } else if ((x = dequeueRaised(state)) !== 0) {
      if (consistency > 1 && state.isFree(x)) sound = onRaised(state, x);
    } else if ((x = dequeue(ints, SHRUNK)) !== 0) {
      if (consistency > 0 && state.isFree(x)) sound = onShrunk(state, x);
    } else if (needsPruning(costs)) sound = pruneByBounds(state);
    else if (state.firstWaiting !== null) {
      const propagator = dequeuePropagator(state)!;
      if (consistency > 0 && propagator.active) sound = propagator.propagate();
    } else if ((x = dequeue(ints, DEAD_END)) !== 0) {
      if (deadEnd !== "none" && state.isFree(x)) sound = removeDeadEnds(state, x);
    } else if ((x = dequeue(ints, ELIMINATION)) !== 0) {
      if (eliminationDegree >= 0 && state.isFree(x)) sound = tryEliminate(state, x);
    } else {
      state.revisions = 0;
      const outcome = state.strengthen?.() ?? "unchanged";
      if (outcome === "unchanged") return "consistent";
      sound = outcome === "changed";
    }
  }
}

/** `propagate` to its end, as a task. Gives false on failure. */
export function* propagateFully(state: State): Task<boolean> {
  for (;;) {
    const outcome = propagate(state);
    if (outcome !== "paused") return outcome === "consistent";
    yield state.takeTicks();
  }
}

/** Queues everything, for when nothing is known to be consistent. */
export function enqueueAll(state: State): void {
  const { ints } = state;
  for (let rank = state.variableCount - 1; rank >= 0; rank--) {
    const x = ints[state.byRank + rank];
    if (!state.isFree(x)) continue;
    if (ints[x + SIZE] === 1) enqueue(ints, ASSIGNED, x);
    enqueueRaised(state, x);
    enqueue(ints, SHRUNK, x);
    enqueue(ints, EXISTENTIAL, x);
    enqueue(ints, DEAD_END, x);
    enqueue(ints, ELIMINATION, x);
  }
  for (const propagator of state.propagators) wake(state, propagator);
}

/** Hands the functions of an assigned variable over to its neighbours. */
function onAssigned(state: State, x: number): boolean {
  const { ints } = state, value = ints[ints[x + VALUES]];
  state.retire(x);
  ints[TICKS] += 8 * (ints[x + ARCS + COUNT] + ints[x + LINKS + COUNT]);
  for (let arc = ints[x + ARCS + NEXT]; arc !== x + ARCS; arc = ints[arc + NEXT]) {
    const y = ints[arc + TO];
    state.unlink(ints[arc + TWIN]);
    if (!projectAssigned(state, arc, value)) return false;
    if (ints[y + ARCS + COUNT] <= 2) enqueue(ints, ELIMINATION, y);
    enqueue(ints, DEAD_END, y);
  }
  for (let link = ints[x + LINKS + NEXT]; link !== x + LINKS; link = ints[link + NEXT]) {
    if (!state.propagators[ints[link + PROPAGATOR]].onAssigned(link)) return false;
  }
  return true;
}

/** Repairs the full supports that lower ranks had in `y`, and tests those of higher ranks' supports. */
function onRaised(state: State, y: number): boolean {
  const { ints } = state, rank = ints[y + RANK], existential = state.techniques.consistency === 4;
  ints[TICKS] += 8 * ints[y + ARCS + COUNT];
  for (let arc = ints[y + ARCS + NEXT]; arc !== y + ARCS; arc = ints[arc + NEXT]) {
    const x = ints[arc + TO];
    if (ints[x + RANK] < rank) {
      if (!findFullSupports(state, x, ints[arc + TWIN])) return false;
    } else if (
      existential && ints[x + EXISTENTIAL] === 0 &&
      !hasFullSupport(state, ints[arc + TWIN], ints[x + SUPPORT])
    ) enqueue(ints, EXISTENTIAL, x);
  }
  wakeWatchers(state, y);
  return true;
}

/** Repairs the supports that were in the values that `y` has lost. */
function onShrunk(state: State, y: number): boolean {
  const { ints } = state, { consistency } = state.techniques;
  // Lower ranks have full supports, which cost nothing and so are covered by `onRaised`.
  const rank = consistency === 1 ? -1 : ints[y + RANK];
  ints[TICKS] += 8 * ints[y + ARCS + COUNT];
  if (consistency !== 2) {
    for (let arc = ints[y + ARCS + NEXT]; arc !== y + ARCS; arc = ints[arc + NEXT]) {
      const x = ints[arc + TO];
      if (ints[x + RANK] > rank && !findSupports(state, x, ints[arc + TWIN])) return false;
    }
  }
  wakeWatchers(state, y);
  return true;
}
