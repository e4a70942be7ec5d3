// The transport between the processes of an MPI job. Rank 0 coordinates, and the others work.
// This module is loaded only under mpirun, so it can afford Node's serialiser.
import { deserialize, serialize } from "node:v8";
import { nextTurn } from "../model/task.ts";
import type { Crew, Line, Order, Report } from "./messages.ts";
import type { World } from "./open_mpi.ts";

/** In milliseconds: how long the coordinator waits at a time, and the range of a nap. */
const HEARTBEAT = 20, SHORTEST_NAP = 0.05, LONGEST_NAP = 1;

/** MPI's own waits spin, which takes a core from a worker, and would keep signals out. */
async function collect<Message>(world: World, patience: number): Promise<[number, Message][]> {
  const messages: [number, Message][] = [], start = performance.now();
  const pillow = new Int32Array(new SharedArrayBuffer(4));
  for (;;) {
    const isSending = world.isSending();
    for (let message; (message = world.poll());) {
      messages.push([message[0], deserialize(message[1])]);
    }
    const waited = performance.now() - start;
    if (messages.length > 0 || waited >= patience) break;
    const nap = isSending ? 0 : Math.min(waited / 2, LONGEST_NAP);
    Atomics.wait(pillow, 0, 0, Math.max(nap, SHORTEST_NAP));
  }
  if (patience > 0 && messages.length === 0) await nextTurn();
  return messages;
}

export class Ranks implements Crew {
  readonly size: number;
  #isDismissed = false;
  #turnAt = 0;
  /** How many workers have said their last word. */
  #gone = 0;

  constructor(private readonly world: World) {
    this.size = world.size - 1;
  }

  send(worker: number, order: Order): void {
    this.world.send(worker + 1, serialize(order));
  }

  async receive(wait: boolean): Promise<[number, Report][]> {
    if (performance.now() >= this.#turnAt) {
      await nextTurn();
      this.#turnAt = performance.now() + HEARTBEAT;
    }
    const reports: [number, Report][] = [];
    for (const [rank, report] of await collect<Report | null>(this.world, wait ? HEARTBEAT : 0)) {
      if (report) reports.push([rank - 1, report]);
      else this.#gone++;
    }
    return reports;
  }

  dismiss(): void {
    if (this.#isDismissed) return;
    this.#isDismissed = true;
    for (let worker = 0; worker < this.size; worker++) this.send(worker, { type: "stop" });
  }

  /** MPI may be left only when no message is under way. */
  async close(): Promise<void> {
    this.dismiss();
    while (this.#gone < this.size || this.world.isSending()) await this.receive(true);
    this.world.leave();
  }
}

export class LineToRankZero implements Line {
  constructor(private readonly world: World) {}

  send(report: Report): void {
    this.world.send(0, serialize(report));
  }

  async receive(wait: boolean): Promise<Order[]> {
    for (;;) {
      const messages = await collect<Order>(this.world, wait ? HEARTBEAT : 0);
      if (messages.length > 0 || !wait) return messages.map(([, order]) => order);
    }
  }

  async close(): Promise<void> {
    this.world.send(0, serialize(null));
    while (this.world.isSending()) await collect(this.world, LONGEST_NAP);
    this.world.leave();
  }
}
