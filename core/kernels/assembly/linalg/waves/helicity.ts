// The loops of core/truncation/helicity.ts. A matrix has one column for each class, the first of sign `sign` and any
// second of the other; its upper half is the + part, and its lower half the − part.
import { address, get, put } from '../memory';
import { addTimes, subTimes, swapped } from '../pairs';

/** Replaces a and b by a + b and a − b. Each has room for one more entry. */
export function sumAndDifference(count: i32, a: usize, b: usize): void {
  for (const end = address(a, count); a < end; a += 16, b += 16) {
    const first = v128.load(a);
    v128.store(a, f64x2.add(first, v128.load(b)));
    v128.store(b, f64x2.sub(first, v128.load(b)));
  }
}

/** e+ and e− from the spectrum's lines of +m and −m. */
export function observe(
  rows: i32,
  columns: i32,
  sign: f64,
  weight: f64,
  own: usize,
  twin: usize,
  re: usize,
  im: usize,
): void {
  for (let column = 0; column < columns; column++, sign = -sign) {
    for (let row = 0; row < rows; row++) {
      const at = 4 * row;
      const thetaRe = weight * (get(own, at + 1) - sign * get(twin, at + 1));
      const thetaIm = -weight * (get(own, at) - sign * get(twin, at));
      const phiRe = weight * (get(own, at + 2) + sign * get(twin, at + 2));
      const phiIm = weight * (get(own, at + 3) + sign * get(twin, at + 3));
      const plus = row * columns + column;
      const minus = plus + rows * columns;
      put(re, plus, thetaRe - phiRe);
      put(im, plus, thetaIm - phiIm);
      put(re, minus, thetaRe + phiRe);
      put(im, minus, thetaIm + phiIm);
    }
  }
}

function addComplex(to: usize, re: f64, im: f64): void {
  put(to, 0, get(to, 0) + re);
  put(to, 1, get(to, 1) + im);
}

/** Adds c+ and c− of the first columns to the waves of +m and −m, which are laid out as in core/waves/expansion.ts. */
export function addWaves(
  m: i32,
  count: i32,
  classes: i32,
  columns: i32,
  sign: f64,
  weight: f64,
  re: usize,
  im: usize,
  te: usize,
  tm: usize,
): void {
  for (let column = 0; column < classes; column++, sign = -sign) {
    for (let i = 0, n = max(1, m); i < count; i++, n++) {
      const plus = i * columns + column;
      const minus = plus + count * columns;
      const own = 2 * (n * (n + 1) - 1 + m);
      const teRe = weight * (get(re, plus) + get(re, minus));
      const teIm = weight * (get(im, plus) + get(im, minus));
      const tmRe = -weight * (get(im, plus) - get(im, minus));
      const tmIm = weight * (get(re, plus) - get(re, minus));
      addComplex(address(te, own), teRe, teIm);
      addComplex(address(tm, own), tmRe, tmIm);
      addComplex(address(te, own - 4 * m), sign * teRe, sign * teIm);
      addComplex(address(tm, own - 4 * m), -sign * tmRe, -sign * tmIm);
    }
  }
}

/** a·upper + b·lower, where `factors` holds a and b, and each number is a real and an imaginary part. */
function mixed(factors: usize, upper: v128, lower: v128): v128 {
  const own = addTimes(f64x2.mul(v128.load64_splat(factors), upper), v128.load64_splat(factors, 16), lower);
  const turned = addTimes(f64x2.mul(v128.load64_splat(factors, 8), upper), v128.load64_splat(factors, 24), lower);
  return subTimes(own, swapped(turned), f64x2(1, -1));
}

/**
 * Multiplies row i of the upper and of the lower half, as a pair, by the complex 2×2 matrix at 8·i in `factors`.
 * `im` is 0 for a real matrix. The result may take its place.
 */
export function mixHalves(
  count: i32,
  columns: i32,
  factors: usize,
  re: usize,
  im: usize,
  toRe: usize,
  toIm: usize,
): void {
  const half = ((count * columns) as usize) << 3;
  for (let i = 0, at: usize = 0; i < count; i++, factors += 64) {
    for (let column = 0; column < columns; column++, at += 8) {
      let upper = v128.load64_zero(re + at);
      let lower = v128.load64_zero(re + at + half);
      if (im) {
        upper = v128.load64_lane(im + at, upper, 1);
        lower = v128.load64_lane(im + at + half, lower, 1);
      }
      const first = mixed(factors, upper, lower);
      const second = mixed(factors + 32, upper, lower);
      v128.store64_lane(toRe + at, first, 0);
      v128.store64_lane(toIm + at, first, 1);
      v128.store64_lane(toRe + at + half, second, 0);
      v128.store64_lane(toIm + at + half, second, 1);
    }
  }
}
