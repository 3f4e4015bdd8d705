// Work on the entries of a matrix, row by row. `im` is 0 for a real one.
import { address, clear, dot, get, put } from './memory';
import { addTimes, laneSum } from './pairs';

/** Σ |entry|² of each row. */
export function rowPowers(rows: i32, columns: i32, re: usize, im: usize, powers: usize): void {
  for (let i = 0; i < rows; i++) {
    const real = address(re, i * columns);
    const imaginary = address(im, i * columns);
    put(powers, i, dot(real, real, columns) + (im ? dot(imaginary, imaginary, columns) : 0));
  }
}

/** How many entries at the start of a real row have no more than this power together. */
export function faintLead(columns: i32, row: usize, power: f64): i32 {
  let count = 0;
  for (; count < columns; count++) {
    power -= get(row, count) * get(row, count);
    if (power < 0) break;
  }
  return count;
}

/** Σ |entry|² of each column of a complex matrix. */
export function columnPowers(rows: i32, columns: i32, re: usize, im: usize, powers: usize): void {
  clear(powers, columns);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++, at++) {
      put(powers, j, get(powers, j) + (get(re, at) * get(re, at) + get(im, at) * get(im, at)));
    }
  }
}

/** The largest Σ entry² among the rows of a real matrix of four columns; NaN if any is. */
export function peakPower(rows: i32, re: usize): f64 {
  let peak = 0.0;
  // A sum carries NaN more quickly than a maximum that does.
  let total = 0.0;
  for (const end = address(re, 4 * rows); re < end; re += 32) {
    const first = v128.load(re);
    const second = v128.load(re, 16);
    const power = laneSum(addTimes(f64x2.mul(first, first), second, second));
    if (power > peak) peak = power;
    total += power;
  }
  return total >= 0 ? peak : total;
}

/** Multiplies each row by its real factor. */
export function scaleRows(rows: i32, columns: i32, re: usize, im: usize, factors: usize): void {
  for (let i = 0, at = 0; i < rows; i++) {
    const factor = get(factors, i);
    for (let j = 0; j < columns; j++, at++) {
      put(re, at, factor * get(re, at));
      if (im) put(im, at, factor * get(im, at));
    }
  }
}

/** to = a + factor·b; it may be either. */
export function combineEntries(count: i32, a: usize, factor: f64, b: usize, to: usize): void {
  for (let at = 0; at < count; at++) put(to, at, get(a, at) + factor * get(b, at));
}

/** Writes a complex matrix as the real one of twice its size, [Re, −Im; Im, Re]. */
export function realForm(rows: i32, columns: i32, re: usize, im: usize, to: usize): void {
  for (let i = 0, at = 0; i < rows; i++) {
    const upper = address(to, 2 * i * columns);
    const lower = address(upper, 2 * rows * columns);
    for (let j = 0; j < columns; j++, at++) {
      put(upper, j, get(re, at));
      put(upper, columns + j, -get(im, at));
      put(lower, j, get(im, at));
      put(lower, columns + j, get(re, at));
    }
  }
}
