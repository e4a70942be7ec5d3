// Expressions of any size. A small one is a table. A large one is cut at its operators, with a
// variable for each part, and its sums and comparisons become linear functions.
import { type Encoding, sorted } from "./encoding.ts";
import { Sum, summands } from "./sums.ts";
import { addGraph, addTable, variableFor } from "./tabulate.ts";
import {
  type Call,
  call,
  callOn,
  isCall,
  isConstant,
  isVariable,
  keyOf,
  scopeOf,
  type Term,
} from "./term.ts";

/** The most tuples that are enumerated where there is a choice, by number of variables. */
export interface TableSizes {
  readonly binary: number;
  readonly wider: number;
}

export const TABLE_SIZES: TableSizes = { binary: 1 << 16, wider: 1 << 12 };

/** The range in which each comparison holds the difference of its operands. */
const DIFFERENCES: Partial<Record<string, readonly [number, number]>> = {
  lt: [-Infinity, -1],
  le: [-Infinity, 0],
  eq: [0, 0],
  ge: [0, Infinity],
  gt: [1, Infinity],
};

/** A comparison, as a term and the range in which it must lie. */
function asRange({ operator, operands }: Call): [Term, number, number] | undefined {
  if (operator === "#within") return operands as [Term, number, number];
  const range = operands.length === 2 && DIFFERENCES[operator];
  return range ? [callOn("sub", operands), ...range] : undefined;
}

/** Whether a term is an inequality between sums of views, or a choice among such inequalities. */
function isOrdering(term: Term): boolean {
  if (!isCall(term)) return false;
  if (term.operator === "or") return term.operands.every(isOrdering);
  const range = asRange(term);
  return range !== undefined && (range[1] === -Infinity || range[2] === Infinity) &&
    summands(range[0]).every((part) => scopeOf(part).length < 2);
}

export function pairsOf<Item>(items: readonly Item[]): IteratorObject<[Item, Item]> {
  return items.keys().flatMap((j) =>
    items.slice(0, j).map((item): [Item, Item] => [item, items[j]])
  );
}

/** The same term in operators that are simpler to cut, if there are any. */
function rewritten({ operator, operands }: Call): Term | undefined {
  const [first, ...rest] = operands;
  switch (operator) {
    case "imp":
      return call("or", call("not", first), rest[0]);
    case "dist":
      return call("abs", callOn("sub", operands));
    case "eq":
    case "iff":
      if (rest.length < 2) return undefined;
      return callOn("and", rest.map((next, i) => call(operator, operands[i], next)));
    case "ne":
      if (rest.length > 1) {
        return callOn("and", [...pairsOf(operands).map((pair) => callOn("ne", pair))]);
      }
      return call("or", callOn("lt", operands), callOn("gt", operands));
    case "in":
      return rest.every(isConstant)
        ? undefined
        : callOn("or", rest.map((item) => call("eq", first, item)));
    case "notin":
      if (rest.every(isConstant)) return undefined;
      return call("and", isDefined(first), call("not", callOn("in", operands)));
    case "xor":
    case "mul":
    case "min":
    case "max": {
      if (rest.length < 2) return undefined;
      const half = operands.length >> 1;
      return call(
        operator,
        callOn(operator, operands.slice(0, half)),
        callOn(operator, operands.slice(half)),
      );
    }
  }
}

export function isDefined(term: Term): Term {
  return call("#within", term, -Infinity, Infinity);
}

function truthOf(view: Term): Term {
  return call("if", view, 1, 0);
}

export class Expressions {
  constructor(readonly encoding: Encoding, private readonly tableSizes: TableSizes = TABLE_SIZES) {}

  isSmall(term: Term): boolean {
    const scope = scopeOf(term), { binary, wider } = this.tableSizes;
    return scope.length < 2 || this.encoding.cells(scope) <= (scope.length === 2 ? binary : wider);
  }

  /** Whether the table that gives the term's value to another variable is small. */
  #hasSmallGraph(term: Term): boolean {
    const scope = scopeOf(term);
    return scope.length < 2 || this.encoding.cells(scope) <= this.tableSizes.wider;
  }

  /** Forbids the assignments under which a term is false. */
  post(term: Term): void {
    const { encoding } = this, scope = scopeOf(term);
    if (!isCall(term) || scope.length < 2) {
      const values = encoding.valuesOf(term);
      if (scope.length === 1) encoding.restrict(scope[0], (a) => values[a]);
      else if (!values[0]) encoding.refute();
      return;
    }
    const { operator, operands } = term, range = asRange(term);
    if (operator === "and") return operands.forEach((operand) => this.post(operand));
    const isLongSum = range && scope.length > 3 && summands(range[0]).length > 4;
    // Sums propagate a precedence or a disjunction as well as its table would, in far less room.
    const fits = isOrdering(term) ? this.#hasSmallGraph(term) : this.isSmall(term);
    if (fits && !isLongSum) return addTable(encoding, term, "condition");
    if (operator === "eq" && !isLongSum && this.#postGraph(operands)) return;
    if (range) {
      const views = summands(range[0]).map((part) => this.definedView(part));
      return new Sum(encoding, views).confine(range[1], range[2]);
    }
    const simpler = rewritten(term);
    if (simpler !== undefined) return this.post(simpler);
    const views = operands.map((operand) => this.view(operand));
    if (operator === "or" && !this.isSmall(callOn("or", views))) {
      return new Sum(encoding, views.map(truthOf)).confine(1, Infinity);
    }
    addTable(encoding, this.#compacted(callOn(operator, views)), "condition");
  }

  /** Forbids some of the values under which a comparison of plain sums is false, and adds nothing. */
  narrow(term: Term): void {
    const range = isCall(term) && asRange(term), parts = range ? summands(range[0]) : [];
    if (!range || parts.some((part) => scopeOf(part).length > 1 || this.#isPartial(part))) return;
    new Sum(this.encoding, parts).narrow(range[1], range[2]);
  }

  /** Adds a term to the objective. */
  addCost(term: Term): void {
    for (const part of summands(term)) {
      addTable(this.encoding, this.isSmall(part) ? part : this.view(part), "cost");
    }
  }

  /** A view that always has the term's value. */
  view(term: Term): Term {
    if (!isCall(term) || scopeOf(term).length < 2) return term;
    const gated = this.#gated(term);
    if (gated !== undefined) return gated;
    if (this.#hasSmallGraph(term)) return variableFor(this.encoding, term);
    return this.encoding.share(`view ${keyOf(term)}`, () => this.#cut(term));
  }

  /** As `view`, and forbids the assignments under which the term divides by zero. */
  definedView(term: Term): Term {
    const view = this.view(term);
    if (!this.#isPartial(view)) return view;
    this.post(isDefined(view));
    return call("if", isDefined(view), view, 0);
  }

  /** Posts `y = f(...)` by the tuples of the arguments alone, if they are few. */
  #postGraph(operands: readonly Term[]): boolean {
    return operands.length === 2 && operands.some((result, side) => {
      const term = operands[1 - side];
      if (!isVariable(result) || scopeOf(term).includes(result.variable)) return false;
      const isSum = summands(term).length > 1;
      if (
        !this.isSmall(term) || (isSum && this.encoding.cells(scopeOf(term)) > this.tableSizes.wider)
      ) return false;
      addGraph(this.encoding, term, result);
      return true;
    });
  }

  #cut(term: Call): Term {
    const { encoding } = this, { operator, operands } = term, range = asRange(term);
    const parts = summands(range ? range[0] : term);
    if (range || parts.length > 1) {
      return this.#guarded(parts.map((part) => this.view(part)), range ? 0 : NaN, (views) => {
        const sum = new Sum(encoding, views);
        if (!range) return sum.toVariable();
        const inside = call("gt", sum.isAtMost(range[2]), sum.isAtMost(range[1] - 1));
        return scopeOf(inside).length < 2 ? inside : variableFor(encoding, inside);
      });
    }
    const simpler = rewritten(term);
    if (simpler !== undefined) return this.view(simpler);
    const views = operands.map((operand) => this.view(operand)), flat = callOn(operator, views);
    if (this.#hasSmallGraph(flat)) return this.view(flat);
    if (operator === "and" || operator === "or") {
      const needed = operator === "or" ? 1 : views.length;
      return call("not", new Sum(encoding, views.map(truthOf)).isAtMost(needed - 1));
    }
    const compact = this.#compacted(flat);
    if (this.#hasSmallGraph(compact)) return this.view(compact);
    if (operator === "min" || operator === "max") {
      return this.#guarded(views, NaN, ([a, b]) => {
        const sign = operator === "max" ? "ge" : "le",
          result = this.#choice(this.view(call(sign, a, b)), a, b);
        for (const view of [a, b]) this.post(call(sign, result, view));
        return result;
      });
    }
    if (operator === "if" && !views.some((view) => this.#isPartial(view))) {
      return this.#choice(views[0], views[1], views[2]);
    }
    return variableFor(encoding, compact);
  }

  /**
   * A view for the product of a flag and a number with many values. Once the flag is set, its table
   * would be a full matrix between the number and the result.
   */
  #gated(term: Call): Term | undefined {
    const { encoding } = this, { operator, operands } = term;
    if (operator !== "mul" || operands.length !== 2 || operands.some(isConstant)) return undefined;
    if (operands.some((operand) => scopeOf(operand).length > 1)) return undefined;
    const ranges = operands.map((view) => encoding.rangeOf(view));
    const side = ranges.findIndex((range) => range.join() === "0,1");
    if (side < 0 || ranges[1 - side].length ** 2 <= this.tableSizes.binary) return undefined;
    if (this.#isPartial(operands[1 - side])) return undefined;
    return encoding.share(
      `view ${keyOf(term)}`,
      () => this.#choice(operands[side], operands[1 - side], 0),
    );
  }

  /** A new variable for `if(guard, yes, no)`. */
  #choice(guard: Term, yes: Term, no: Term): Term {
    const { encoding } = this, values = sorted([yes, no].flatMap((view) => encoding.rangeOf(view)));
    const result = encoding.addVariable(encoding.intern(values));
    new Sum(encoding, [yes, call("neg", result)]).confineIf(guard, 0, 0);
    new Sum(encoding, [no, call("neg", result)]).confineIf(call("not", guard), 0, 0);
    return result;
  }

  /** What `build` makes of the views where all are defined, and `otherwise` elsewhere. */
  #guarded(views: Term[], otherwise: number, build: (views: Term[]) => Term): Term {
    const partial = new Set(views.filter((view) => this.#isPartial(view)));
    const result = build(
      views.map((view) => partial.has(view) ? call("if", isDefined(view), view, 0) : view),
    );
    if (partial.size === 0) return result;
    const guard = this.view(callOn("and", [...partial].map(isDefined)));
    return variableFor(this.encoding, this.#compacted(call("if", guard, result, otherwise)));
  }

  #isPartial(view: Term): boolean {
    return this.encoding.valuesOf(view).includes(NaN);
  }

  /** If an operator on views is large, gives a variable to each view that has few values. */
  #compacted(term: Call): Call {
    const { encoding } = this;
    if (this.#hasSmallGraph(term)) return term;
    const compact = (view: Term) =>
      2 * encoding.rangeOf(view).length <= encoding.cells(scopeOf(view))
        ? variableFor(encoding, view)
        : view;
    return callOn(term.operator, term.operands.map(compact));
  }
}
