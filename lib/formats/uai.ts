import { LIMITS } from "../model/limits.ts";
import type { Problem } from "../model/problem.ts";
import { Random } from "../model/random.ts";
import { type Table, tupleCount } from "../model/table.ts";
import { SLICE, type Task } from "../model/task.ts";
import { DEFAULT_PRECISION, type ReadContext } from "./reader.ts";
import type { Scanner } from "./scanner.ts";
import { collapseRepeats, readDomainSizes, readScope } from "./scopes.ts";
import { BATCH } from "./sort_tuples.ts";
import { FUNCTION_BYTES, TableBuilder } from "./table_builder.ts";

/** Noise is drawn again when it is further from zero than so many standard deviations. */
const NOISE_CUTOFF = 2;

export function readUai(scanner: Scanner, context: ReadContext): Task<Problem> {
  return readModel(scanner, context, false);
}

export function readLg(scanner: Scanner, context: ReadContext): Task<Problem> {
  return readModel(scanner, context, true);
}

function* readModel(scanner: Scanner, context: ReadContext, logarithms: boolean): Task<Problem> {
  const { name, budget, precision: decimals = DEFAULT_PRECISION, noise = 0 } = context;
  scanner.use({ comments: "#" });
  const type = "MARKOV or BAYES";
  if (!/^(MARKOV|BAYES)$/i.test(scanner.peekWord(type))) scanner.expected(type);
  scanner.skipWord();
  const variables = scanner.count("the number of variables", "variables");
  const domainSizes = yield* readDomainSizes(scanner, variables);
  const count = scanner.count("the number of factors", "cost functions"), scopes = [];
  while (scopes.length < count) {
    budget.spend(FUNCTION_BYTES / 4, scanner);
    scopes.push(readScope(scanner, scanner.count("the arity of a factor", "variables"), variables));
    if (scanner.due()) yield SLICE;
  }

  const builder = new TableBuilder(domainSizes, budget, scanner), functions: Table[] = [];
  const random = new Random(context.seed ?? 1), unit = 10 ** decimals;
  let energyShift = 0;
  for (const scope of scopes) {
    const cells = scanner.count("the size of a table", "cells in a table");
    const wanted = tupleCount(scope, domainSizes);
    if (cells !== wanted) {
      scanner.fail(
        `factor ${functions.length} has ${cells} entries, but its scope has ${wanted} tuples`,
      );
    }
    let least = Infinity;
    for (let left = cells; left > 0; left -= BATCH) {
      const batch = Math.min(left, BATCH);
      least = Math.min(least, readEnergies(scanner, builder, batch, logarithms, noise, random));
      if (scanner.due()) yield SLICE;
    }
    if (least === Infinity) least = 0;
    energyShift += least;
    for (let from = 0; from < cells; from += BATCH) {
      if (from > 0) yield BATCH;
      scaleEnergies(scanner, builder, from, Math.min(cells, from + BATCH), least, unit);
    }
    functions.push(collapseRepeats(builder.dense(scope), domainSizes));
  }
  scanner.finish(`the ${count} tables that the header declares`);
  return {
    name,
    domainSizes,
    functions,
    offset: 0n,
    scale: { decimals, maximize: false, energyShift },
  };
}

/** Adds `count` energies to the table being built, and returns the least. */
function readEnergies(
  scanner: Scanner,
  { costs }: TableBuilder,
  count: number,
  logarithms: boolean,
  noise: number,
  random: Random,
): number {
  costs.reserve(count);
  const { block, end } = costs;
  let least = Infinity;
  // A file that spells its numbers otherwise soon stops paying for the attempts.
  for (let at = end, misses = 0; at < end + count;) {
    const plainEnd = misses < 2 ? scanner.plainReals(block, at, end + count, logarithms) : at;
    misses = plainEnd > at ? 0 : misses + 1;
    for (; at < plainEnd; at++) block[at] = logarithms ? -block[at] : -Math.log(block[at]);
    if (at === end + count) break;
    const energy = block[at++] = logarithms
      ? -scanner.real("a log-potential")
      : -scanner.logarithm("a probability");
    if (energy === -Infinity) scanner.fail("a potential cannot be infinite");
  }
  for (let at = end; at < end + count; at++) {
    if (noise > 0) block[at] += noise * truncatedGaussian(random);
    if (block[at] < least) least = block[at];
  }
  costs.end += count;
  return least;
}

function scaleEnergies(
  scanner: Scanner,
  builder: TableBuilder,
  from: number,
  to: number,
  least: number,
  unit: number,
): void {
  const { block, start } = builder.costs;
  for (let cell = from; cell < to; cell++) {
    const energy = block[start + cell], cost = Math.round((energy - least) * unit);
    block[start + cell] = cost;
    if (cost <= Number.MAX_SAFE_INTEGER || energy === Infinity) continue;
    if (cost >= 10 ** LIMITS["digits in a cost"]) scanner.refuse("digits in a cost");
    builder.keepExact(cell, BigInt(cost));
  }
}

/** Box and Muller's transform, with rejection of the tails. */
function truncatedGaussian(random: Random): number {
  for (;;) {
    const radius = Math.sqrt(-2 * Math.log(1 - random.next()));
    const draw = radius * Math.cos(2 * Math.PI * random.next());
    if (Math.abs(draw) <= NOISE_CUTOFF) return draw;
  }
}
