import { ARC, LINK, NODE, VARIABLE } from "../engine/layout.ts";
import type { NodeOrder } from "../engine/ordering.ts";
import type { State } from "../engine/state.ts";
import { isArc, tightness } from "../engine/tightness.ts";
import type { Random } from "../model/random.ts";

const { TO } = ARC;
const { OWNER } = LINK;
const { TWIN } = NODE;
const { INDEX, RANK } = VARIABLE;

/** A key from 0 to 1. */
type Key = (state: State, node: number, random: Random) => number;

/** The next variable of a function. */
function neighbour(state: State, node: number): number {
  const { ints } = state;
  return isArc(state, node) ? ints[node + TO] : ints[ints[node + TWIN] + OWNER];
}

const byIndex: Key = (state, node) =>
  state.ints[neighbour(state, node) + INDEX] / state.variableCount;
/** The highest rank first, so that costs climb the order in small steps. */
const byRank: Key = (state, node) =>
  1 - state.ints[neighbour(state, node) + RANK] / state.variableCount;
const byTightness: Key = (state, node) =>
  1 - tightness(state, node, "mean") / (state.upperBound - state.lowerBound);
const byChance: Key = (_state, _node, random) => random.next();
const byArity: Key = ({ ints, variableCount }, node) => {
  let arity = 1;
  for (let other = ints[node + TWIN]; other !== node; other = ints[other + TWIN]) arity++;
  return arity / variableCount;
};

/** The keys of `functionOrder` 1 to 9. Linear constraints have no order of their own, so 7 is 2. */
const KEYS: readonly (readonly [Key, Key?])[] = [
  [byIndex],
  [byRank],
  [byTightness],
  [byRank, byTightness],
  [byTightness, byRank],
  [byChance],
  [byRank],
  [byArity],
  [byArity, byRank],
];

/** The weight of a key that only breaks ties. */
const TIE = 2 ** -26;

/** The order of that number; a negative one reverses it. */
export function functionOrder(kind: number, random: Random): NodeOrder {
  const [first, second] = KEYS[Math.abs(kind) - 1], sign = Math.sign(kind);
  // The default order, in integers, which code that is not yet optimised need not allocate.
  if (first === byRank && !second) {
    return (state, node) => 0 - sign * state.ints[neighbour(state, node) + RANK];
  }
  return (state, node) =>
    sign * (first(state, node, random) + TIE * (second?.(state, node, random) ?? 0));
}
