import { address, get, put } from '../memory';

/** ε in cosθ·P(n,m) = ε(n+1,m)·P(n+1,m) + ε(n,m)·P(n−1,m). */
function coupling(n: f64, m: f64): f64 {
  return sqrt((n * n - m * m) / (4 * n * n - 1));
}

/** P(m,m)/sin^m θ. */
function sectoralNorm(m: i32): f64 {
  let square = 0.5;
  for (let i = 1.0; i <= m; i++) square *= (2 * i + 1) / (2 * i);
  return sqrt(square);
}

function power(base: f64, exponent: i32): f64 {
  let result = 1.0;
  for (; exponent > 0; exponent >>= 1, base *= base) if (exponent & 1) result *= base;
  return result;
}

// What each n needs, in this order.
const NORM = 0;
const OWN_SLOPE = 1;
const LOWER_SLOPE = 2;
const OWN_STEP = 3;
const LOWER_STEP = 4;
const TERMS = 5;

/** One θ. The recurrence runs on q = P/sinθ, which is finite at the poles. m = 0 follows from m = 1. */
function fillRow(m: i32, width: i32, cosine: f64, sine: f64, q: f64, terms: usize, a: usize, b: usize, p: usize): void {
  let below = 0.0;
  for (let i = 0; i < width; i++, terms = address(terms, TERMS)) {
    const normed = get(terms, NORM) * q;
    const slope = get(terms, OWN_SLOPE) * cosine * q - get(terms, LOWER_SLOPE) * below;
    put(a, i, m * normed);
    if (m === 0) {
      const root = sqrt(((i + 1) * (i + 2)) as f64);
      put(b, i, -root * sine * normed);
      // Legendre's equation: √(n(n+1))·P(n,0) = dP(n,1)/dθ + cotθ·P(n,1).
      put(p, i, (slope + cosine * normed) / root);
    } else {
      put(b, i, slope);
      put(p, i, sine * normed);
    }
    const above = get(terms, OWN_STEP) * cosine * q - get(terms, LOWER_STEP) * below;
    below = q;
    q = above;
  }
}

/**
 * a, b and p of core/waves/angular.ts for one m ≥ 0: one row an angle, one column an order n. `angles` holds a cosine
 * and a sine for each row, and `work` five numbers for each column.
 */
export function angularFunctions(
  m: i32,
  width: i32,
  rows: i32,
  angles: usize,
  a: usize,
  b: usize,
  p: usize,
  work: usize,
): void {
  const first = max(1, m);
  for (let i = 0, terms = work; i < width; i++, terms = address(terms, TERMS)) {
    const n = (first + i) as f64;
    const norm = 1 / sqrt(2 * Math.PI * n * (n + 1));
    put(terms, NORM, norm);
    put(terms, OWN_SLOPE, norm * n);
    put(terms, LOWER_SLOPE, norm * (2 * n + 1) * coupling(n, first));
    put(terms, OWN_STEP, 1 / coupling(n + 1, first));
    put(terms, LOWER_STEP, coupling(n, first) / coupling(n + 1, first));
  }
  const start = sectoralNorm(first);
  for (let row = 0; row < rows; row++) {
    const sine = get(angles, 2 * row + 1);
    const at = row * width;
    const q = start * power(sine, first - 1);
    fillRow(m, width, get(angles, 2 * row), sine, q, work, address(a, at), address(b, at), address(p, at));
  }
}
