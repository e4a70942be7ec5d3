import { base64 } from "../kernels/annealing.wasm.ts";
import { allocateMemory, kernelLoader } from "../kernels/load.ts";
import type { Random } from "../model/random.ts";
import { tupleCount } from "../model/table.ts";
import type { Task } from "../model/task.ts";
import { BucketLoad } from "./bucket_load.ts";
import { rankedScopes, separatorsOf } from "./elimination_tree.ts";
import { freeScopesOf, type Scope, type Structure } from "./graph.ts";

interface Kernels {
  move(node: number, parent: number): void;
  shake(count: number, steps: number, temperature: number, seed: number): void;
}

const loadKernels = kernelLoader<Kernels>(base64);

/** The kernel's sets have a bit for each of so many variables. */
const MAX_NODES = 511;
const TICKS_PER_ROTATION = 8;

// The kernel's record of a node: its size, and its fields in words or else in doubles.
const BYTES = 192, WORDS = 48, DOUBLES = 24;
const NEIGHBOURS = 16, PARENT = 36, FIRST_CHILD = 37, NEXT = 38, LINK = 39, BYTE = 40, MASK = 41;
const CELLS = 16, SIZE = 17;

/**
 * Simulated annealing of a piece of an elimination tree. A rotation has a variable change places
 * with its parent, which alters one separator only, and is judged by the ratio in which it changes
 * the tuples of the two buckets. The variables of a clique rotate freely among themselves, so a
 * variable keeps its direction for a run of rotations; otherwise it would seldom get across.
 */
export class Annealer {
  /** The variables of the piece, which are the nodes from 1 on. */
  count = 0;
  #variables: number[] = [];
  /** The order of all the variables, in which the piece ends just before the place `#end`. */
  #order: Int32Array = new Int32Array(0);
  #end = 0;
  /** The load of the buckets outside the piece. */
  #outside = new BucketLoad();
  readonly #words: Int32Array;
  readonly #doubles: Float64Array;
  readonly #kernels: Kernels;

  constructor(readonly structure: Structure, readonly random: Random) {
    const memory = allocateMemory(BYTES * (MAX_NODES + 1));
    this.#words = new Int32Array(memory.buffer);
    this.#doubles = new Float64Array(memory.buffer);
    this.#kernels = loadKernels(memory);
  }

  /** Picks a heavy piece of the tree of an order, and gives its share of the tuples, or 0 if none. */
  *take(order: Int32Array): Task<number> {
    const scopes = rankedScopes(freeScopesOf(this.structure), order);
    const separators = yield* separatorsOf(order.length, scopes), sizes: number[] = [];
    yield 256 + 64 * order.length;
    if (separators.length < order.length) return 0;
    for (let x = 0; x < order.length; x++) sizes.push(this.structure.domainSizes[order[x]]);
    const cells = new Float64Array(order.length);
    for (let x = 0; x < order.length; x++) cells[x] = tupleCount(separators[x], sizes);
    const { piece, border } = heavyPiece(separators, cells, this.random);
    if (piece.length === 0) return 0;
    const nodes = this.#plant(piece, border, separators, sizes, cells);
    for (let f = 0; f < scopes.length; f++) this.#join(scopes[f], nodes);

    this.#variables = piece.map((x) => order[x]);
    this.#order = order.slice();
    this.#outside = new BucketLoad();
    this.#end = piece.reduce((last, x) => Math.max(last, x)) + 1;
    for (let x = 0, place = 0; x < order.length; x++) {
      if (nodes[x] > 0 && nodes[x] <= this.count) continue;
      if (x < this.#end) this.#order[place++] = order[x];
      this.#outside.add(cells[x] * sizes[x]);
      this.#join(separators[x], nodes);
    }
    return Math.max(1 / order.length, 1 - this.#outside.cells / this.load().cells);
  }

  /** Rotates for about `ticks`, and returns how many it took. */
  shake(coldness: number, ticks: number): number {
    const steps = Math.ceil(ticks / TICKS_PER_ROTATION);
    this.#kernels.shake(this.count, steps, 1 / coldness, this.random.below(2 ** 30));
    return steps * TICKS_PER_ROTATION;
  }

  load(): BucketLoad {
    const load = Object.assign(new BucketLoad(), this.#outside), doubles = this.#doubles;
    for (let at = DOUBLES * this.count; at > 0; at -= DOUBLES) {
      load.add(doubles[at + CELLS] * doubles[at + SIZE]);
    }
    return load;
  }

  order(): Int32Array {
    const order = this.#order.slice(), words = this.#words, variables = this.#variables;
    for (let node = words[FIRST_CHILD] / 4, place = this.#end; node > 0;) {
      order[--place] = variables[node / WORDS - 1];
      let next = words[node + FIRST_CHILD];
      for (; next === 0 && node > 0; node = words[node + PARENT] / 4) next = words[node + NEXT];
      node = next / 4;
    }
    return order;
  }

  /** Writes the records, but for the neighbours. Gives the node of each place, or 0. */
  #plant(
    piece: Scope,
    border: Scope,
    separators: readonly Scope[],
    sizes: readonly number[],
    cells: Float64Array,
  ): Int32Array {
    const words = this.#words.fill(0), doubles = this.#doubles, all = piece.concat(border);
    const nodes = new Int32Array(sizes.length), count = this.count = piece.length;
    for (let node = 1; node <= all.length; node++) {
      nodes[all[node - 1]] = node;
      doubles[DOUBLES * node + SIZE] = sizes[all[node - 1]];
    }
    for (let node = 1; node <= count; node++) {
      const x = piece[node - 1], separator = separators[x], at = WORDS * node;
      addMembers(words, at, separator, nodes);
      doubles[DOUBLES * node + CELLS] = cells[x];
      words[at + BYTE] = node >> 3;
      words[at + MASK] = 1 << (node & 7);
      // It starts in no list, so what would point to it is scratch.
      words[at + LINK] = 0;
      const parent = separator.length > 0 ? nodes[separator[0]] : 0;
      this.#kernels.move(BYTES * node, parent <= count ? BYTES * parent : 0);
    }
    return nodes;
  }

  /** Makes a clique of a scope, if it falls to a bucket of the piece. */
  #join(scope: Scope, nodes: Int32Array): void {
    if (scope.length < 2 || nodes[scope[0]] === 0 || nodes[scope[0]] > this.count) return;
    for (let i = 0; i < scope.length; i++) {
      addMembers(this.#words, WORDS * nodes[scope[i]] + NEIGHBOURS, scope, nodes);
    }
  }
}

function addMembers(words: Int32Array, set: number, scope: Scope, nodes: Int32Array): void {
  for (let i = 0; i < scope.length; i++) {
    words[set + (nodes[scope[i]] >> 5)] |= 1 << nodes[scope[i]];
  }
}

/**
 * As much of the tree as the kernel holds: a bucket drawn by its weight, some of its ancestors, and
 * the ways from those to the heaviest buckets below. The border is the separator of its top.
 */
function heavyPiece(
  separators: readonly Scope[],
  cells: Float64Array,
  random: Random,
): { piece: Scope; border: Scope } {
  const count = cells.length;
  if (count <= MAX_NODES) return { piece: Array.from(cells.keys()), border: [] };
  const weights = cells.slice();
  let top = 0;
  for (let x = 0, total = 0; x < count; x++) {
    if (random.next() * (total += cells[x]) < cells[x]) top = x;
    const parent = separators[x][0] ?? x;
    if (weights[x] > weights[parent]) weights[parent] = weights[x];
  }
  for (let height = 0; height < MAX_NODES / 2 && separators[top].length > 0; height++) {
    weights[top] = Infinity;
    top = separators[top][0];
  }
  weights[top] = Infinity;
  const border = separators[top], below = [top], isBelow = new Uint8Array(count);
  isBelow[top] = 1;
  for (let x = top - 1; x >= 0; x--) {
    if (separators[x].length === 0 || isBelow[separators[x][0]] === 0) continue;
    isBelow[x] = 1;
    below.push(x);
  }
  // The sort is stable, so a parent stays ahead of a child of the same weight.
  below.sort((x, y) => weights[x] > weights[y] ? -1 : Number(weights[x] < weights[y]));
  return { piece: below.slice(0, Math.max(0, MAX_NODES - border.length)), border };
}
