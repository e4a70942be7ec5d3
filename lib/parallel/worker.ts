import { VARIABLE } from "../engine/layout.ts";
import type { State } from "../engine/state.ts";
import type { Task } from "../model/task.ts";
import type { Diver } from "../search/dive.ts";
import type { Counters, Goal } from "../search/goal.ts";
import { type Effort, type Line, type Order, packOpenNodes, type Report } from "./messages.ts";

/** Milliseconds between two looks at the line, and between two counts of a long search's work. */
const LISTENING_PERIOD = 3, COUNTING_PERIOD = 50;

/** Thrown to unwind a worker that has been told to stop. */
class Stopped extends Error {}

/** Serves one coordinator to the end. Whatever `work` throws is reported as a failure. */
export async function serve(
  line: Line,
  work: (post: Post, brief: unknown, index: number) => Promise<void>,
): Promise<void> {
  const post = new Post(line);
  try {
    const { brief, index } = await post.started();
    await work(post, brief, index);
  } catch (error) {
    if (!(error instanceof Stopped)) {
      post.report({ type: "failed", reason: String(error).split("\n")[0] });
    }
  }
  await post.stopped();
}

/** A worker's view of the run: the goal of its searches, and its link to the coordinator. */
export class Post implements Goal {
  cutoff = Infinity;
  incumbent: Int32Array | undefined;
  readonly counters: Counters = {
    nodes: 0,
    backtracks: 0,
    deadEndRemovals: 0,
    backtrackLimit: Infinity,
  };
  /** Whether solutions go out at once, or with the next report. */
  burst = true;
  /** While it is not set, news of solutions waits, so that all workers compute the same. */
  heedsOthers = false;
  #news: Extract<Order, { type: "best" }> | undefined;
  #start: Extract<Order, { type: "start" }> | undefined;
  readonly #dives: Extract<Order, { type: "dive" }>[] = [];
  #search: Diver | undefined;
  #isStopped = false;
  #unsent: Report | undefined;
  #ticks = 0;
  #counted: Effort = { nodes: 0, backtracks: 0, deadEndRemovals: 0, ticks: 0 };
  #listenedAt = 0;

  constructor(private readonly line: Line) {}

  accept(values: Int32Array, cost: number, depth: number): void {
    this.cutoff = Math.min(this.cutoff, cost);
    this.incumbent = values;
    this.#unsent = { type: "solution", values, cost, depth };
    if (this.burst) this.#sendEffort();
  }

  /** A worker sees a part of the search only, so the coordinator keeps the bound. */
  raiseLowerBound(): void {}

  report(report: Report): void {
    if (this.#unsent) this.line.send(this.#unsent);
    this.#unsent = undefined;
    this.line.send(report);
  }

  /** Runs a task, in touch with the coordinator. */
  async run<Result>(task: Task<Result>): Promise<Result> {
    for (let countedAt = performance.now();;) {
      const step = task.next();
      if (step.done) return step.value;
      this.#ticks += step.value;
      const now = performance.now();
      if (now - this.#listenedAt >= LISTENING_PERIOD) await this.#listen(false);
      if (now - countedAt < COUNTING_PERIOD) continue;
      countedAt = now;
      this.#sendEffort();
    }
  }

  finish(proved: boolean): void {
    this.#sendEffort();
    this.report({ type: "done", proved });
  }

  /** Makes the dives that it is told to, until it is stopped. */
  async dive(search: Diver, signature: string): Promise<void> {
    this.#search = search;
    this.report({ type: "ready", signature });
    for (;;) {
      while (this.#dives.length === 0) await this.#listen(true);
      const { prefix, backtracks } = this.#dives.shift()!, open: number[] = [];
      await this.run(search.explore({ prefix, backtracks, onOpen: packOpenNodes(open) }));
      this.report({ type: "dived", open, effort: this.#takeEffort() });
    }
  }

  async started(): Promise<{ brief: unknown; index: number }> {
    while (!this.#start) await this.#listen(true);
    return this.#start;
  }

  async stopped(): Promise<void> {
    while (!this.#isStopped) {
      this.#isStopped = (await this.line.receive(true)).some(({ type }) => type === "stop");
    }
  }

  async #listen(wait: boolean): Promise<void> {
    for (const order of await this.line.receive(wait)) {
      if (order.type === "start") this.#start = order;
      else if (order.type === "best") this.#news = order;
      else if (order.type === "dive") this.#dives.push(order);
      else if (order.type === "hurry") this.#search?.cutShort();
      else this.#isStopped = true;
    }
    if (this.#isStopped) throw new Stopped();
    this.#listenedAt = performance.now();
    const news = this.#news;
    if (!this.heedsOthers || !news || news.cutoff >= this.cutoff) return;
    this.cutoff = news.cutoff;
    this.incumbent = news.values;
  }

  #sendEffort(): void {
    // The count goes first, so that a solution is printed with the work that led to it.
    this.line.send({ type: "effort", effort: this.#takeEffort() });
    if (this.#unsent) this.line.send(this.#unsent);
    this.#unsent = undefined;
  }

  #takeEffort(): Effort {
    const before = this.#counted, now = this.#counted = { ...this.counters, ticks: this.#ticks };
    return {
      nodes: now.nodes - before.nodes,
      backtracks: now.backtracks - before.backtracks,
      deadEndRemovals: now.deadEndRemovals - before.deadEndRemovals,
      ticks: now.ticks - before.ticks,
    };
  }
}

/** Tells roots apart by what stored paths rely on: the free variables and their values. */
export function signatureOf(state: State): string {
  const { ints } = state;
  let hash = 0;
  for (let i = 0; i < state.freeCount; i++) {
    const x = ints[state.free + i], first = ints[x + VARIABLE.VALUES];
    for (let at = first; at < first + ints[x + VARIABLE.SIZE]; at++) {
      const mixed = Math.imul(ints[x + VARIABLE.INDEX] + 1, 0x9e3779b1) + ints[at];
      hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
    }
  }
  return `${state.freeCount} ${state.lowerBound} ${hash}`;
}
