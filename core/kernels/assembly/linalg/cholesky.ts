import { address, dot, get, put } from './memory';
import { addProduct } from './product';

/** Columns are factored this many at a time; the rest of the matrix is then updated by one matrix product. */
const PANEL = 32;

function exchange(array: usize, first: i32, second: i32, sign: f64): void {
  const kept = get(array, first);
  put(array, first, sign * get(array, second));
  put(array, second, sign * kept);
}

/** Exchanges rows and columns j < p in the lower triangle of a symmetric (`sign` 1) or antisymmetric (−1) part. */
function pivot(n: i32, part: usize, j: i32, p: i32, sign: f64): void {
  for (let k = 0; k < j; k++) exchange(part, j * n + k, p * n + k, 1);
  for (let k = j + 1; k < p; k++) exchange(part, k * n + j, p * n + k, sign);
  put(part, p * n + j, sign * get(part, p * n + j));
  for (let k = p + 1; k < n; k++) exchange(part, k * n + j, k * n + p, 1);
}

/** Column j of L, given that the columns before `first` have been taken out of the matrix already. */
function factorColumn(n: i32, re: usize, im: usize, diagonal: usize, first: i32, j: i32): void {
  const root = sqrt(get(diagonal, j));
  const count = j - first;
  const ownRe = address(re, j * n + first);
  const ownIm = address(im, j * n + first);
  put(ownRe, count, root);
  if (im) put(ownIm, count, 0);
  for (let i = j + 1; i < n; i++) {
    const rowRe = address(re, i * n + first);
    let real = get(rowRe, count) - dot(rowRe, ownRe, count);
    let imaginary: f64 = 0;
    if (im) {
      const rowIm = address(im, i * n + first);
      real -= dot(rowIm, ownIm, count);
      imaginary = (get(rowIm, count) - dot(rowIm, ownRe, count) + dot(rowRe, ownIm, count)) / root;
      put(rowIm, count, imaginary);
    }
    real /= root;
    put(rowRe, count, real);
    put(diagonal, i, get(diagonal, i) - real * real - imaginary * imaginary);
  }
}

/** Adds factor·X·Yᵀ, from the panel that starts at column `first`, to what lies below and right of it. */
function update(n: i32, first: i32, factor: f64, x: usize, y: usize, part: usize, work: usize): void {
  const next = first + PANEL;
  const panel = next * n + first;
  const rest = address(part, next * n + next);
  addProduct(n - next, n - next, PANEL, factor, address(x, panel), n, 1, address(y, panel), 1, n, rest, n, true, work);
}

/**
 * Cholesky factorisation with diagonal pivoting, in the lower triangle. Row i of the factor belongs to row order[i] of
 * the matrix. `im` is 0 for a real one. Returns the rank, or −1 if the diagonal is not finite.
 */
export function factorPivoted(
  n: i32,
  re: usize,
  im: usize,
  tolerance: f64,
  diagonal: usize,
  order: usize,
  work: usize,
): i32 {
  let largest: f64 = 0;
  for (let i = 0; i < n; i++) {
    put(diagonal, i, get(re, i * n + i));
    put(order, i, i);
    largest = max(largest, get(diagonal, i));
  }
  for (let j = 0; j < n; j++) {
    let p = j;
    for (let i = j; i < n; i++) {
      const value = get(diagonal, i);
      if (value - value !== 0) return -1;
      if (value > get(diagonal, p)) p = i;
    }
    if (get(diagonal, p) <= 0 || get(diagonal, p) < tolerance * largest) return j;
    if (j > 0 && j % PANEL === 0) {
      update(n, j - PANEL, -1, re, re, re, work);
      if (im) {
        update(n, j - PANEL, -1, im, im, re, work);
        update(n, j - PANEL, -1, im, re, im, work);
        update(n, j - PANEL, 1, re, im, im, work);
      }
    }
    if (p !== j) {
      exchange(diagonal, j, p, 1);
      exchange(order, j, p, 1);
      pivot(n, re, j, p, 1);
      if (im) pivot(n, im, j, p, -1);
    }
    factorColumn(n, re, im, diagonal, j - (j % PANEL), j);
  }
  return n;
}

/** Copies a part of the factor to an n × rank matrix of zeros, with its rows back in the matrix's order. */
export function unpivot(n: i32, rank: i32, part: usize, order: usize, to: usize): void {
  for (let i = 0; i < n; i++) {
    memory.copy(address(to, (get(order, i) as i32) * rank), address(part, i * n), (min(i + 1, rank) as usize) << 3);
  }
}
