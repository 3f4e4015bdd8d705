import { address, clear, get, put } from './memory';
import { addTimes, subTimes } from './pairs';

/** Rotations are gathered for this many full sweeps, and then applied to one cached strip of vectors after another. */
export const ROTATION_SWEEPS: i32 = 32;
const MOST_SWEEPS = 200;

/** Applies a log of sweeps to a strip. A sweep is its top and bottom row, then a cosine and a sine for each rotation. */
function rotateStrip(strip: usize, log: usize, logEnd: usize): void {
  while (log < logEnd) {
    const top = address(strip, 8 * load<i32>(log));
    let row = address(strip, 8 * load<i32>(log, 4));
    log += 16;
    let carry0 = v128.load(row, 0);
    let carry1 = v128.load(row, 16);
    let carry2 = v128.load(row, 32);
    let carry3 = v128.load(row, 48);
    while (row > top) {
      row -= 64;
      const c = v128.load64_splat(log);
      const s = v128.load64_splat(log, 8);
      log += 16;
      const z0 = v128.load(row, 0);
      v128.store(row, addTimes(f64x2.mul(s, z0), c, carry0), 64);
      carry0 = subTimes(f64x2.mul(c, z0), s, carry0);
      const z1 = v128.load(row, 16);
      v128.store(row, addTimes(f64x2.mul(s, z1), c, carry1), 80);
      carry1 = subTimes(f64x2.mul(c, z1), s, carry1);
      const z2 = v128.load(row, 32);
      v128.store(row, addTimes(f64x2.mul(s, z2), c, carry2), 96);
      carry2 = subTimes(f64x2.mul(c, z2), s, carry2);
      const z3 = v128.load(row, 48);
      v128.store(row, addTimes(f64x2.mul(s, z3), c, carry3), 112);
      carry3 = subTimes(f64x2.mul(c, z3), s, carry3);
    }
    v128.store(row, carry0, 0);
    v128.store(row, carry1, 16);
    v128.store(row, carry2, 32);
    v128.store(row, carry3, 48);
  }
}

function rotateAll(n: i32, z: usize, log: usize, logEnd: usize): void {
  for (let first = 0; first < n; first += 8) rotateStrip(address(z, first * n), log, logEnd);
}

/** One implicit QL step with Wilkinson's shift on rows `top` to `bottom`. Returns the new end of the log. */
function sweep(d: usize, e: usize, top: i32, bottom: i32, log: usize): usize {
  const header = log;
  store<i32>(header, top);
  store<i32>(header, bottom, 4);
  log += 16;
  const gap = (get(d, top + 1) - get(d, top)) / (2 * get(e, top));
  let g = get(d, bottom) - get(d, top) + get(e, top) / (gap + copysign(sqrt(gap * gap + 1), gap));
  let s: f64 = 1;
  let c: f64 = 1;
  let shift: f64 = 0;
  for (let i = bottom - 1; i >= top; i--) {
    const bulge = s * get(e, i);
    const b = c * get(e, i);
    let length = sqrt(bulge * bulge + g * g);
    if (length < 1e-140) length = Math.hypot(bulge, g);
    put(e, i + 1, length);
    if (length === 0) {
      // The matrix has split here, and the sweep ends early.
      put(d, i + 1, get(d, i + 1) - shift);
      put(e, bottom, 0);
      store<i32>(header, i + 1);
      return log;
    }
    s = bulge / length;
    c = g / length;
    g = get(d, i + 1) - shift;
    const r = (get(d, i) - g) * s + 2 * c * b;
    shift = s * r;
    put(d, i + 1, g + shift);
    g = c * r - b;
    store<f64>(log, c);
    store<f64>(log, s, 8);
    log += 16;
  }
  put(d, top, get(d, top) - shift);
  put(e, top, g);
  put(e, bottom, 0);
  return log;
}

/**
 * Turns the diagonal `d` of a real tridiagonal matrix with entries of order 1 into its eigenvalues; e[i] joins rows i
 * and i + 1. Component i of eigenvector j goes to z[(i − i mod 8)·n + 8·j + i mod 8]. The log holds
 * 2·n·ROTATION_SWEEPS. Returns whether it converged.
 */
export function diagonalise(n: i32, d: usize, e: usize, z: usize, log: usize): bool {
  clear(z, ((n + 7) & ~7) * n);
  for (let i = 0; i < n; i++) put(z, (i & ~7) * n + 8 * i + (i & 7), 1);
  const full = address(log, 2 * n * (ROTATION_SWEEPS - 1));
  let logEnd = log;
  for (let top = 0; top < n; top++) {
    for (let sweeps = 0; ; sweeps++) {
      let bottom = top;
      // The absolute term keeps the null space of a rank-deficient matrix from taking sweeps for ever.
      while (bottom < n - 1 && abs(get(e, bottom)) > 1.1e-16 * (abs(get(d, bottom)) + abs(get(d, bottom + 1)) + 0.01))
        bottom++;
      if (bottom === top) break;
      if (sweeps === MOST_SWEEPS + n) return false;
      logEnd = sweep(d, e, top, bottom, logEnd);
      if (logEnd > full) {
        rotateAll(n, z, log, logEnd);
        logEnd = log;
      }
    }
  }
  rotateAll(n, z, log, logEnd);
  return true;
}

/** Puts the eigenvalues, times `scale`, in descending order. `order` gets the place that each came from. */
export function sortValues(n: i32, d: usize, scale: f64, order: usize): void {
  for (let i = 0; i < n; i++) {
    const value = scale * get(d, i);
    let to = i;
    for (; to > 0 && get(d, to - 1) < value; to--) {
      put(d, to, get(d, to - 1));
      put(order, to, get(order, to - 1));
    }
    put(d, to, value);
    put(order, to, i);
  }
}
