// Products with a few columns, for which packing the left factor would cost more than it saves. Each column is laid
// out as two vectors, its real and its imaginary part, `stride` apart and padded with at least three zeros.
import { address, clear, get, put } from './memory';
import { addTimes, laneSum } from './pairs';

/** Lays out the columns of a matrix with any strides. `im` is 0 for a real one, and is taken times `sign`. */
export function spreadColumns(
  rows: i32,
  columns: i32,
  re: usize,
  im: usize,
  rowStride: i32,
  columnStride: i32,
  sign: f64,
  to: usize,
  stride: i32,
): void {
  clear(to, 2 * columns * stride);
  for (let j = 0; j < columns; j++, to = address(to, 2 * stride)) {
    for (let i = 0, at = j * columnStride; i < rows; i++, at += rowStride) {
      put(to, i, get(re, at));
      if (im) put(to, stride + i, sign * get(im, at));
    }
  }
}

/** Writes `plain` + j·`sign`·`turned` as a matrix. `im` is 0 for a real one. */
export function gatherColumns(
  rows: i32,
  columns: i32,
  plain: usize,
  turned: usize,
  stride: i32,
  sign: f64,
  re: usize,
  im: usize,
): void {
  for (let j = 0; j < columns; j++) {
    for (let i = 0, at = 2 * j * stride; i < rows; i++, at++) {
      put(re, i * columns + j, get(plain, at) - sign * get(turned, at + stride));
      if (im) put(im, i * columns + j, get(plain, at + stride) + sign * get(turned, at));
    }
  }
}

/** y += A·x for one column, and a real A (m × k) that has room for one more entry. */
export function addRowProducts(m: i32, k: i32, a: usize, x: usize, xStride: i32, y: usize, yStride: i32): void {
  const bytes = (k as usize) << 3;
  const xIm = address(x, xStride);
  // A row of odd length ends with the entry after it, times zero.
  put(a, m * k, 0);
  for (let i = 0; i < m; i += 4) {
    const row0 = address(a, i * k);
    const row1 = address(a, min(i + 1, m - 1) * k);
    const row2 = address(a, min(i + 2, m - 1) * k);
    const row3 = address(a, min(i + 3, m - 1) * k);
    let re0 = f64x2.splat(0);
    let re1 = f64x2.splat(0);
    let re2 = f64x2.splat(0);
    let re3 = f64x2.splat(0);
    let im0 = f64x2.splat(0);
    let im1 = f64x2.splat(0);
    let im2 = f64x2.splat(0);
    let im3 = f64x2.splat(0);
    for (let at: usize = 0; at < bytes; at += 16) {
      const real = v128.load(x + at);
      const imaginary = v128.load(xIm + at);
      const a0 = v128.load(row0 + at);
      re0 = addTimes(re0, a0, real);
      im0 = addTimes(im0, a0, imaginary);
      const a1 = v128.load(row1 + at);
      re1 = addTimes(re1, a1, real);
      im1 = addTimes(im1, a1, imaginary);
      const a2 = v128.load(row2 + at);
      re2 = addTimes(re2, a2, real);
      im2 = addTimes(im2, a2, imaginary);
      const a3 = v128.load(row3 + at);
      re3 = addTimes(re3, a3, real);
      im3 = addTimes(im3, a3, imaginary);
    }
    addFour(address(y, i), laneSum(re0), laneSum(re1), laneSum(re2), laneSum(re3));
    addFour(address(y, yStride + i), laneSum(im0), laneSum(im1), laneSum(im2), laneSum(im3));
  }
}

function addFour(to: usize, a: f64, b: f64, c: f64, d: f64): void {
  store<f64>(to, load<f64>(to) + a);
  store<f64>(to, load<f64>(to, 8) + b, 8);
  store<f64>(to, load<f64>(to, 16) + c, 16);
  store<f64>(to, load<f64>(to, 24) + d, 24);
}

/** y += Aᵀ·x, likewise. Unless m is a multiple of four, x must be at its end. */
export function addColumnProducts(m: i32, k: i32, a: usize, x: usize, xStride: i32, y: usize, yStride: i32): void {
  const bytes = (k as usize) << 3;
  const yIm = address(y, yStride);
  put(a, m * k, 0);
  for (let i = 0; i < m; i += 4) {
    const row0 = address(a, i * k);
    const row1 = address(a, min(i + 1, m - 1) * k);
    const row2 = address(a, min(i + 2, m - 1) * k);
    const row3 = address(a, min(i + 3, m - 1) * k);
    const re = address(x, i);
    const im = address(re, xStride);
    const re0 = v128.load64_splat(re);
    const re1 = v128.load64_splat(re, 8);
    const re2 = v128.load64_splat(re, 16);
    const re3 = v128.load64_splat(re, 24);
    const im0 = v128.load64_splat(im);
    const im1 = v128.load64_splat(im, 8);
    const im2 = v128.load64_splat(im, 16);
    const im3 = v128.load64_splat(im, 24);
    for (let at: usize = 0; at < bytes; at += 16) {
      const a0 = v128.load(row0 + at);
      const a1 = v128.load(row1 + at);
      const real = addTimes(addTimes(v128.load(y + at), a0, re0), a1, re1);
      const imaginary = addTimes(addTimes(v128.load(yIm + at), a0, im0), a1, im1);
      const a2 = v128.load(row2 + at);
      const a3 = v128.load(row3 + at);
      v128.store(y + at, addTimes(addTimes(real, a2, re2), a3, re3));
      v128.store(yIm + at, addTimes(addTimes(imaginary, a2, im2), a3, im3));
    }
  }
}
