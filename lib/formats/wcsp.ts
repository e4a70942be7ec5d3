import { type CostFunction, INTEGER_SCALE, type Problem } from "../model/problem.ts";
import { type Table, tableLike } from "../model/table.ts";
import { SLICE, type Task } from "../model/task.ts";
import type { ReadContext } from "./reader.ts";
import { isNumber, type Scanner } from "./scanner.ts";
import {
  checkDomainSize,
  collapseRepeats,
  haveSameSizes,
  readDomainSizes,
  readScope,
} from "./scopes.ts";
import { BATCH } from "./sort_tuples.ts";
import { TableBuilder } from "./table_builder.ts";
import { Top } from "./top.ts";

/** toulbar2's largest cost. As an upper bound it means "none". */
export const NO_BOUND = 512409557603043100n;

export function readWcsp(scanner: Scanner, context: ReadContext): Task<Problem> {
  return readNetwork(scanner, context, 0);
}

/** `depth` counts the problems around this one. */
function* readNetwork(scanner: Scanner, context: ReadContext, depth: number): Task<Problem> {
  const { budget } = context;
  const readNested = () =>
    readNetwork(scanner, context, scanner.within(depth + 1, "levels of nesting"));
  scanner.use({ comments: "#" });
  const name = readName(scanner);
  const variables = scanner.count("the number of variables", "variables");
  scanner.integer("the largest domain size");
  const count = scanner.count("the number of cost functions", "cost functions");
  const top = Top.read(scanner, "the upper bound");
  const domainSizes = yield* readDomainSizes(scanner, variables, checkDomain);

  const builder = new TableBuilder(domainSizes, budget, scanner);
  const functions: CostFunction[] = [], shared: Table[] = [];
  let globals: typeof import("./wcsp_globals.ts") | undefined;
  for (let read = 0; read < count; read++) {
    const arity = scanner.integer("the arity of a cost function");
    const scope = readScope(scanner, scanner.within(Math.abs(arity), "variables"), variables);
    if (scanner.accept("-1")) {
      if (arity < 0) scanner.fail("a global cost function cannot be shared");
      globals ??= yield* context.wait(import("./wcsp_globals.ts"));
      const surroundings = { domainSizes, top, budget, readNested };
      for (const f of yield* globals.readGlobal(scanner, scope, surroundings)) functions.push(f);
    } else {
      let table: Table;
      builder.setDefault(top.readCost(scanner, "a default cost"), scanner.oversized);
      const tuples = scanner.integer("a number of tuples");
      if (tuples < 0) {
        builder.discard();
        table = reuse(scanner, shared, -tuples, scope, domainSizes);
      } else {
        for (let left = scanner.within(tuples, "cells in a table"); left > 0; left -= BATCH) {
          readTuples(scanner, builder, scope, top, Math.min(left, BATCH));
          if (scanner.due()) yield SLICE;
        }
        table = yield* builder.listed(scope);
      }
      if (arity < 0) shared.push(table);
      functions.push(collapseRepeats(table, domainSizes));
    }
    if (scanner.due()) yield SLICE;
  }
  if (depth === 0) scanner.finish(`the ${count} cost functions that the header declares`);
  const bound = top.exact !== undefined && top.exact < NO_BOUND ? top.exact : undefined;
  return { name, domainSizes, functions, offset: 0n, bound, scale: INTEGER_SCALE };
}

/** The first word, and any others on its line that are not numbers. */
function readName(scanner: Scanner): string {
  scanner.peek();
  scanner.use({});
  let name = scanner.word("the problem's name");
  while (name.length < 256 && !scanner.atLineEnd() && !isNumber(scanner.peekWord("a name"))) {
    name += ` ${scanner.word("a name")}`;
  }
  scanner.use({ comments: "#" });
  return name;
}

/** A negative size marks an interval, which needs nothing that other domains lack. */
function checkDomain(scanner: Scanner, size: number): number {
  return checkDomainSize(scanner, Math.abs(size));
}

/** Room is made for this many numbers at a time, since a count in the file may be false. */
const RESERVED_VALUES = 1 << 12;

function readTuples(
  scanner: Scanner,
  builder: TableBuilder,
  scope: readonly number[],
  top: Top,
  count: number,
): void {
  const { domainSizes, tuples, costs } = builder, sizes = scope.map((x) => domainSizes[x]);
  for (let left = count; left > 0;) {
    const run = Math.min(left, Math.ceil(RESERVED_VALUES / (sizes.length + 1)));
    tuples.reserve(run * sizes.length);
    costs.reserve(run);
    const read = scanner.plainTuples(sizes, top.nearest, run, tuples, costs);
    left -= read;
    if (read === run) continue;
    for (const size of sizes) tuples.push(scanner.index("a value index", size));
    builder.addCost(top.readCost(scanner, "a cost"), scanner.oversized);
    left--;
  }
}

function reuse(
  scanner: Scanner,
  shared: readonly Table[],
  number: number,
  scope: readonly number[],
  domainSizes: readonly number[],
): Table {
  const table = shared[number - 1];
  if (!table) {
    scanner.fail(`shared table ${number} is not defined: there are ${shared.length} so far`);
  }
  if (!haveSameSizes(table.scope, scope, domainSizes)) {
    scanner.fail(`shared table ${number} has another arity or other domain sizes than this scope`);
  }
  return tableLike(table, scope);
}
