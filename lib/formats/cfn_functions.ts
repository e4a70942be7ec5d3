import type { CostFunction, Problem } from "../model/problem.ts";
import { type Table, tableLike, tupleCount } from "../model/table.ts";
import { SLICE, type Task } from "../model/task.ts";
import {
  atNumber,
  atOpening,
  closes,
  open,
  QUOTE,
  readTag,
  readText,
  setValueAside,
} from "./cfn_syntax.ts";
import type { CfnVariables } from "./cfn_variables.ts";
import { quote } from "./lexer.ts";
import type { ReadContext } from "./reader.ts";
import { isOversized, type Scanner } from "./scanner.ts";
import { collapseRepeats, haveSameSizes } from "./scopes.ts";
import { BATCH, inBatches } from "./sort_tuples.ts";
import { TableBuilder } from "./table_builder.ts";
import { roundingWarning } from "./units.ts";

/** A function that takes the table of another, which may come later in the file. */
interface Borrower {
  readonly kind: "borrower";
  readonly scope: readonly number[];
  readonly name?: string;
  readonly lender: string;
  readonly line: number;
}

type Entry = CostFunction | Borrower;

/** The fields of a function, as they are met. */
interface Fields {
  scope?: number[];
  defaultCost?: number;
  exactDefault: bigint;
  costs?: Scanner;
  table?: Table;
  lender?: string;
  type?: string;
  params?: Scanner;
}

/** Reads the `functions` of a cfn file. */
export class CfnFunctions {
  readonly #builder: TableBuilder;
  readonly #onRounded: Scanner["onRounded"];
  /** Where costs are being read: the main scanner, or one over a field that was set aside. */
  #current: Scanner;
  #globals: typeof import("./cfn_globals.ts") | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly variables: CfnVariables,
    private readonly header: Pick<Problem, "scale" | "bound">,
    private readonly context: ReadContext,
    private readonly readNested: (scanner: Scanner) => Task<Problem>,
  ) {
    this.#builder = new TableBuilder(variables.domainSizes, context.budget, scanner);
    this.#current = scanner;
    this.#onRounded = roundingWarning(
      { warn: (text) => this.#current.warn(text) },
      header.scale.decimals,
    );
    scanner.onRounded = this.#onRounded;
  }

  *read(): Task<CostFunction[]> {
    const { scanner } = this, entries: Entry[] = [];
    for (open(scanner, "the functions"); !closes(scanner);) {
      const name = atOpening(scanner) ? undefined : readText(scanner, "the name of a function");
      const read = yield* this.#readFunction(name);
      if (Array.isArray(read)) read.forEach((f) => entries.push(f));
      else entries.push(read);
      scanner.within(entries.length, "cost functions");
      if (scanner.due()) yield SLICE;
    }
    return yield* shareTables(scanner, entries, this.variables.domainSizes);
  }

  *#readFunction(name?: string): Task<Entry | Entry[]> {
    const scanner: Scanner = this.scanner,
      fields: Fields = { exactDefault: 0n },
      seen: string[] = [];
    open(scanner, "a function");
    const { line } = scanner, tagged = !atOpening(scanner);
    while (!closes(scanner)) {
      const tag = tagged ? readTag(scanner, "a field of a function") : impliedTag(scanner, fields);
      if (seen.includes(tag)) scanner.fail(`the function has ${quote(tag)} twice`);
      seen.push(tag);
      if (tag === "scope") {
        fields.scope = [];
        for (open(scanner, "a scope"); !closes(scanner);) {
          fields.scope.push(this.variables.readVariable(scanner));
        }
      } else if (tag === "defaultcost") {
        fields.defaultCost = this.#readCost(scanner);
        fields.exactDefault = scanner.oversized;
      } else if (tag === "costs") {
        // Only the end of the function tells whether costs with no default yet are dense.
        if (!atOpening(scanner)) {
          fields.lender = readText(scanner, "costs or the name of a function");
        } else if (fields.scope && fields.defaultCost !== undefined) {
          fields.table = yield* this.#readTable(scanner, fields, name);
        } else fields.costs = yield* setValueAside(scanner);
      } else if (tag === "type") fields.type = readText(scanner, "the type of a function");
      else if (tag === "params") fields.params = yield* setValueAside(scanner);
      else {scanner.fail(
          `unknown field ${quote(tag)}: a function has scope, defaultcost, costs, type or params`,
        );}
    }
    const { scope, lender, costs } = fields;
    if (!scope) scanner.fail("the function has no scope", line);
    if (fields.type !== undefined) return yield* this.#readGlobal(fields, line, name);
    if (fields.params) scanner.fail("the function has params but no type", line);
    if (lender !== undefined) return { kind: "borrower", scope, name, lender, line };
    if (fields.table) return fields.table;
    if (!costs) scanner.fail("the function has no costs", line);
    return yield* this.#readTable(costs, fields, name);
  }

  *#readGlobal(
    { type, scope, params, ...rest }: Fields,
    line: number,
    name?: string,
  ): Task<Entry[]> {
    const { scanner, variables, header, context: { budget, wait }, readNested } = this;
    if ((rest.costs ?? rest.table ?? rest.lender ?? rest.defaultCost) !== undefined) {
      scanner.fail("the function has both a type and costs", line);
    }
    const { readGlobal } = this.#globals ??= yield* wait(import("./cfn_globals.ts"));
    const stated = { type: type!, scope: scope!, params, line, name };
    return yield* readGlobal(scanner, stated, { ...header, variables, budget, readNested });
  }

  *#readTable(scanner: Scanner, fields: Fields, name?: string): Task<Table> {
    const builder = this.#builder,
      scope = fields.scope!.slice(),
      listed = fields.defaultCost !== undefined;
    this.#current = scanner;
    scanner.onRounded = this.#onRounded;
    open(scanner, "the costs");
    const { line } = scanner;
    while (!this.#readEntries(scanner, listed ? scope : [])) yield SLICE;
    this.#current = this.scanner;
    if (listed) {
      builder.setDefault(fields.defaultCost!, fields.exactDefault);
      return yield* builder.listed(scope, name);
    }
    const cells = tupleCount(scope, builder.domainSizes), { length } = builder.costs;
    if (length !== cells) {
      scanner.fail(`the table has ${length} costs, but its scope has ${cells} tuples`, line);
    }
    return builder.dense(scope, name);
  }

  /** Reads a batch of costs, each after one value for each of `scope`. True at the end of the list. */
  #readEntries(scanner: Scanner, scope: readonly number[]): boolean {
    const builder = this.#builder;
    scanner.within(builder.costs.length, "cells in a table");
    for (let k = 0; k < BATCH; k++) {
      if (closes(scanner)) return true;
      for (let i = 0; i < scope.length; i++) {
        builder.tuples.push(this.variables.readValue(scanner, scope[i]));
      }
      builder.addCost(this.#readCost(scanner), scanner.oversized);
    }
    return false;
  }

  /** A cost to minimise. `scanner.oversized` is negated with it. */
  #readCost(scanner: Scanner): number {
    const { decimals, maximize } = this.header.scale;
    let cost = scanner.peek() === QUOTE
      ? scanner.costOf(scanner.quoted(), "a cost", decimals)
      : scanner.cost("a cost", decimals);
    if (maximize) {
      cost = 0 - cost;
      if (isOversized(cost)) scanner.oversized = -scanner.oversized;
    }
    if (cost === -Infinity) {
      scanner.fail(
        `an infinite ${maximize ? "gain" : "negative cost"} has no optimum: ${
          maximize ? "-" : ""
        }Infinity forbids a tuple`,
      );
    }
    return cost;
  }
}

/** In a function with no field names, what the next item is. */
function impliedTag(scanner: Scanner, { scope, type }: Fields): string {
  if (!scope) return "scope";
  if (type !== undefined) return "params";
  if (atOpening(scanner)) return "costs";
  return atNumber(scanner) ? "defaultcost" : "type";
}

/** Gives each borrower its table. Names may repeat, unless one is borrowed from. */
function* shareTables(
  scanner: Scanner,
  entries: readonly Entry[],
  domainSizes: readonly number[],
): Task<CostFunction[]> {
  const lenders = new Map<string, Entry[]>(), tables: CostFunction[] = [];
  yield* inBatches(entries.length, (from, to) => {
    for (const entry of entries.slice(from, to)) {
      if (entry.kind === "borrower") lenders.set(entry.lender, []);
    }
  });
  yield* inBatches(lenders.size > 0 ? entries.length : 0, (from, to) => {
    for (const entry of entries.slice(from, to)) lenders.get(entry.name!)?.push(entry);
  });
  const borrow = ({ lender, scope, name, line }: Borrower): Table => {
    const [table, other] = lenders.get(lender)!, shown = quote(lender);
    if (!table) scanner.fail(`unknown function ${shown}`, line);
    if (other) scanner.fail(`several functions are named ${shown}`, line);
    if (table.kind === "borrower" || table.kind === "global") {
      scanner.fail(`the function ${shown} has no table of its own`, line);
    }
    if (!haveSameSizes(table.scope, scope, domainSizes)) {
      scanner.fail(
        `the table of ${shown} has another arity or other domain sizes than this scope`,
        line,
      );
    }
    return tableLike(table, scope, name);
  };
  yield* inBatches(entries.length, (from, to) => {
    for (const entry of entries.slice(from, to)) {
      if (entry.kind === "global") tables.push(entry);
      else {tables.push(
          collapseRepeats(entry.kind === "borrower" ? borrow(entry) : entry, domainSizes),
        );}
    }
  });
  return tables;
}
