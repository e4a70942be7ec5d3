/**
 * A long computation that can be paused. It yields every few milliseconds, giving the work done
 * since its last pause in ticks (roughly, table cells visited). Ticks do not depend on the clock,
 * so tasks that are interleaved by them stay deterministic.
 */
export type Task<Result> = Generator<number, Result, void>;

/** How many ticks a task should do between two pauses. */
export const SLICE = 1 << 18;

/** Tells a loop with uneven steps when to pause: `if (pace.due(cells)) yield pace.take()`. */
export class Pace {
  #ticks = 0;

  due(ticks: number): boolean {
    return (this.#ticks += ticks) >= SLICE;
  }

  take(): number {
    const ticks = this.#ticks;
    this.#ticks = 0;
    return ticks;
  }
}

/** Runs a task to its end without a break. */
export function finish<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** The longest that timers, signals and other callers are kept waiting, in milliseconds. */
const TURN = 40;
/** Deno takes 9 ms to load its timers, which a process that ends by this time is spared. */
const FIRST_TURN_ENDS = performance.now() + 4 * TURN;

/** Deno looks for signals only once in about 24 rounds of a loop that has callbacks ready. */
const ROUNDS = 32;

/**
 * Lets the event loop deliver whatever is due. `setTimeout` would idle for 2 ms, ten times as long,
 * so it serves browsers only; messages on a channel can starve timers.
 */
export async function nextTurn(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
  if (!setImmediate) return await new Promise((resolve) => setTimeout(resolve));
  for (let round = 0; round < ROUNDS; round++) {
    await new Promise<void>((resolve) => setImmediate(resolve));
  }
}

/** Runs a task while keeping the event loop alive. Rejects with the signal's reason on abort. */
export async function drive<Result>(task: Task<Result>, signal?: AbortSignal): Promise<Result> {
  let turnEnds = Math.max(performance.now() + TURN, FIRST_TURN_ENDS);
  for (;;) {
    signal?.throwIfAborted();
    const step = task.next();
    if (step.done) return step.value;
    if (performance.now() >= turnEnds) {
      await nextTurn();
      turnEnds = performance.now() + TURN;
    }
  }
}
