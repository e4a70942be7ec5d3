// Hard binary tables as clauses. On bounds where the table has that shape, since a clause that is
// learned from bounds covers many values at once.
import { firstAbove } from "./arrays.ts";
import type { Encoding } from "./encoding.ts";
import { FALSE } from "./trail.ts";

/** Supports are listed while there are at most this many for each value. */
const MAX_SUPPORTS = 24;

/** The forbidden runs of a row, in order: the first and the last column of each. */
type Row = number[];

/** `costs` has a row for each rank of x, and every positive cost is forbidden. */
export function encodePair(
  encoding: Encoding,
  x: number,
  y: number,
  costs: readonly number[],
): void {
  let height = encoding.values[x].length,
    width = encoding.values[y].length,
    down = width,
    right = 1;
  if (height > width) [x, y, height, width, down, right] = [y, x, width, height, 1, width];
  const rows: Row[] = [];
  let allowed = 0;
  for (let a = 0; a < height; a++) {
    const row: Row = rows[a] = [];
    for (let b = 0; b < width; b++) {
      if (costs[a * down + b * right] === 0) allowed++;
      else if (row.length > 0 && row[row.length - 1] === b - 1) row[row.length - 1] = b;
      else row.push(b, b);
    }
  }
  const isSparse = allowed <= MAX_SUPPORTS * (height + width);
  if (height <= 2 || costs.length - allowed <= width) return void forbid(encoding, x, y, rows);
  if (isBand(rows, width)) return forbidBand(encoding, x, y, rows);
  if (forbid(encoding, x, y, rows, FALSE, isSparse)) return;
  support(encoding, x, y, (a, b) => costs[a * down + b * right] === 0);
  support(encoding, y, x, (b, a) => costs[a * down + b * right] === 0);
}

/**
 * Stretches each run over the rows that share it, and forbids that rectangle unless a literal holds.
 * It may keep to the rectangles in a corner, and gives false if it has left any out.
 */
function forbid(
  encoding: Encoding,
  x: number,
  y: number,
  rows: readonly Row[],
  unless = FALSE,
  onlyCorners = false,
): boolean {
  const last = encoding.values[y].length - 1;
  // The rows just before this one have the same run, and so the same rectangle.
  const repeats = (a: number, from: number, to: number): boolean => {
    const at = a > 0 ? runOver(rows[a - 1], from, to) : -1;
    return at >= 0 && rows[a - 1][at] === from && rows[a - 1][at + 1] === to;
  };
  let isComplete = true;
  rows.forEach((row, a) => {
    for (let i = 0; i < row.length; i += 2) {
      const from = row[i], to = row[i + 1];
      if (repeats(a, from, to)) continue;
      let top = a, bottom = a;
      if (!onlyCorners || from === 0 || to === last) {
        while (top > 0 && runOver(rows[top - 1], from, to) >= 0) top--;
        while (bottom + 1 < rows.length && runOver(rows[bottom + 1], from, to) >= 0) bottom++;
      }
      encoding.trail.ticks += 8 + bottom - top;
      const isCorner = (from === 0 || to === last) && (top === 0 || bottom === rows.length - 1);
      if (onlyCorners && !isCorner) isComplete = false;
      else {
        const clause = encoding.outside([unless], x, top, bottom);
        encoding.solver.addClause(encoding.outside(clause, y, from, to));
      }
    }
  });
  return isComplete;
}

/** Where a row has the run that covers these columns, or -1. */
function runOver(row: Row, from: number, to: number): number {
  const at = (firstAbove(row, from) - 1) & ~1;
  return at >= 0 && row[at + 1] >= to ? at : -1;
}

/** Whether the table says that one variable is well before the other, or well after it. */
function isBand(rows: readonly Row[], width: number): boolean {
  const top = rows.findIndex((row) => row.length > 0);
  const band = rows.slice(top, rows.findLastIndex((row) => row.length > 0) + 1);
  return band.every((row, a) =>
    row.length === 2 && (a === 0 || (row[0] >= band[a - 1][0] && row[1] >= band[a - 1][1]))
  ) && band.some(([from, to]) => from > 0 && to < width - 1);
}

/** A new Boolean says on which side of the band y is. */
function forbidBand(encoding: Encoding, x: number, y: number, rows: readonly Row[]): void {
  const isAfter = encoding.trail.addBoolean(), whole = [0, encoding.values[y].length - 1];
  const top = rows.findIndex((row) => row.length > 0);
  const before = rows.map((row, a) => row.length > 0 ? [row[0], whole[1]] : a < top ? whole : []);
  const after = rows.map((row, a) => row.length > 0 ? [0, row[1]] : a < top ? [] : whole);
  forbid(encoding, x, y, before, isAfter);
  forbid(encoding, x, y, after, encoding.not(isAfter));
}

/** Each value of x implies one of its supports (Gent, 2002). */
function support(
  encoding: Encoding,
  x: number,
  y: number,
  allows: (a: number, b: number) => boolean,
): void {
  const width = encoding.values[y].length;
  for (let a = 0; a < encoding.values[x].length; a++) {
    const ranks = [];
    for (let b = 0; b < width; b++) if (allows(a, b)) ranks.push(b);
    if (ranks.length === width) continue;
    encoding.solver.addClause(encoding.outside(ranks.map((b) => encoding.equals(y, b)), x, a, a));
  }
}
