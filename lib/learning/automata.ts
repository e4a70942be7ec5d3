import { ANY_VALUE, type Automaton } from "../model/globals/automaton.ts";
import type { Task } from "../model/task.ts";
import type { Encoding } from "./encoding.ts";
import { TRUE } from "./trail.ts";

/** A transition at one position, and the rank that it reads or `ANY_VALUE`. */
interface Edge {
  readonly from: number;
  readonly to: number;
  readonly rank: number;
  readonly cost: number;
}

/**
 * Unrolls an automaton, with a Boolean for each state and transition on a path from start to end
 * (Bacchus, 2007). Gives false if more than `maxEdges` transitions can be reached.
 */
export function* encodeAutomaton(
  encoding: Encoding,
  f: Automaton,
  maxEdges: number,
): Task<boolean> {
  const { solver, trail, forbidden } = encoding,
    { scope, states, firsts, values, targets, costs } = f;
  const layers: Edge[][] = [];
  let reached = new Set<number>();
  for (let q = 0; q < states; q++) if (costs[q] < forbidden) reached.add(q);
  for (const x of scope) {
    const edges: Edge[] = [];
    for (const from of reached) {
      for (let t = firsts[from]; t < firsts[from + 1]; t++) {
        const isAny = values[t] === ANY_VALUE, cost = costs[2 * states + t];
        const rank = isAny ? ANY_VALUE : encoding.rankOf(x, values[t]);
        if (cost < forbidden && (isAny || rank >= 0)) {
          edges.push({ from, to: targets[t], rank, cost });
        }
      }
    }
    if ((maxEdges -= edges.length) < 0) return false;
    layers.push(edges);
    reached = new Set(edges.map(({ to }) => to));
    yield 16 * edges.length;
  }

  const booleansFor = (list: number[]): Map<number, number> => {
    const own = [...new Set(list)];
    return new Map(own.map((q) => [q, own.length === 1 ? TRUE : trail.addBoolean()]));
  };
  const charge = (choices: [literal: number, cost: number][]): void => {
    const pays = encoding.price(choices.map(([, cost]) => cost));
    for (const [literal, cost] of choices) solver.addClause([encoding.not(literal), pays(cost)]);
  };
  let after = booleansFor([...reached].filter((q) => costs[states + q] < forbidden));
  charge([...after].map(([q, literal]) => [literal, costs[states + q]]));
  for (let i = scope.length - 1; i >= 0; i--) {
    const x = scope[i], edges = layers[i].filter(({ to }) => after.has(to));
    const before = booleansFor(edges.map(({ from }) => from));
    const [leaving, entering] = [before, after].map((nodes) =>
      new Map([...nodes].map(([q, literal]) => [q, [encoding.not(literal)]]))
    );
    const reading = Array.from(encoding.values[x], (): number[] => []), readingAny: number[] = [];
    charge(edges.map(({ from, to, rank, cost }) => {
      const taken = trail.addBoolean();
      const read = rank === ANY_VALUE ? TRUE : encoding.equals(x, rank);
      for (const literal of [before.get(from)!, after.get(to)!, read]) {
        solver.addClause([encoding.not(taken), literal]);
      }
      for (const list of [leaving.get(from)!, entering.get(to)!, reading[rank] ?? readingAny]) {
        list.push(taken);
      }
      return [taken, cost];
    }));
    for (const clause of [...leaving.values(), ...entering.values()]) solver.addClause(clause);
    const any = readingAny.length > 1 ? [trail.addBoolean()] : readingAny;
    if (any !== readingAny) solver.addClause([encoding.not(any[0]), ...readingAny]);
    reading.forEach((list, rank) =>
      solver.addClause(encoding.outside([...list, ...any], x, rank, rank))
    );
    after = before;
    yield solver.takeTicks();
  }
  charge([...after].map(([q, literal]) => [literal, costs[q]]));
  solver.addClause([...after.values()]);
  return true;
}
