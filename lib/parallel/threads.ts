// The transport between threads of one process.
import { nextTurn } from "../model/task.ts";
import type { Crew, Line, Order, Report } from "./messages.ts";

/** The coordinator wakes this often, in milliseconds, to look at its limits. */
const HEARTBEAT = 20;

class Inbox<Message> {
  #messages: Message[] = [];
  #waiter: (() => void) | undefined;

  put(message: Message): void {
    this.#messages.push(message);
    this.wake();
  }

  wake(): void {
    this.#waiter?.();
    this.#waiter = undefined;
  }

  async take(wait: boolean): Promise<Message[]> {
    if (!wait) await nextTurn();
    else if (this.#messages.length === 0) await new Promise<void>((wake) => this.#waiter = wake);
    return this.#messages.splice(0);
  }
}

export class Threads implements Crew {
  readonly workers: Worker[] = [];
  readonly #inbox = new Inbox<[number, Report]>();
  readonly #heartbeat: ReturnType<typeof setInterval>;
  /** For each worker, the orders sent to it. It can read this without a turn of its event loop. */
  readonly #sent: Int32Array[] = [];

  /** Each worker runs the module at `url`, which serves `lineToParent()`. */
  constructor(url: string, readonly size: number) {
    for (let index = 0; index < size; index++) {
      const worker = new Worker(url, { type: "module", name: WORKER_NAME });
      const fail = (reason: string): void => this.#inbox.put([index, { type: "failed", reason }]);
      worker.onmessage = ({ data }) => this.#inbox.put([index, data]);
      worker.onmessageerror = () => fail("a message could not be read");
      worker.onerror = (event) => {
        event.preventDefault();
        fail(event.message.split("\n")[0]);
      };
      this.workers.push(worker);
      this.#sent.push(new Int32Array(new SharedArrayBuffer(4)));
      worker.postMessage(this.#sent[index]);
    }
    this.#heartbeat = setInterval(() => this.#inbox.wake(), HEARTBEAT);
  }

  send(worker: number, order: Order): void {
    this.workers[worker].postMessage(order);
    Atomics.add(this.#sent[worker], 0, 1);
  }

  receive(wait: boolean): Promise<[number, Report][]> {
    return this.#inbox.take(wait);
  }

  dismiss(): void {
    clearInterval(this.#heartbeat);
    for (const worker of this.workers) {
      worker.postMessage({ type: "stop" } satisfies Order);
      worker.terminate();
    }
  }
}

/** Tells our workers from those of a program that embeds the solver in one of its own. */
const WORKER_NAME = "softarc worker";

/** The line to the coordinator, if this thread is one of `Threads`. */
export function lineToParent(): Line | undefined {
  const scope = globalThis as unknown as Pick<Worker, "onmessage" | "postMessage"> & {
    name?: string;
  };
  if (scope.name !== WORKER_NAME) return;
  const inbox = new Inbox<Order>();
  let sent: Int32Array | undefined, taken = 0;
  scope.onmessage = ({ data }) => sent ? inbox.put(data) : sent = data;
  return {
    send: (report) => scope.postMessage(report),
    async receive(wait): Promise<Order[]> {
      // An order may be taken before it is counted, so the difference can be negative.
      if (!wait && sent && ((Atomics.load(sent, 0) - taken) | 0) <= 0) return [];
      const orders = await inbox.take(true);
      taken += orders.length;
      return orders;
    },
  };
}
