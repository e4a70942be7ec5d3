import { parseDecimal } from "../model/decimal.ts";
import { type Limit, LIMITS } from "../model/limits.ts";
import type { Task } from "../model/task.ts";
import { DELIMITER as LEXER_DELIMITER, Lexer, quote } from "./lexer.ts";
import type { Slab } from "./slab.ts";

const DELIMITER = LEXER_DELIMITER;
const LF = 10, BLANK = 32;
const PLUS = 43, MINUS = 45, POINT = 46, DIGIT_0 = 48, LOWER_E = 101;
const MAX_EXACT = Number.MAX_SAFE_INTEGER;
const POWERS_OF_TEN = Float64Array.from({ length: 256 }, (_, k) => Number(`1e${k}`));
const INFINITY = /^[+-]?inf(inity)?$/i;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function isNumber(word: string): boolean {
  return NUMBER.test(word);
}

/** Whether a cost needs a `bigint` beside its double. */
export function isOversized(cost: number): boolean {
  return (cost > MAX_EXACT || cost < -MAX_EXACT) && Number.isFinite(cost);
}

/**
 * The one scanner of every format. Plain numbers are read straight from the bytes, and any other
 * spelling through a string. `what` completes "expected ..." in messages.
 */
export class Scanner extends Lexer {
  /** The exact value of the last cost for which `isOversized` holds. */
  oversized = 0n;
  /** Told of each cost that has more decimals than are kept. By default that is an error. */
  onRounded: (word: string, value: bigint) => void = (word) =>
    this.fail(`the cost ${quote(word)} is not a whole number`);

  /** Exact up to 2^53, which is past every count and index. */
  integer(what: string): number {
    const first = this.peek(), { bytes } = this;
    const start = first === MINUS ? this.at + 1 : this.at;
    let at = start, value = 0, digit = 0;
    for (; (digit = bytes[at] - DIGIT_0) >>> 0 < 10; at++) value = (value * 10 + digit) | 0;
    if (at === start || at - start > 9 || this.classes[bytes[at]] < DELIMITER) {
      return this.#unusualInteger(what);
    }
    this.at = at;
    return first === MINUS ? 0 - value : value;
  }

  /** An integer from 0 to `size - 1`. */
  index(what: string, size: number): number {
    const index = this.integer(what);
    if (index < 0 || index >= size) this.outOfRange(what, index, size);
    return index;
  }

  /**
   * Reads up to `count` lines that each hold an index below each of `sizes` and then a cost below
   * `top`, as short plain numbers. Stops before any other line, and gives the number read.
   */
  plainTuples(
    sizes: readonly number[],
    top: number,
    count: number,
    tuples: Slab<Int32Array>,
    costs: Slab<Float64Array>,
  ): number {
    const { bytes } = this, values = tuples.block, listed = costs.block, arity = sizes.length;
    let at = this.at, to = tuples.end, read = 0;
    lines: for (; read < count && bytes[at] === LF; read++) {
      let next = at;
      for (let i = 0; i <= arity; i++) {
        const start = ++next;
        let value = 0, digit = 0;
        for (; (digit = bytes[next] - DIGIT_0) >>> 0 < 10; next++) value = (value * 10 + digit) | 0;
        // The zero byte that closes the window fails these tests too.
        if (next === start || next - start > 9 || bytes[next] !== (i < arity ? BLANK : LF)) {
          break lines;
        }
        if (value >= (i < arity ? sizes[i] : top)) break lines;
        if (i < arity) values[to + i] = value;
        else listed[costs.end + read] = value;
      }
      at = next;
      to += arity;
    }
    this.at = at;
    this.line += read;
    tuples.end = to;
    costs.end += read;
    return read;
  }

  outOfRange(what: string, index: number, size: number): never {
    this.fail(
      `expected ${what} ${size > 0 ? `from 0 to ${size - 1}` : "(there is none)"}, found ${index}`,
    );
  }

  /** An integer from 0 to a limit. It is the file's claim: never allocate by it. */
  count(what: string, limit: Limit): number {
    const count = this.integer(what);
    if (count < 0) this.fail(`expected ${what}, found ${count}`);
    return this.within(count, limit);
  }

  within(count: number, limit: Limit): number {
    if (count > LIMITS[limit]) this.refuse(limit);
    return count;
  }

  /** A cost in units of 10^-decimals: an integer, exact unless `isOversized`, or an infinity. */
  cost(what: string, decimals: number): number {
    const first = this.peek(), { bytes } = this;
    const start = first === MINUS ? this.at + 1 : this.at;
    let at = start, value = 0, digit = 0, missing = decimals;
    for (; (digit = bytes[at] - DIGIT_0) >>> 0 < 10; at++) value = value * 10 + digit;
    if (at > start && bytes[at] === POINT) {
      for (at++; missing > 0 && (digit = bytes[at] - DIGIT_0) >>> 0 < 10; at++, missing--) {
        value = value * 10 + digit;
      }
      while (bytes[at] === DIGIT_0) at++;
    }
    value *= POWERS_OF_TEN[missing];
    if (
      at === start || at - start > 64 || value > MAX_EXACT || this.classes[bytes[at]] < DELIMITER
    ) {
      const cost = this.costOf(this.peekWord(what), what, decimals);
      this.skipWord();
      return cost;
    }
    this.at = at;
    return first === MINUS ? 0 - value : value;
  }

  /** As `cost`, from a word that is already read. */
  costOf(word: string, what: string, decimals: number): number {
    const parsed = parseDecimal(word, decimals);
    if (!parsed) {
      if (INFINITY.test(word)) return word[0] === "-" ? -Infinity : Infinity;
      if (isNumber(word)) this.refuse("digits in a cost");
      this.fail(`expected ${what}, found ${quote(word)}`);
    }
    const cost = Number(parsed.value);
    if (Math.abs(cost) >= 10 ** LIMITS["digits in a cost"]) this.refuse("digits in a cost");
    if (!parsed.exact) this.onRounded(word, parsed.value);
    this.oversized = parsed.value;
    return cost;
  }

  /** A real number or an infinity, right to about 15 digits. */
  real(what: string): number {
    const value = this.#plainReal();
    if (value === value) return value;
    const word = this.peekWord(what);
    if (!isNumber(word) && !INFINITY.test(word)) this.expected(what);
    this.skipWord();
    return isNumber(word) ? Number(word) : word[0] === "-" ? -Infinity : Infinity;
  }

  /**
   * Reads numbers with no exponent into `out`, from `from` until `to` or any other word, and gives
   * the place reached. Without `signed` it stops at a minus too.
   */
  plainReals(out: Float64Array, from: number, to: number, signed: boolean): number {
    const { bytes } = this;
    let { at, line } = this;
    for (; from < to; from++) {
      let next = at, lines = 0, byte = bytes[next];
      for (; byte === BLANK || byte === LF; byte = bytes[++next]) if (byte === LF) lines++;
      const start = signed && byte === MINUS ? ++next : next;
      let value = 0, digit = 0, decimals = 0;
      for (; (digit = bytes[next] - DIGIT_0) >>> 0 < 10; next++) value = value * 10 + digit;
      if (next > start && bytes[next] === POINT) {
        for (; (digit = bytes[++next] - DIGIT_0) >>> 0 < 10; decimals++) value = value * 10 + digit;
      }
      // The zero byte that closes the window fails this test too.
      if (next === start || next - start > 50 || (bytes[next] !== BLANK && bytes[next] !== LF)) {
        break;
      }
      out[from] = (byte === MINUS ? -value : value) / POWERS_OF_TEN[decimals];
      at = next;
      line += lines;
    }
    this.at = at;
    this.line = line;
    return from;
  }

  /** The natural logarithm of a number that is not negative, even one that no double can hold. */
  logarithm(what: string): number {
    const value = this.#plainReal();
    if (value >= 0) return Math.log(value);
    if (value < 0) this.fail(`expected ${what}, found the negative number ${value}`);
    if (!isNumber(this.peekWord(what))) this.expected(what);
    const word = this.word(what), [mantissa, exponent = "0"] = word.split(/e/i);
    const [whole, fraction = ""] = mantissa.replace(/^[+-]/, "").split(".");
    const digits = (whole + fraction).replace(/^0+/, "");
    if (digits === "") return -Infinity;
    if (word[0] === "-") this.fail(`expected ${what}, found the negative number ${quote(word)}`);
    const magnitude = digits.length - fraction.length + Number(exponent);
    return Math.log(Number(`0.${digits}`)) + magnitude * Math.LN10;
  }

  /** Runs `skip`, and returns a scanner over the text that it passed, to be read later. */
  *setAside(skip: Task<void>): Task<Scanner> {
    const { line } = this;
    this.startRecording();
    yield* skip;
    const later = new Scanner(
      this.stopRecording().values(),
      this.file,
      this.onWarning,
      this.classes,
    );
    later.line = line;
    return later;
  }

  /** NaN, with nothing taken, for a word that is not a number of ordinary length and size. */
  #plainReal(): number {
    const first = this.peek(), { bytes } = this;
    const start = first === MINUS ? this.at + 1 : this.at;
    let at = start, value = 0, digit = 0, exponent = 0;
    for (; (digit = bytes[at] - DIGIT_0) >>> 0 < 10; at++) value = value * 10 + digit;
    if (at === start) return NaN;
    if (bytes[at] === POINT) {
      const fraction = ++at;
      for (; (digit = bytes[at] - DIGIT_0) >>> 0 < 10; at++) value = value * 10 + digit;
      exponent = fraction - at;
    }
    if ((bytes[at] | 32) === LOWER_E) {
      const sign = bytes[++at];
      if (sign === MINUS || sign === PLUS) at++;
      const digits = at;
      let power = 0;
      for (; (digit = bytes[at] - DIGIT_0) >>> 0 < 10; at++) power = (power * 10 + digit) | 0;
      if (at === digits || at - digits > 3 || power > 200) return NaN;
      exponent += sign === MINUS ? -power : power;
    }
    if (at - start > 50 || this.classes[bytes[at]] < DELIMITER) return NaN;
    this.at = at;
    value = exponent < 0 ? value / POWERS_OF_TEN[-exponent] : value * POWERS_OF_TEN[exponent];
    return first === MINUS ? -value : value;
  }

  #unusualInteger(what: string): number {
    const word = this.peekWord(what);
    // Published wcsp files join a scope to the -1 that announces a global cost function.
    if (/^\d+-1$/.test(word)) {
      this.at += word.length - 2;
      return parseInt(word);
    }
    const parsed = parseDecimal(word, 0);
    if (!parsed?.exact) this.expected(what);
    this.skipWord();
    return Number(parsed.value);
  }
}
