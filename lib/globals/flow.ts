// Cardinalities as a convex minimum-cost flow, by successive shortest paths (van Hoeve, Pesant and
// Rousseau, 2006). The nodes are the symbols and a hub. A unit of count goes from one symbol to
// another when a position changes its value, and to or from the hub when a symbol changes the count
// that it pays for. The dual solution is a price on each symbol.
import type { State } from "../engine/state.ts";
import { type Cardinality, countCost } from "../model/globals/cardinality.ts";
import { Components } from "./components.ts";
import { cheapestValues, type Query, type Relaxation } from "./relaxation.ts";

/** Beyond this the prices may be inexact, and only infinite costs remove values. */
const MAX_EXACT = 2 ** 51;

/** Room for one solve at a time. */
export class FlowScratch {
  readonly prices: Float64Array;
  /** For each symbol: its count among the fixed positions, its range, and the count that it pays for. */
  readonly bases: Int32Array;
  readonly floors: Int32Array;
  readonly ceilings: Int32Array;
  readonly paid: Int32Array;
  /** Its count beyond `paid`. The flow is complete when no node has any. */
  readonly surplus: Int32Array;
  readonly distances: Float64Array;
  /** How a shortest path enters a node: from which node, and by taking which cell, or -1 at the hub. */
  readonly parents: Int32Array;
  readonly entries: Int32Array;
  /** The nodes reached, those whose distance is final first. */
  readonly reached: Int32Array;
  /** The arcs out of one node, as `listArcs` leaves them. */
  readonly heads: Int32Array;
  readonly cells: Int32Array;
  readonly lengths: Float64Array;
  readonly components: Components;

  constructor(symbols: number, cells: number) {
    const nodes = symbols + 1, arcs = cells + 2 * nodes;
    this.prices = new Float64Array(nodes);
    this.bases = new Int32Array(nodes);
    this.floors = new Int32Array(nodes);
    this.ceilings = new Int32Array(nodes);
    this.paid = new Int32Array(nodes);
    this.surplus = new Int32Array(nodes);
    this.distances = new Float64Array(nodes);
    this.parents = new Int32Array(nodes);
    this.entries = new Int32Array(nodes);
    this.reached = new Int32Array(nodes);
    this.heads = new Int32Array(arcs);
    this.cells = new Int32Array(arcs);
    this.lengths = new Float64Array(arcs);
    this.components = new Components(nodes, arcs);
  }
}

export class Flow implements Relaxation {
  private readonly hub: number;
  /** The cells of symbol s are `occurrences[firsts[s]]` up to `occurrences[firsts[s + 1]]`. */
  private readonly firsts: Int32Array;
  private readonly occurrences: Int32Array;
  private readonly positions: Int32Array;
  /** The cell that each position holds. Between solves it is only a hint, so it is not trailed. */
  private readonly held: Int32Array;
  /** The block of `costs` with the prices behind the current cost moves, from which a solve starts. */
  private readonly kept: number;

  /** It takes a cell of `costs` for each symbol, and one more. The metric may not be `moves`. */
  constructor(
    private readonly state: State,
    private readonly f: Cardinality,
    private readonly scratch: FlowScratch,
  ) {
    const { symbols, starts } = f;
    this.hub = f.low.length;
    this.kept = state.allocateBlock(this.hub);
    this.held = starts.slice(0, -1);
    this.positions = new Int32Array(symbols.length);
    this.held.forEach((from, i) => this.positions.fill(i, from, starts[i + 1]));
    const firsts = this.firsts = new Int32Array(this.hub + 1);
    for (const symbol of symbols) firsts[symbol]++;
    for (let s = 0; s < this.hub; s++) firsts[s + 1] += firsts[s];
    this.occurrences = new Int32Array(symbols.length);
    symbols.forEach((symbol, at) => this.occurrences[--firsts[symbol]] = at);
  }

  solve(query: Query): number {
    const { hub } = this, { surplus } = this.scratch;
    if (!this.start(query)) return Infinity;
    if (query.settled) return cheapestValues(query);
    for (let node = 0; node <= hub; node++) {
      while (surplus[node] > 0) if (!this.augment(query, node)) return Infinity;
    }
    const bound = this.readDual(query);
    if (query.magnitude < MAX_EXACT) query.magnitude = 0;
    if (bound < query.limit) {
      this.prune(query, query.magnitude === 0 ? query.limit - bound : Infinity);
    }
    return bound;
  }

  keep(): void {
    const { state, kept } = this, { prices } = this.scratch;
    for (let s = 0; s < this.hub; s++) {
      if (state.costs[kept + s] === prices[s]) continue;
      state.saveCost(kept + s);
      state.costs[kept + s] = prices[s];
    }
  }

  /** Lets positions and symbols each choose alone under the kept prices. False if a count cannot fit. */
  private start(query: Query): boolean {
    const { f, hub, held } = this, { symbols, added } = f, { starts, fixed, weights } = query;
    const { prices, bases, floors, ceilings, paid, surplus } = this.scratch;
    for (let s = 0; s <= hub; s++) {
      prices[s] = s < hub ? this.state.costs[this.kept + s] : 0;
      bases[s] =
        floors[s] =
        ceilings[s] =
        surplus[s] =
          0;
    }
    const hasRoom = (at: number): boolean =>
      bases[symbols[at]] + surplus[symbols[at]] < f.high[symbols[at]];
    for (let i = 0; i < held.length; i++) {
      const sign = i < added ? 1 : -1, reach = i < added ? ceilings : floors;
      if (fixed[i] >= 0) {
        bases[symbols[starts[i] + fixed[i]]] += sign;
        continue;
      }
      let least = weights[held[i]] + sign * prices[symbols[held[i]]];
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        if (weights[at] === Infinity) continue;
        reach[symbols[at]] += sign;
        const cost = weights[at] + sign * prices[symbols[at]];
        if (cost > least) continue;
        // Ties go to a symbol with room, or all positions would crowd on one and leave it one by one.
        if (cost === least && (sign < 0 || hasRoom(held[i]) || !hasRoom(at))) continue;
        least = cost;
        held[i] = at;
      }
      surplus[symbols[held[i]]] += sign;
    }
    let isFree = true;
    for (let s = 0; s < hub; s++) {
      let floor = floors[s] + bases[s], ceiling = ceilings[s] + bases[s];
      if (floor < f.low[s] || ceiling > f.high[s]) isFree = false;
      if (f.costs[2 * s] === Infinity) floor = Math.max(floor, f.low[s]);
      if (f.costs[2 * s + 1] === Infinity) ceiling = Math.min(ceiling, f.high[s]);
      if (floor > ceiling) return false;
      floors[s] = floor;
      ceilings[s] = ceiling;
      const count = bases[s] + surplus[s];
      paid[s] = Math.max(floor, Math.min(count, ceiling));
      while (this.hubArc(s, 1) < 0) paid[s]++;
      while (this.hubArc(s, -1) < 0) paid[s]--;
      surplus[hub] -= surplus[s] = count - paid[s];
    }
    query.settled = isFree;
    return true;
  }

  /** The reduced cost of paying for one more of a symbol, or one fewer. */
  private hubArc(s: number, step: number): number {
    const { paid, floors, ceilings, prices } = this.scratch, count = paid[s] + step;
    if (count < floors[s] || count > ceilings[s]) return Infinity;
    return countCost(this.f, s, count) - countCost(this.f, s, paid[s]) - step * prices[s];
  }

  /** Lists the residual arcs out of a node whose reduced cost is below `room`, and counts them. */
  private listArcs(query: Query, node: number, room: number): number {
    const { hub, held, occurrences, positions } = this, { symbols, added } = this.f;
    const { prices, heads, cells, lengths } = this.scratch, { starts, fixed, weights } = query;
    let count = 0;
    for (let s = node === hub ? 0 : node; s < (node === hub ? hub : node + 1); s++) {
      heads[count] = node === hub ? s : hub;
      cells[count] = -1;
      if ((lengths[count] = this.hubArc(s, node === hub ? -1 : 1)) < room) count++;
    }
    if (node === hub) return count;
    for (let k = this.firsts[node], end = this.firsts[node + 1]; k < end; k++) {
      const cell = occurrences[k], i = positions[cell];
      if (fixed[i] >= 0 || (i < added && held[i] !== cell)) continue;
      const from = i < added ? starts[i] : cell, to = i < added ? starts[i + 1] : cell + 1;
      for (let at = from, left = weights[held[i]] + prices[node]; at < to; at++) {
        const head = symbols[i < added ? at : held[i]], length = weights[at] + prices[head] - left;
        if (length >= room) continue;
        heads[count] = head;
        cells[count] = at;
        lengths[count++] = length;
      }
    }
    query.ticks += count + this.firsts[node + 1] - this.firsts[node];
    return count;
  }

  /** Sends one unit to the nearest node that lacks one (Dijkstra). False if there is no way. */
  private augment(query: Query, source: number): boolean {
    const { hub, scratch } = this,
      { prices, distances, parents, entries, reached, surplus } = scratch;
    const { heads, cells, lengths, paid } = scratch;
    distances.fill(Infinity, 0, hub + 1);
    distances[reached[0] = source] = 0;
    let done = 0, count = 1, node = source;
    while (surplus[node] >= 0) {
      for (let k = this.listArcs(query, node, Infinity) - 1; k >= 0; k--) {
        const head = heads[k], distance = distances[node] + Math.max(0, lengths[k]);
        if (distance >= distances[head]) continue;
        if (distances[head] === Infinity) reached[count++] = head;
        distances[head] = distance;
        parents[head] = node;
        entries[head] = cells[k];
      }
      if (++done === count) return false;
      let nearest = done;
      for (let k = done + 1; k < count; k++) {
        const lead = distances[reached[nearest]] - distances[reached[k]];
        if (lead > 0 || (lead === 0 && surplus[reached[k]] < 0)) nearest = k;
      }
      node = reached[nearest];
      reached[nearest] = reached[done];
      reached[done] = node;
      query.ticks += count - done;
    }
    for (let k = 0; k < done; k++) prices[reached[k]] += distances[node] - distances[reached[k]];
    for (let s = prices[hub] === 0 ? hub + 1 : 0; s <= hub; s++) prices[s] -= prices[hub];
    surplus[source]--;
    surplus[node]++;
    for (; node !== source; node = parents[node]) {
      if (entries[node] >= 0) this.held[this.positions[entries[node]]] = entries[node];
      else if (node === hub) paid[parents[node]]++;
      else paid[node]--;
    }
    return true;
  }

  /** Sets the rises from the prices, and gives the bound. */
  private readDual(query: Query): number {
    const { f, held } = this, { symbols } = f, { prices, paid, bases } = this.scratch;
    const { starts, free, freeCount, weights, rises, best } = query;
    let bound = 0, magnitude = 0;
    for (let s = 0; s < this.hub; s++) {
      const cost = countCost(f, s, paid[s]);
      bound += cost - prices[s] * (paid[s] - bases[s]);
      magnitude += cost + 2 * Math.abs(prices[s]) * (1 + Math.abs(paid[s] - bases[s]));
    }
    for (let k = 0; k < freeCount; k++) {
      const i = free[k], sign = i < f.added ? 1 : -1;
      const least = weights[held[i]] + sign * prices[symbols[held[i]]];
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        rises[at] = weights[at] + sign * prices[symbols[at]] - least;
      }
      best[i] = held[i] - starts[i];
      bound += least;
      magnitude += Math.abs(least);
    }
    query.magnitude = magnitude < MAX_EXACT ? magnitude : magnitude * starts.length * this.hub;
    return bound;
  }

  /** Removes the values that lie on no cycle of affordable arcs (Régin, 1996). */
  private prune(query: Query, room: number): void {
    const { hub, held } = this, { symbols } = this.f, { components, heads } = this.scratch;
    const { starts, free, freeCount, weights } = query, { firsts, labels } = components;
    for (let node = 0; node <= hub; node++) {
      const count = this.listArcs(query, node, room), from = firsts[node];
      for (let k = 0; k < count; k++) components.heads[from + k] = heads[k];
      firsts[node + 1] = from + count;
    }
    components.find(hub + 1);
    for (let k = 0; k < freeCount; k++) {
      const i = free[k], label = labels[symbols[held[i]]];
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        if (labels[symbols[at]] !== label) weights[at] = Infinity;
      }
    }
  }
}
