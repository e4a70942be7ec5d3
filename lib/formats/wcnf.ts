import { parseDecimal } from "../model/decimal.ts";
import type { Problem } from "../model/problem.ts";
import { type Table, tableLike } from "../model/table.ts";
import { SLICE, type Task } from "../model/task.ts";
import { END } from "./lexer.ts";
import { DEFAULT_PRECISION, type ReadContext } from "./reader.ts";
import { isOversized, type Scanner } from "./scanner.ts";
import { booleanDomains, collapseRepeats } from "./scopes.ts";
import { TableBuilder } from "./table_builder.ts";
import { Top } from "./top.ts";
import { decimalsNeeded, roundingWarning } from "./units.ts";

const LOWER_C = 99, PERCENT = 37;

interface Header {
  readonly weighted: boolean;
  readonly variables?: number;
  readonly clauses?: number;
  /** In units of the full precision. */
  readonly top?: bigint;
}

export function readWcnf(scanner: Scanner, context: ReadContext): Task<Problem> {
  return readClauses(scanner, context, true);
}

export function readCnf(scanner: Scanner, context: ReadContext): Task<Problem> {
  return readClauses(scanner, context, false);
}

/** The `p` line, where there is one, says whether clauses are weighted, whatever the suffix. */
function* readClauses(scanner: Scanner, context: ReadContext, weighted: boolean): Task<Problem> {
  const { name, budget, precision = DEFAULT_PRECISION } = context;
  scanner.use({ comments: "#" });
  if (scanner.peek() === END) scanner.expected("a p line or a clause");
  for (; scanner.peek() === LOWER_C; scanner.skipLine()) if (scanner.due()) yield SLICE;
  const header: Header = scanner.accept("p") ? readHeader(scanner, precision) : { weighted };
  const unit = 10n ** BigInt(precision);
  const top = new Top(header.top === undefined ? undefined : (header.top + unit - 1n) / unit);

  // Weights are read as whole numbers. The few files that have others are rescaled at the end.
  const fractional = new Map<number, bigint>(), warn = roundingWarning(scanner, precision);
  const functions: Table[] = [], builder = new TableBuilder([], budget, scanner);
  scanner.onRounded = (word) => {
    const { value, exact } = parseDecimal(word, precision)!;
    if (word[0] === "-") scanner.fail("a weight cannot be negative in this format");
    if (!exact) warn(word, value);
    fractional.set(functions.length, value);
  };

  const literals: number[] = [];
  let variables = header.variables ?? 0;
  for (let next; (next = scanner.peek()) !== END && next !== PERCENT;) {
    if (scanner.due()) yield SLICE;
    if (next === LOWER_C) {
      scanner.skipLine();
      continue;
    }
    if (functions.length === header.clauses) {
      scanner.finish(`the ${header.clauses} clauses that the header declares`);
      break;
    }
    const weight = scanner.accept("h")
      ? Infinity
      : header.weighted
      ? top.readCost(scanner, "a weight")
      : 1;
    builder.addCost(weight, scanner.oversized);
    const arity = readLiterals(scanner, builder, literals, header.variables);
    for (let i = 0; i < arity; i++) variables = Math.max(variables, literals[i] + 1);
    const scope = literals.slice(0, arity);
    functions.push(arity === 0 ? builder.dense(scope) : collapseRepeats(builder.sparse(scope), []));
  }
  if (functions.length < (header.clauses ?? 0)) {
    scanner.expected(`clause ${functions.length + 1} of ${header.clauses}`);
  }

  budget.spend(8 * variables, scanner);
  const decimals = fractional.size > 0
    ? yield* rescale(functions, fractional, precision, header.top)
    : 0;
  const domainSizes = yield* booleanDomains(variables);
  return { name, domainSizes, functions, offset: 0n, scale: { decimals, maximize: false } };
}

function readHeader(scanner: Scanner, precision: number): Header {
  const weighted = scanner.accept("wcnf");
  if (!weighted && !scanner.accept("cnf")) scanner.expected("cnf or wcnf");
  const variables = scanner.count("the number of variables", "variables");
  const clauses = scanner.count("the number of clauses", "cost functions");
  if (!weighted || scanner.atLineEnd()) return { weighted, variables, clauses };
  const what = "the weight of hard clauses",
    top = parseDecimal(scanner.peekWord(what), precision)?.value;
  if (top === undefined || top <= 0n) scanner.expected(what);
  scanner.skipWord();
  return { weighted, variables, clauses, top };
}

/** Puts a clause's variables in `scope` and its one falsifying tuple in `builder`. */
function readLiterals(
  scanner: Scanner,
  builder: TableBuilder,
  scope: number[],
  variables?: number,
): number {
  for (let arity = 0;; arity++) {
    while (scanner.peek() === LOWER_C) scanner.skipLine();
    const literal = scanner.integer("a literal or the 0 that ends a clause");
    if (literal === 0) return arity;
    const variable = Math.abs(literal);
    if (variables === undefined) scanner.within(variable, "variables");
    else if (variable > variables) {
      scanner.fail(
        `literal ${literal} is out of range: the header declares ${variables} variables`,
      );
    }
    scope[arity] = variable - 1;
    builder.tuples.push(literal < 0 ? 1 : 0);
  }
}

/** Puts every weight in the fewest decimals that hold the fractional ones, and returns how many. */
function* rescale(
  clauses: Table[],
  fractional: ReadonlyMap<number, bigint>,
  precision: number,
  top?: bigint,
): Task<number> {
  const decimals = yield* decimalsNeeded(fractional.values(), precision);
  const unit = 10n ** BigInt(precision), divisor = 10n ** BigInt(precision - decimals);
  for (const [k, clause] of clauses.entries()) {
    const { costs } = clause;
    if (costs.length === 0 || costs[0] === Infinity && !fractional.has(k)) continue;
    const weight = fractional.get(k) ?? (clause.oversized?.get(0) ?? BigInt(costs[0])) * unit;
    costs[0] = top !== undefined && weight >= top ? Infinity : Number(weight / divisor);
    const oversized = isOversized(costs[0]) ? new Map([[0, weight / divisor]]) : undefined;
    if (oversized || clause.oversized) {
      clauses[k] = tableLike({ ...clause, oversized }, clause.scope);
    }
    if (k % 1024 === 0) yield SLICE;
  }
  return decimals;
}
