import type { ClusterTree } from "../../decomposition/cluster_tree.ts";
import { INT_CELL, VARIABLE } from "../../engine/layout.ts";
import type { State } from "../../engine/state.ts";

const { TICKS } = INT_CELL;
const { CAPACITY, VALUES } = VARIABLE;

/** A node's key, its slots at the lowest load, and its place among the entries. */
const NODE_BYTES = 40;
/** Entries are objects, and V8 gives its heap far less than the machine's memory. */
const MAX_BYTES = 2 ** 30;
const MAX_DIGIT = 2 ** 31;
/** How full the cache is left when it overflows. */
const KEPT_SHARE = 0.25;

/**
 * An entry for each cluster and assignment of its separator, in a trie whose root for cluster c is
 * node c. Separators are read from their deepest variable up, and packed into few digits. For
 * Russian dolls a digit never spans two clusters, so the nodes on the way to an entry stand for the
 * same subproblem in the smaller dolls, which lack the higher variables.
 */
export class SeparatorCache<Entry> {
  entries: (Entry | undefined)[];
  /** What the entries take, as their owner reckons it. */
  entryBytes = 0;
  /** Whether it has had to forget. */
  overflowed = false;
  /** For each node, its parent and its digit. */
  #keys = new Int32Array(0);
  #slots = new Int32Array(0);
  #slotsUsed = 0;
  /** The node and the bytes of each entry, the oldest first. */
  #stored: number[] = [];
  readonly #separators: (number[] | undefined)[];
  readonly #maxBytes: number;

  constructor(
    private readonly tree: ClusterTree,
    maxBytes: number,
    private readonly forDolls = false,
  ) {
    const count = tree.clusters.length;
    this.entries = new Array(count).fill(undefined);
    this.#separators = new Array(count).fill(undefined);
    this.#maxBytes = Math.min(maxBytes, MAX_BYTES);
    this.clear();
  }

  /**
   * The node for the values that the separator of `c` has in the state, less the variables of the
   * clusters before `top`. It is good until the next call.
   */
  locate(state: State, c: number, top = 0): number {
    if (this.#bytes > this.#maxBytes) this.#evict();
    return this.#walk(state, c, top, true);
  }

  /** The same, but where there is no such node it gives the complement of the last one on the way. */
  find(state: State, c: number, top: number): number {
    if (this.#bytes > this.#maxBytes) this.#evict();
    return this.#walk(state, c, top, false);
  }

  #walk(state: State, c: number, top: number, creates: boolean): number {
    const { clusterOf, clusters } = this.tree, { ints } = state;
    const separator = this.#separators[c] ??= clusters[c].separator.toSorted((x, y) =>
      clusterOf[y] - clusterOf[x]
    );
    let node = c, digit = 0, range = 1, level = -1;
    ints[TICKS] += 8 * separator.length;
    for (let i = 0; i < separator.length && clusterOf[separator[i]] >= top; i++) {
      const x = state.variable(separator[i]),
        size = ints[x + CAPACITY],
        home = clusterOf[separator[i]];
      if (i > 0 && (range * size > MAX_DIGIT || (this.forDolls && home !== level))) {
        if ((node = this.#child(node, digit, creates)) < 0) return node;
        digit = 0;
        range = 1;
      }
      digit = digit * size + ints[ints[x + VALUES]];
      range *= size;
      level = home;
    }
    return level < 0 ? c : this.#child(node, digit, creates);
  }

  /** -1 for a root. */
  parentOf(node: number): number {
    return this.#keys[2 * node];
  }

  /** Gives a node its entry, which takes about so many bytes. */
  store(node: number, entry: Entry, bytes: number): Entry {
    this.#stored.push(node, bytes);
    this.entryBytes += bytes;
    return this.entries[node] = entry;
  }

  /** Forgets all but the entries of the roots. */
  clear(): void {
    this.entries = this.entries.slice(0, this.tree.clusters.length);
    this.#keys = new Int32Array(2 * this.entries.length + (1 << 8)).fill(-1);
    this.#slots = new Int32Array(1 << 8);
    this.#stored = [];
    this.entryBytes = this.#slotsUsed = 0;
  }

  get #bytes(): number {
    return NODE_BYTES * (this.entries.length - this.tree.clusters.length) + this.entryBytes;
  }

  /** Keeps the newest entries, which are those that the clusters on the search's stack will ask for. */
  #evict(): void {
    const { entries } = this,
      keys = this.#keys,
      stored = this.#stored,
      roots = this.tree.clusters.length;
    this.clear();
    this.overflowed = true;
    for (
      let at = stored.length - 2;
      at >= 0 && this.#bytes < KEPT_SHARE * this.#maxBytes;
      at -= 2
    ) {
      const digits = [];
      let node = stored[at];
      for (; node >= roots; node = keys[2 * node]) digits.push(keys[2 * node + 1]);
      while (digits.length > 0) node = this.#child(node, digits.pop()!, true);
      if (node < roots) continue;
      this.entries[node] = entries[stored[at]];
      this.entryBytes += stored[at + 1];
      this.#stored.push(stored[at + 1], node);
    }
    this.#stored.reverse();
  }

  /** A node that comes right after its parent, as most do in a long separator, needs no slot. */
  #child(parent: number, digit: number, creates: boolean): number {
    const node = this.entries.length, next = parent + 1;
    if (next < node && this.#keys[2 * next] === parent && this.#keys[2 * next + 1] === digit) {
      return next;
    }
    if (next < node) {
      const slot = this.#slotOf(parent, digit);
      if (this.#slots[slot] !== 0) return this.#slots[slot];
      if (!creates) return ~parent;
      this.#slots[slot] = node;
      this.#slotsUsed++;
    } else if (!creates) return ~parent;
    this.entries.push(undefined);
    if (2 * node === this.#keys.length) {
      this.#keys = new Int32Array(this.#keys.buffer.transfer(16 * node));
    }
    this.#keys[2 * node] = parent;
    this.#keys[2 * node + 1] = digit;
    if (2 * this.#slotsUsed > this.#slots.length) {
      const old = this.#slots,
        keys = this.#keys,
        slots = this.#slots = new Int32Array(2 * old.length);
      for (const n of old) if (n !== 0) slots[this.#slotOf(keys[2 * n], keys[2 * n + 1])] = n;
    }
    return node;
  }

  #slotOf(parent: number, digit: number): number {
    const slots = this.#slots, keys = this.#keys, mask = slots.length - 1;
    const mixed = Math.imul(Math.imul(parent, 0x9e3779b1) ^ digit, 0x85ebca6b);
    for (let slot = (mixed ^ (mixed >>> 15)) & mask;; slot = (slot + 1) & mask) {
      const node = slots[slot];
      if (node === 0 || (keys[2 * node] === parent && keys[2 * node + 1] === digit)) return slot;
    }
  }
}
