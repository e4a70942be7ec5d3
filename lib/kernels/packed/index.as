// The kernels of packed search. ../packed.ts gives their contract.
import { Arc, books, Link, variable } from "./records";

export { addTable, addVariable, reset } from "./build";
export { cheapest, round, select } from "./choice";
export { restrict, sweep, tighten } from "./sweep";

export function setUpper(upper: i32): void {
  books().upper = upper;
}

export function lower(): i32 {
  return books().frame.lower;
}

export function takeTicks(): i32 {
  const ticks = books().ticks;
  books().ticks = 0;
  return ticks;
}

export function push(): void {
  const frame = changetype<usize>(books().frame), bytes = books().frame.top - frame;
  memory.copy(books().stackTop, frame, bytes);
  books().stackTop += bytes + 16;
  store<usize>(books().stackTop - 16, bytes);
  books().ticks += 64 + <i32> (bytes >> 5);
}

export function pop(): void {
  const bytes = load<usize>(books().stackTop - 16);
  memory.copy(changetype<usize>(books().frame), books().stackTop -= bytes + 16, bytes);
}

export function sizeOf(index: i32): i32 {
  return variable(index).values.count;
}

export function valueAt(index: i32, position: usize): i32 {
  return load<i32>(variable(index).values.first + 4 * position) >> 2;
}

export function arcDelta(from: i32, to: i32): usize {
  const arcs = variable(from).arcs(to > from);
  let item = arcs.first;
  while (load<Arc>(item).to.index != to) item += 4;
  return load<Arc>(item).delta;
}

export function linkDelta(link: Link, index: i32): usize {
  while (link.owner.index != index) link = link.next;
  return link.delta;
}
