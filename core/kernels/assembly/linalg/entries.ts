// Work on the entries of a matrix, row by row. `im` is 0 for a real one.
import { address, clear, dot, get, put } from './memory';

/** Σ |entry|² of each row. */
export function rowPowers(rows: i32, columns: i32, re: usize, im: usize, powers: usize): void {
  for (let i = 0; i < rows; i++) {
    const real = address(re, i * columns);
    const imaginary = address(im, i * columns);
    put(powers, i, dot(real, real, columns) + (im ? dot(imaginary, imaginary, columns) : 0));
  }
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

/** to += from */
export function addEntries(count: i32, from: usize, to: usize): void {
  for (let at = 0; at < count; at++) put(to, at, get(to, at) + get(from, at));
}
