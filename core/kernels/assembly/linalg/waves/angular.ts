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

function power(base: v128, exponent: i32): v128 {
  let result = f64x2.splat(1);
  for (; exponent > 0; exponent >>= 1, base = f64x2.mul(base, base)) if (exponent & 1) result = f64x2.mul(result, base);
  return result;
}

// What each n needs, in this order.
const NORM = 0;
const OWN_SLOPE = 1;
const LOWER_SLOPE = 2;
const OWN_STEP = 3;
const LOWER_STEP = 4;
const TERMS = 5;

function times(terms: usize, term: i32, pair: v128): v128 {
  return f64x2.mul(v128.load64_splat(address(terms, term)), pair);
}

function storeApart(at: usize, gap: usize, pair: v128): void {
  v128.store64_lane(at, pair, 0);
  v128.store64_lane(at + gap, pair, 1);
}

/**
 * Two θ, whose rows lie `gap` bytes apart. The recurrence runs on q = P/sinθ, which is finite at the poles. m = 0 follows
 * from m = 1.
 */
function fillRows(
  m: i32,
  width: i32,
  cosine: v128,
  sine: v128,
  q: v128,
  terms: usize,
  a: usize,
  b: usize,
  p: usize,
  gap: usize,
): void {
  let below = f64x2.splat(0);
  const order = f64x2.splat(m);
  for (let i = 0; i < width; i++, terms = address(terms, TERMS), a += 8, b += 8, p += 8) {
    const normed = times(terms, NORM, q);
    const slope = f64x2.sub(f64x2.mul(times(terms, OWN_SLOPE, cosine), q), times(terms, LOWER_SLOPE, below));
    storeApart(a, gap, f64x2.mul(order, normed));
    if (m === 0) {
      const root = f64x2.splat(sqrt(((i + 1) * (i + 2)) as f64));
      storeApart(b, gap, f64x2.mul(f64x2.mul(f64x2.neg(root), sine), normed));
      // Legendre's equation: √(n(n+1))·P(n,0) = dP(n,1)/dθ + cotθ·P(n,1).
      storeApart(p, gap, f64x2.div(f64x2.add(slope, f64x2.mul(cosine, normed)), root));
    } else {
      storeApart(b, gap, slope);
      storeApart(p, gap, f64x2.mul(sine, normed));
    }
    const above = f64x2.sub(f64x2.mul(times(terms, OWN_STEP, cosine), q), times(terms, LOWER_STEP, below));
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
  for (let row = 0; row < rows; row += 2) {
    const next = min(row + 1, rows - 1);
    const cosine = f64x2(get(angles, 2 * row), get(angles, 2 * next));
    const sine = f64x2(get(angles, 2 * row + 1), get(angles, 2 * next + 1));
    const q = f64x2.mul(f64x2.splat(start), power(sine, first - 1));
    const at = row * width;
    const gap = address(0, (next - row) * width);
    fillRows(m, width, cosine, sine, q, work, address(a, at), address(b, at), address(p, at), gap);
  }
}
