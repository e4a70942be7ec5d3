// What a coordinator and its workers say to each other, whatever carries it. Each pair's messages
// arrive in order, so a solution always comes before the end of the work that was pruned by it.

/** What the coordinator tells a worker. Costs and values are those of the network that they share. */
export type Order =
  /** Comes first. `brief` is all that the worker needs to know of the problem and the method. */
  | { readonly type: "start"; readonly brief: unknown; readonly index: number }
  | { readonly type: "best"; readonly cutoff: number; readonly values?: Int32Array }
  | { readonly type: "dive"; readonly prefix: readonly number[]; readonly backtracks: number }
  /** Others are idle, so the dive under way should hand back what it has left. */
  | { readonly type: "hurry" }
  /** Comes last. */
  | { readonly type: "stop" };

/** The work done since a worker's last count. */
export interface Effort {
  readonly nodes: number;
  readonly backtracks: number;
  readonly deadEndRemovals: number;
  readonly ticks: number;
}

/** What is left of a problem at the root of the search. */
export interface Size {
  readonly variables: number;
  readonly values: number;
  readonly functions: number;
}

/** What a worker tells the coordinator. */
export type Report =
  | { readonly type: "root"; readonly size: Size; readonly bound: number }
  /** It takes dives now. Paths mean the same to workers whose signatures are equal. */
  | { readonly type: "ready"; readonly signature: string }
  | {
    readonly type: "solution";
    readonly values: Int32Array;
    readonly cost: number;
    readonly depth: number;
  }
  | { readonly type: "effort"; readonly effort: Effort }
  /** Its oldest dive is over. See `packOpenNodes` for `open`. */
  | { readonly type: "dived"; readonly open: readonly number[]; readonly effort: Effort }
  /** It has nothing more to do. With `proved`, nothing costs less than the best solution reported. */
  | { readonly type: "done"; readonly proved: boolean }
  | { readonly type: "note"; readonly text: string; readonly level: number }
  /** From the worker, or from the transport in its name. Nothing that follows is heeded. */
  | { readonly type: "failed"; readonly reason: string };

/** The coordinator's end of a transport. */
export interface Crew {
  readonly size: number;
  send(worker: number, order: Order): void;
  /** The reports that have come. With `wait`, it waits a few hundredths of a second at most for one. */
  receive(wait: boolean): Promise<[worker: number, report: Report][]>;
  /** Ends all the workers. */
  dismiss(): void;
}

/** A worker's end. */
export interface Line {
  send(report: Report): void;
  /** The orders that have come. With `wait`, there is at least one. */
  receive(wait: boolean): Promise<Order[]>;
}

type OpenListener = (
  cells: readonly number[],
  from: number,
  length: number,
  bound: number,
) => void;

/**
 * A listener for `Dive.onOpen` that writes to `packed`. Each subtree takes three numbers and its
 * own branch; the first has the whole path, since the others branch off it.
 */
export function packOpenNodes(packed: number[]): OpenListener {
  return (cells, from, length, bound) => {
    const start = packed.length === 0 ? 0 : from;
    packed.push(from, length, bound);
    for (let at = start; at < length; at++) packed.push(cells[at]);
  };
}

/** Makes the calls that `packOpenNodes` has heard. */
export function unpackOpenNodes(packed: readonly number[], onOpen: OpenListener): void {
  const cells: number[] = [];
  for (let i = 0; i < packed.length;) {
    const from = packed[i],
      length = packed[i + 1],
      bound = packed[i + 2],
      start = i === 0 ? 0 : from;
    i += 3;
    for (let at = start; at < length; at++) cells[at] = packed[i++];
    onOpen(cells, from, length, bound);
  }
}
