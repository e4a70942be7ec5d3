import { SLICE, type Task } from "../model/task.ts";
import type { BestFirstOptions } from "../search/best_first.ts";
import type { Goal } from "../search/goal.ts";
import { Frontier } from "./frontier.ts";
import type { Crew, Effort, Report, Size } from "./messages.ts";

/** What the workers are to do, and for whom. */
export interface Mission {
  readonly goal: Goal;
  /** Sent to each worker as it is. */
  readonly brief: unknown;
  /** Present if they share one tree. Otherwise each runs a search of its own. */
  readonly tree?: BestFirstOptions;
  /** Cut dives short while a worker has nothing to do. */
  readonly burst: boolean;
  /** The coordinator has no core of its own, so a worker rests while it is occupied. */
  readonly sharesCores: boolean;
  isOver(): boolean;
  announce(size: Size, bound: number): void;
  note(text: string, level: number): void;
  warn(text: string): void;
}

/** The longest that the coordinator works on its own without a look at the reports, in milliseconds. */
const ABSENCE = 3;
/** It is occupied while the workers are this many ticks ahead of its own tasks. */
const BACKLOG = 16 * SLICE;

/** Directs a crew. The goal's bounds are true at all times. */
export class Coordinator {
  /** The workers' ticks that `progress` has yet to give. */
  private ticks = 0;
  private awaitsWorkers = false;
  /** Whether its own work fills its time. */
  private isOccupied = false;
  private readonly states: ("alone" | "diving" | "done" | "lost")[];
  private readonly hurried: boolean[];
  private readonly frontier: Frontier | undefined;
  private signature: string | undefined;
  private sharedCutoff: number;

  constructor(private readonly crew: Crew, private readonly mission: Mission) {
    const { brief, tree, goal } = mission;
    this.states = Array.from({ length: crew.size }, () => "alone");
    this.hurried = this.states.map(() => false);
    this.frontier = tree && new Frontier(crew.size, tree);
    this.sharedCutoff = goal.cutoff;
    this.states.forEach((_, index) => crew.send(index, { type: "start", brief, index }));
  }

  /** Stands for the workers' search among other tasks. It ends when they have all finished or are lost. */
  *progress(): Task<void> {
    while (this.isBusy) {
      const ticks = Math.min(this.ticks, SLICE);
      this.ticks -= ticks;
      this.awaitsWorkers = ticks === 0;
      yield ticks;
    }
  }

  /** Runs a task, which may be or include `progress`, until it ends or the mission is over. */
  async attend<Result>(task: Task<Result>): Promise<Result | undefined> {
    for (let leftAt = performance.now(); !this.mission.isOver();) {
      const step = task.next();
      if (step.done) return step.value;
      const waits = this.awaitsWorkers;
      if (!waits && performance.now() - leftAt < ABSENCE) continue;
      this.awaitsWorkers = false;
      this.isOccupied = !waits && this.ticks > BACKLOG;
      for (const [worker, report] of await this.crew.receive(waits)) this.hear(worker, report);
      this.direct();
      leftAt = performance.now();
    }
  }

  dismiss(): void {
    this.crew.dismiss();
  }

  private get isBusy(): boolean {
    return this.states.some((state) => state === "alone" || state === "diving");
  }

  get isDeserted(): boolean {
    return this.states.every((state) => state === "lost");
  }

  private hear(worker: number, report: Report): void {
    const { mission, states } = this, { goal } = mission;
    if (states[worker] === "lost") return;
    switch (report.type) {
      case "root":
        return mission.announce(report.size, report.bound);
      case "ready":
        if (report.signature === (this.signature ??= report.signature)) states[worker] = "diving";
        else this.lose(worker, "its root differs from that of the others");
        return;
      case "solution":
        if (report.cost < goal.cutoff) goal.accept(report.values, report.cost, report.depth);
        return this.share(report.values);
      case "effort":
        return this.count(report.effort);
      case "dived":
        this.hurried[worker] = false;
        this.count(report.effort);
        return this.frontier!.settle(worker, report.open);
      case "done":
        states[worker] = "done";
        if (report.proved) goal.raiseLowerBound(Infinity);
        return;
      case "note":
        return mission.note(report.text, report.level);
      case "failed":
        return this.lose(worker, report.reason);
    }
  }

  /** Gives out nodes: one to each worker, and while there are plenty, a second to hide the delay. */
  private direct(): void {
    const { frontier, crew, states, hurried, mission: { goal, burst, sharesCores } } = this;
    if (!frontier) return;
    goal.raiseLowerBound(frontier.leastBound);
    if (goal.cutoff < this.sharedCutoff) this.share(goal.incumbent);
    const diving = states.flatMap((state, worker) => state === "diving" ? [worker] : []);
    if (this.isOccupied && sharesCores && diving.length > 1) diving.pop();
    let starved = false;
    for (let held = 0; held < 2; held++) {
      for (const worker of diving) {
        if (frontier.held(worker) !== held) continue;
        if (held > 0 && frontier.waiting < 2 * crew.size) break;
        const dive = frontier.lend(worker, goal.cutoff);
        if (dive) crew.send(worker, dive);
        else if (held === 0) starved = true;
      }
    }
    for (let worker = 0; starved && burst && worker < crew.size; worker++) {
      if (frontier.held(worker) === 0 || hurried[worker]) continue;
      hurried[worker] = true;
      crew.send(worker, { type: "hurry" });
    }
  }

  private share(values: Int32Array | undefined): void {
    const { cutoff } = this.mission.goal;
    if (cutoff >= this.sharedCutoff) return;
    this.sharedCutoff = cutoff;
    this.states.forEach((state, worker) => {
      if (state === "alone" || state === "diving") {
        this.crew.send(worker, { type: "best", cutoff, values });
      }
    });
  }

  private count(effort: Effort): void {
    const { nodes, backtracks, deadEndRemovals } = effort;
    this.frontier?.count(effort);
    this.ticks = Math.min(this.ticks + effort.ticks, 4 * BACKLOG);
    const { counters } = this.mission.goal;
    counters.nodes += nodes;
    counters.backtracks += backtracks;
    counters.deadEndRemovals += deadEndRemovals;
  }

  private lose(worker: number, reason: string): void {
    this.states[worker] = "lost";
    this.frontier?.recall(worker);
    this.mission.warn(`worker ${worker + 1} is lost, and its work goes to the others: ${reason}`);
  }
}
